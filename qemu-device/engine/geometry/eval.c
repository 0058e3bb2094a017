/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Section 5.1 of the GL specification. */
#include <math.h>
#include <string.h>

#include "eval.h"

/* Of the maps for one attribute, a later one wins. */
static const struct {
    uint8_t attrib;
    uint8_t size;
} targets[VGX_MAP_TARGETS] = {
    [VGX_MAP_COLOR_4] = { VGX_ATTRIB_COLOR, 4 },
    [VGX_MAP_INDEX] = { VGX_ATTRIB_INDEX, 1 },
    [VGX_MAP_NORMAL] = { VGX_ATTRIB_NORMAL, 3 },
    [VGX_MAP_TEXTURE_COORD_1] = { VGX_ATTRIB_TEXCOORD0, 1 },
    [VGX_MAP_TEXTURE_COORD_2] = { VGX_ATTRIB_TEXCOORD0, 2 },
    [VGX_MAP_TEXTURE_COORD_3] = { VGX_ATTRIB_TEXCOORD0, 3 },
    [VGX_MAP_TEXTURE_COORD_4] = { VGX_ATTRIB_TEXCOORD0, 4 },
    [VGX_MAP_VERTEX_3] = { VGX_ATTRIB_POSITION, 3 },
    [VGX_MAP_VERTEX_4] = { VGX_ATTRIB_POSITION, 4 },
};

/* The Bernstein polynomials of one order at one place, and their slopes. */
typedef struct Basis {
    unsigned order;
    double value[VGX_MAX_EVAL_ORDER];
    double slope[VGX_MAX_EVAL_ORDER];
} Basis;

typedef struct Sample {
    double value[4];
    double slope[2][4];         /* along u and along v */
} Sample;

static void find_basis(Basis *basis, unsigned order, const float domain[2],
                       float coord)
{
    double length = (double)domain[1] - domain[0];
    double t = (coord - (double)domain[0]) / length;

    basis->order = order;
    basis->value[0] = 1;
    basis->slope[0] = 0;
    for (unsigned degree = 1; degree < order; degree++) {
        double left = 0;

        for (unsigned i = 0; i <= degree; i++) {
            double here = i < degree ? basis->value[i] : 0;

            basis->value[i] = (1 - t) * here + t * left;
            basis->slope[i] = degree * (left - here) / length;
            left = here;
        }
    }
}

static bool sample_map(VgxCore *core, const struct vgx_state *state,
                       unsigned dimensions, unsigned target,
                       const float coord[2], Sample *sample)
{
    const struct vgx_map *map = &state->eval.map[dimensions - 1][target];
    size_t size = targets[target].size;
    Basis basis[2] = { [1] = { .order = 1, .value = { 1 } } };
    const Basis *u = &basis[0], *v = &basis[1];

    for (unsigned d = 0; d < dimensions; d++) {
        if (map->order[d] < 1 || map->order[d] > VGX_MAX_EVAL_ORDER) {
            return vgx_bad_state(core,
                                 eval.map[dimensions - 1][target].order[d]);
        }
        find_basis(&basis[d], map->order[d], map->domain[d], coord[d]);
    }
    *sample = (Sample) { .value[3] = size < 4 };
    for (unsigned i = 0; i < u->order; i++) {
        size_t bytes = v->order * size * sizeof(float);
        float row[VGX_MAX_EVAL_ORDER * 4];

        if (!vgx_read(core, map->address + i * bytes, row, bytes)) {
            return false;
        }
        for (size_t j = 0; j < v->order; j++) {
            for (size_t c = 0; c < size; c++) {
                double point = row[j * size + c];

                sample->value[c] += u->value[i] * v->value[j] * point;
                sample->slope[0][c] += u->slope[i] * v->value[j] * point;
                sample->slope[1][c] += u->value[i] * v->slope[j] * point;
            }
        }
    }
    return true;
}

static void auto_normal(const Sample *s, float normal[4])
{
    double along[2][3], cross[3], square = 0;

    /* The quotient rule, less a positive factor. */
    for (int d = 0; d < 2; d++) {
        for (int c = 0; c < 3; c++) {
            along[d][c] = s->slope[d][c] * s->value[3] -
                          s->value[c] * s->slope[d][3];
        }
    }
    for (int c = 0; c < 3; c++) {
        cross[c] = along[0][(c + 1) % 3] * along[1][(c + 2) % 3] -
                   along[0][(c + 2) % 3] * along[1][(c + 1) % 3];
        square += cross[c] * cross[c];
    }
    for (int c = 0; c < 3; c++) {
        normal[c] = square > 0 ? (float)(cross[c] / sqrt(square)) : 0.0f;
    }
}

bool vgx_eval_coord(VgxCore *core, VgxGeometry *g,
                    const struct vgx_state *state, unsigned dimensions,
                    const float coord[2])
{
    uint32_t enables = state->eval.enables[dimensions - 1];
    uint32_t done = 0;
    float attribs[VGX_ATTRIB_SLOTS][4];

    if (state->eval.flags & ~VGX_EVAL_AUTO_NORMAL) {
        return vgx_bad_state(core, eval.flags);
    }
    if (enables >> VGX_MAP_TARGETS) {
        return vgx_bad_state(core, eval.enables[dimensions - 1]);
    }
    if (!state->assembly.open || !(enables >> VGX_MAP_VERTEX_3)) {
        return true;
    }
    memcpy(attribs, state->current.attrib, sizeof(attribs));
    for (int target = VGX_MAP_TARGETS - 1; target >= 0; target--) {
        unsigned attrib = targets[target].attrib;
        Sample sample = { 0 };

        if (!(enables & (1u << target)) || (done & (1u << attrib))) {
            continue;
        }
        if (!sample_map(core, state, dimensions, target, coord, &sample)) {
            return false;
        }
        for (int c = 0; c < 4; c++) {
            attribs[attrib][c] = (float)sample.value[c];
        }
        done |= 1u << attrib;
        if (attrib == VGX_ATTRIB_POSITION && dimensions == 2 &&
            (state->eval.flags & VGX_EVAL_AUTO_NORMAL)) {
            auto_normal(&sample, attribs[VGX_ATTRIB_NORMAL]);
            done |= 1u << VGX_ATTRIB_NORMAL;
        }
    }
    return vgx_vertex(g, attribs);
}

bool vgx_eval_point(VgxCore *core, VgxGeometry *g,
                    const struct vgx_state *state, unsigned dimensions,
                    const int32_t index[2])
{
    float coord[2] = { 0 };

    for (unsigned d = 0; d < dimensions; d++) {
        const struct vgx_grid *grid =
            dimensions == 1 ? &state->eval.grid1 : &state->eval.grid2[d];
        double step = ((double)grid->to - grid->from) / grid->segments;

        /* The last point is exact, so that patches meet. */
        coord[d] = index[d] == grid->segments ? grid->to :
                   (float)(grid->from + index[d] * step);
    }
    return vgx_eval_coord(core, g, state, dimensions, coord);
}
