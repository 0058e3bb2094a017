/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_LIMITS_H
#define VGX_LIMITS_H

#include <linux/bits.h>
#include <linux/sizes.h>

#include "vgx_regs.h"

/*
 * The layout of an address space. The low 4 GiB stay empty, so that a null or
 * truncated address faults.
 */
#define VGX_POOLS_START		BIT_ULL(32)
#define VGX_WINDOW_START	BIT_ULL(VGX_ADDRESS_BITS - 1)
#define VGX_WINDOW_SIZE		BIT_ULL(VGX_ADDRESS_BITS - 1)
#define VGX_ADDRESS_END		BIT_ULL(VGX_ADDRESS_BITS)

/* The length of a scatterlist segment must be able to hold either size. */
#define VGX_MAX_POOL_SIZE	((u64)SZ_2G)
#define VGX_MAX_RANGE_BYTES	((u64)SZ_1G)

#define VGX_MAX_RANGES		64
#define VGX_MAX_POOL_REFS	4096
#define VGX_MAX_SYNCS		256
#define VGX_MAX_ARRAY_STRIDE	4096
#define VGX_MAX_CONTEXTS	256

/* Unfinished jobs in one context. Past this, submitting waits. */
#define VGX_MAX_QUEUED_JOBS	64

#endif
