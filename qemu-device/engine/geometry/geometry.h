/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The front half of the engine: from vertices to filled bins. All of these run
 * on the job's own thread, and the caller has checked that they are allowed.
 */
#ifndef VGX_GEOMETRY_H
#define VGX_GEOMETRY_H

#include "engine/raster/raster.h"

typedef struct VgxGeometry VgxGeometry;

typedef struct VgxDraw {
    bool indexed;
    uint32_t type;
    uint64_t indices;
    uint32_t base;              /* the first element, or added to each index */
    uint32_t count;
    bool ends;                  /* the primitive ends with it */
} VgxDraw;

/* @state and @counters never move. */
VgxGeometry *vgx_geometry_new(VgxCore *core, VgxRaster *raster,
                              struct vgx_state *state, VgxCounters *counters);
void vgx_geometry_free(VgxGeometry *g);

/* Drops whatever a job that stopped early has left. */
void vgx_geometry_reset(VgxGeometry *g);
/* Notes that parts of the state changed. */
void vgx_geometry_invalidate(VgxGeometry *g, unsigned dirty);

/* Takes waiting vertices as far as the bins: per-vertex state may change. */
bool vgx_geometry_flush(VgxGeometry *g);
/* Draws the bins as well: any state or memory may change. */
bool vgx_geometry_drain(VgxGeometry *g);

void vgx_begin(VgxGeometry *g, enum vgx_primitive mode);
bool vgx_end(VgxGeometry *g);
/* Adds a vertex to the open primitive. */
bool vgx_vertex(VgxGeometry *g, float (*attribs)[4]);
/* Makes one element of each enabled array current, the position last. */
bool vgx_element(VgxGeometry *g, uint32_t element);
bool vgx_raster_pos(VgxGeometry *g, const float position[4]);

/*
 * Adds elements to the open primitive, from number *@done on. If it is asked
 * to pause, it may return true with *@done short of the count.
 */
bool vgx_draw(VgxGeometry *g, const VgxDraw *draw, uint64_t *done);

#endif
