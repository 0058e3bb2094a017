/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The place of a job that has yielded, as VGX_SAVE_SIZE bytes of guest RAM. */
#ifndef VGX_SAVE_AREA_H
#define VGX_SAVE_AREA_H

#include "engine/engine.h"

void vgx_save_area_write(uint8_t *area, const VgxJob *job);
/* Returns false if it is not in a known format. Nothing else is checked. */
bool vgx_save_area_read(const uint8_t *area, VgxJob *job);

#endif
