/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The front half of the engine: from vertices to filled bins. All of these run
 * on the job's own thread, and the caller has checked that they are allowed.
 *
 * Any that sends vertices on may be interrupted among their pixels. It then
 * takes the job back to the packet that gave the first of them, which may be an
 * earlier one, and the record's resume point says what is drawn already.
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

    /* For vgx_draw_lists(). */
    enum vgx_primitive mode;
    bool restarts;
    uint32_t restart;
    uint32_t last_instance, base_instance;
} VgxDraw;

/* @state and @job never move. */
VgxGeometry *vgx_geometry_new(VgxCore *core, VgxRaster *raster,
                              struct vgx_state *state, VgxJob *job);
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
/* For an interrupted packet that will open its primitive again. */
void vgx_undo_begin(VgxGeometry *g);
bool vgx_end(VgxGeometry *g);
/* Adds a vertex to the open primitive. */
bool vgx_vertex(VgxGeometry *g, float (*attribs)[4]);
/* Makes one element of each enabled array current, the position last. */
bool vgx_element(VgxGeometry *g, uint32_t element);
bool vgx_raster_pos(VgxGeometry *g, const float position[4]);

/* Adds elements to the open primitive, from number *@done on. */
bool vgx_draw(VgxGeometry *g, const VgxDraw *draw, uint64_t *done);

/* With programs: whether a draw is beyond vgx_draw(). False after a fault. */
bool vgx_needs_lists(VgxGeometry *g, const VgxDraw *draw, bool *needed);
/* Then this draws it, with no primitive open. *@done spans all instances. */
bool vgx_draw_lists(VgxGeometry *g, const VgxDraw *draw, uint64_t *done);
/* Whether that has written to memory. */
bool vgx_is_capturing(const VgxGeometry *g);

#endif
