/* SPDX-License-Identifier: MIT */
/* How much memory the process holds. */
#ifndef USAGE_H
#define USAGE_H

#include <stdint.h>

#define KIB	((int64_t)1024)
#define MIB	(KIB * KIB)

/* The bytes of its pools, as the driver counts them, and of what malloc() has given out. */
int64_t memory_in_use(void);

#endif
