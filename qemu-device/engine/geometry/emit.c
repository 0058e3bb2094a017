/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What lies between assembly and set-up: clipping, facing, flat shading and
 * polygon modes. Filled triangles that need no clipping pass in bulk.
 */
#include <math.h>

#include "clip.h"
#include "emit.h"
#include "feedback.h"

#define COLOR_BYTES (4 * sizeof(float))

/* Assembly has turned triangles so that the provoking vertex is the last. */
static bool first_provokes(const VgxEmitter *e)
{
    return e->pipeline->first_provokes && e->mode < VGX_TRIANGLES;
}

/* Takes out a primitive's vertices, or returns false if none can be seen. */
static bool collect(const VgxEmitter *e, const uint16_t *slots, unsigned count,
                    VgxVertex *vertices, uint32_t *codes)
{
    uint32_t common = VGX_CLIP_PLANES;

    *codes = 0;
    for (unsigned i = 0; i < count; i++) {
        *codes |= e->batch->code[slots[i]];
        common &= e->batch->code[slots[i]];
    }
    if (common || (*codes & VGX_CLIP_INVALID)) {
        return false;
    }
    for (unsigned i = 0; i < count; i++) {
        vgx_batch_get(e->pipeline, e->batch, slots[i], &vertices[i]);
    }
    for (unsigned n = 0; n < e->pipeline->flats; n++) {
        unsigned c = e->pipeline->flat[n];
        float value = vertices[first_provokes(e) ? 0 : count - 1].at[c];

        for (unsigned i = 0; i < count; i++) {
            vertices[i].at[c] = value;
        }
    }
    return true;
}

/* Projects clipped vertices by the same code as all others. */
static void place(VgxEmitter *e, const VgxVertex *vertices, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        vgx_batch_put(e->batch, VGX_SLOT_CLIPPED + i, &vertices[i],
                      e->pipeline->components);
    }
    VGX_PICK(e->core, vgx_transform_kernels)->project(e->pipeline, e->batch,
                                                      VGX_SLOT_CLIPPED,
                                                      VGX_SLOT_CLIPPED + count);
}

static void set_up_point(VgxEmitter *e, const VgxWindowVertices *view,
                         unsigned slot)
{
    e->allowance--;
    vgx_setup_point(e->raster, e->bin, view, slot);
}

static void set_up_triangles(VgxEmitter *e, bool back, const VgxTriangles *list)
{
    VgxWindowVertices view = vgx_batch_view(e->pipeline, e->batch, back);

    view.primitive = e->number;
    e->allowance -= list->count;
    vgx_setup_triangles(e->raster, e->bin, &view, list);
}

static void set_up_line(VgxEmitter *e, const VgxWindowVertices *view,
                        unsigned from, unsigned to)
{
    e->allowance--;
    e->stipple_counter =
        vgx_setup_line(e->raster, e->bin, view, from, to,
                       e->stipple_counter & ~VGX_STIPPLE_RUNNING) |
        VGX_STIPPLE_RUNNING;
}

static void feed_line(VgxEmitter *e, const VgxVertex end[2])
{
    vgx_feedback_primitive(e->core, e->feedback, e->pipeline,
                           e->stipple_counter & VGX_STIPPLE_RUNNING ?
                           VGX_TOKEN_LINE : VGX_TOKEN_LINE_RESET, end, 2);
    e->stipple_counter = VGX_STIPPLE_RUNNING;
}

static void emit_point(VgxEmitter *e, const VgxWindowVertices *view,
                       const uint16_t *slot)
{
    VgxVertex vertex;
    uint32_t codes;

    if (e->pipeline->rendering) {
        if (!(e->batch->code[*slot] & (VGX_CLIP_PLANES | VGX_CLIP_INVALID))) {
            set_up_point(e, view, *slot);
        }
    } else if (collect(e, slot, 1, &vertex, &codes)) {
        vgx_feedback_primitive(e->core, e->feedback, e->pipeline,
                               VGX_TOKEN_POINT, &vertex, 1);
    }
}

