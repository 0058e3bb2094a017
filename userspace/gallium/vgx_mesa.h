/* SPDX-License-Identifier: MIT */
/* The parts of Gallium whose names and places change between versions of Mesa. */
#ifndef VGX_MESA_H
#define VGX_MESA_H

#include "pipe/p_compiler.h"
#include "pipe/p_context.h"
#include "pipe/p_screen.h"
#include "pipe/p_state.h"
#include "util/format/u_format.h"
#include "util/log.h"
#include "util/u_box.h"
#include "util/u_inlines.h"
#include "util/u_math.h"
#include "util/u_memory.h"
#include "util/u_screen.h"

/* These do not include what they need. */
#include "frontend/sw_winsys.h"
#include "frontend/winsys_handle.h"

#define VGX_FOREVER PIPE_TIMEOUT_INFINITE

/* How nir_lower_clip names the outputs that it adds for clip planes. */
#define VGX_ADDED_CLIP_PREFIX "clipdist_"

static inline bool
vgx_sampler_counts_texels(const struct pipe_sampler_state *sampler)
{
   return sampler->unnormalized_coords;
}

#endif
