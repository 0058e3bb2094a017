/* SPDX-License-Identifier: MIT */
/* The usual fixture: two clients of the first device, which is otherwise idle. */
#ifndef SELFTEST_TWO_CLIENTS_H
#define SELFTEST_TWO_CLIENTS_H

#include "selftest.h"

FIXTURE(clients) {
	struct client a;
	struct client b;
};

FIXTURE_SETUP(clients)
{
	machine_settle();
	client_open(&self->a, 0);
	client_open(&self->b, 0);
}

FIXTURE_TEARDOWN(clients) { }

#endif
