/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The life of the helper threads. vgx_parallel() is in core.h. */
#ifndef VGX_THREADS_H
#define VGX_THREADS_H

#include "core.h"

VgxThreads *vgx_threads_new(const VgxEngineConfig *config);
void vgx_threads_free(VgxThreads *threads);
/* How many threads the unfinished tasks can keep busy. */
unsigned vgx_threads_needed(VgxThreads *pool);

#endif
