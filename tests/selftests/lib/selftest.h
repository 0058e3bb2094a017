/* SPDX-License-Identifier: MIT */
/* What every selftest includes. */
#ifndef SELFTEST_SELFTEST_H
#define SELFTEST_SELFTEST_H

#include <err.h>
#include <fcntl.h>
#include <signal.h>

#include <kselftest_harness.h>

#include "client.h"
#include "fence.h"
#include "machine.h"
#include "memory.h"

/* In seconds. It only ends a test that is stuck, even on a loaded host. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	600

static inline bool has_text(const char *text, const char *part)
{
	if (!strstr(text, part))
		warnx("no \"%s\" in:\n%s", part, text);
	return strstr(text, part);
}

/* The arrays of a submission. */
#define WITH(...)		(&(struct drm_vgx_submit){ __VA_ARGS__ })

#endif
