/* SPDX-License-Identifier: MIT */
/* The entry points of vgx_dri.so. Only Mesa's targets/dri/target.c includes this. */

#include "vgx_public.h"

DEFINE_LOADER_DRM_ENTRYPOINT(vgx)

/* swrast_dri.so of userspace/choice hands over to this one, unless it gives NULL. */
const __DRIextension **vgx_sw_extensions(void) __asm__("__driDriverGetExtensions_vgx_sw");

PUBLIC const __DRIextension **
vgx_sw_extensions(void)
{
   return vgx_sw_screen_is_possible() ? galliumsw_driver_extensions : NULL;
}