static void emit_line(VgxEmitter *e, const VgxWindowVertices *view,
                      const uint16_t *slots)
{
    uint32_t codes = e->batch->code[slots[0]] | e->batch->code[slots[1]];
    VgxVertex end[2];

    if (e->mode == VGX_LINES) {
        e->stipple_counter = 0;
    }
    if (e->pipeline->rendering && !codes) {
        set_up_line(e, view, slots[0], slots[1]);
    } else if (collect(e, slots, 2, end, &codes) &&
               vgx_clip_line(e->pipeline, end, codes)) {
        if (e->pipeline->rendering) {
            place(e, end, 2);
            set_up_line(e, view, VGX_SLOT_CLIPPED, VGX_SLOT_CLIPPED + 1);
        } else {
            feed_line(e, end);
        }
    }
}

/* The polygon's normal in window space. Its z is twice the signed area. */
static void window_normal(const VgxPipeline *p, const VgxPolygon *polygon,
                          double normal[3])
{
    float window[VGX_MAX_CORNERS][4];

    for (unsigned i = 0; i < polygon->count; i++) {
        vgx_vertex_window(p, &polygon->corner[i], window[i]);
    }
    for (int axis = 0; axis < 3; axis++) {
        int u = (axis + 1) % 3, v = (axis + 2) % 3;

        normal[axis] = 0;
        for (unsigned i = 0; i < polygon->count; i++) {
            const float *a = window[i], *b = window[(i + 1) % polygon->count];

            normal[axis] += (double)a[u] * b[v] - (double)b[u] * a[v];
        }
    }
}

static void offset_depth(VgxEmitter *e, unsigned count, const double normal[3])
{
    const struct vgx_raster_state *raster = &e->pipeline->state->raster;
    double slope = normal[2] == 0 ? 0 :
                   fmax(fabs(normal[0]), fabs(normal[1])) / fabs(normal[2]);
    double offset = slope * raster->offset_factor +
                    VGX_DEPTH_RESOLUTION * raster->offset_units;

    for (unsigned i = 0; i < count; i++) {
        float *z = &e->batch->z[VGX_SLOT_CLIPPED + i];

        *z = (float)fmin(fmax(*z + offset, 0), 1);
    }
}

static void fill_polygon(VgxEmitter *e, const VgxPolygon *polygon, bool back)
{
    enum { ROOM = (VGX_MAX_CORNERS + VGX_LANES) / VGX_LANES * VGX_LANES };
    uint16_t corner[3][ROOM];
    VgxTriangles fan = {
        { corner[0], corner[1], corner[2] }, polygon->count - 2
    };

    for (unsigned i = 0; i < ROOM; i++) {
        corner[0][i] = VGX_SLOT_CLIPPED;
        corner[1][i] = VGX_SLOT_CLIPPED + MIN(i + 1, polygon->count - 1);
        corner[2][i] = VGX_SLOT_CLIPPED + MIN(i + 2, polygon->count - 1);
    }
    set_up_triangles(e, back, &fan);
}

static void outline_polygon(VgxEmitter *e, const VgxPolygon *polygon,
                            enum vgx_polygon_mode mode, bool back)
{
    VgxWindowVertices view = vgx_batch_view(e->pipeline, e->batch, back);

    view.primitive = e->number;
    for (unsigned i = 0; i < polygon->count; i++) {
        unsigned next = (i + 1) % polygon->count;

        if (!polygon->boundary[i]) {
            continue;
        }
        if (e->pipeline->rendering && mode == VGX_POLYGON_POINT) {
            set_up_point(e, &view, VGX_SLOT_CLIPPED + i);
        } else if (e->pipeline->rendering) {
            set_up_line(e, &view, VGX_SLOT_CLIPPED + i,
                        VGX_SLOT_CLIPPED + next);
        } else if (mode == VGX_POLYGON_POINT) {
            vgx_feedback_primitive(e->core, e->feedback, e->pipeline,
                                   VGX_TOKEN_POINT, &polygon->corner[i], 1);
        } else {
            feed_line(e, (VgxVertex[]) {
                polygon->corner[i], polygon->corner[next]
            });
        }
    }
}

