/* SPDX-License-Identifier: MIT */
/* Each test starts as the master of a display that shows a buffer of its own. */
#ifndef DISPLAY_FIXTURE_H
#define DISPLAY_FIXTURE_H

#include "kms.h"
#include "lib/selftest.h"

#define SCREEN_BYTES	((4UL * WIDTH * HEIGHT + PAGE - 1) / PAGE * PAGE)

FIXTURE(display) {
	struct kms kms;
	struct buffer first;
	struct buffer second;
	int fd;
};

FIXTURE_SETUP(display)
{
	machine_settle();
	kms_open(&self->kms);
	self->fd = self->kms.card.fd;
	self->first = kms_start(&self->kms);
	self->second = buffer_new(&self->kms, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888, 1);
}

FIXTURE_TEARDOWN(display) { }

#endif