static void emit_polygon(VgxEmitter *e, VgxPolygon *polygon, bool edges_only)
{
    const VgxPipeline *p = e->pipeline;
    const struct vgx_raster_state *raster = &p->state->raster;
    enum vgx_polygon_mode mode;
    double normal[3];
    bool back;

    window_normal(p, polygon, normal);
    back = !(raster->flags & VGX_RASTER_FRONT_CW ? normal[2] < 0 :
             normal[2] > 0);
    mode = raster->polygon_mode[back];
    if ((raster->flags & (back ? VGX_RASTER_CULL_BACK :
                          VGX_RASTER_CULL_FRONT)) ||
        (edges_only && mode == VGX_POLYGON_FILL)) {
        return;
    }
    back &= p->two_sided;
    for (unsigned i = 0; back && !p->rendering && i < polygon->count; i++) {
        memcpy(&polygon->corner[i].at[VGX_OUT_COLOR],
               &polygon->corner[i].at[VGX_OUT_BACK_COLOR], COLOR_BYTES);
    }
    if (p->rendering) {
        place(e, polygon->corner, polygon->count);
    }
    if (mode != VGX_POLYGON_FILL) {
        if (p->rendering && (raster->flags & VGX_RASTER_OFFSET_POINT << mode)) {
            offset_depth(e, polygon->count, normal);
        }
        outline_polygon(e, polygon, mode, back);
    } else if (p->rendering) {
        fill_polygon(e, polygon, back);
    } else {
        vgx_feedback_primitive(e->core, e->feedback, p, VGX_TOKEN_POLYGON,
                               polygon->corner, polygon->count);
    }
}

static void emit_triangle(VgxEmitter *e, const uint16_t *slots, unsigned edges)
{
    const VgxPipeline *p = e->pipeline;
    bool flagged = e->mode == VGX_TRIANGLES || e->mode == VGX_QUADS ||
                   e->mode == VGX_POLYGON;
    /* From their last corner on, a polygon's parts continue its outline. */
    bool turn = e->mode == VGX_POLYGON ||
                (p->unfilled && (edges & VGX_EDGES_ALL) != VGX_EDGES_ALL);
    VgxVertex vertices[3];
    VgxPolygon polygon;
    uint32_t codes;

    if (edges & VGX_EDGES_NEW_OUTLINE) {
        e->stipple_counter = 0;
    }
    if (!collect(e, slots, 3, vertices, &codes)) {
        return;
    }
    polygon.count = 3;
    for (unsigned i = 0; i < 3; i++) {
        unsigned from = (i + (turn ? 2 : 0)) % 3;

        vgx_copy_vertex(p, &polygon.corner[i], &vertices[from]);
        polygon.boundary[i] = (edges >> from & 1) &&
            (!flagged || vertices[from].at[p->edge_flag] != 0);
    }
    if (vgx_clip_polygon(p, &polygon, codes, p->rendering && !p->unfilled,
                         !(edges & VGX_EDGES_ONLY))) {
        emit_polygon(e, &polygon, edges & VGX_EDGES_ONLY);
    }
}

static bool goes_on(const VgxEmitter *e)
{
    return e->allowance >= 0 && !vgx_stopping(e->core);
}

void vgx_emit_each(VgxEmitter *e, const VgxPrimitives *primitives)
{
    VgxWindowVertices view = vgx_batch_view(e->pipeline, e->batch, false);
    const uint8_t *edges = primitives->edges ? primitives->edges :
                                               e->batch->edges;
    const uint16_t *slots = primitives->slots;

    view.first_provokes = first_provokes(e);
    for (unsigned i = 0; i < primitives->count && goes_on(e); i++) {
        if (primitives->numbers) {
            view.primitive = e->number = primitives->numbers[i];
            if (edges[i] & VGX_EDGES_NEW_OUTLINE) {
                e->stipple_counter = 0;
            }
        }
        if (primitives->corners == 1) {
            emit_point(e, &view, slots);
        } else if (primitives->corners == 2) {
            emit_line(e, &view, slots);
        } else {
            emit_triangle(e, slots, edges[i]);
        }
        slots += primitives->corners;
    }
}

void vgx_emit_survivors(VgxEmitter *e, unsigned count)
{
    const VgxBatch *batch = e->batch;

    for (unsigned i = 0, end; i < count && goes_on(e); i = end) {
        VgxTriangles list = {
            .corner = {
                batch->corner[0] + i, batch->corner[1] + i, batch->corner[2] + i
            },
        };
        VgxRoute route = batch->route[i];

        end = i + 1;
        if (route == VGX_ROUTE_CLIP) {
            emit_triangle(e, (uint16_t[]) {
                *list.corner[0], *list.corner[1], *list.corner[2]
            }, VGX_EDGES_ALL);
            continue;
        }
        while (end < count && batch->route[end] == route) {
            end++;
        }
        list.count = end - i;
        set_up_triangles(e, route == VGX_ROUTE_BACK, &list);
    }
}
