/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: takes vertices and primitives through their programs. */
#include "batch.h"

static void convert(const struct vgx_array *array, float *column, size_t start,
                    size_t end)
{
    unsigned bits = 8 * vgx_type_size(VGX_FORMAT_TYPE(array->format));
    float most = (float)((1ULL << (bits - 1)) - 1);

    for (size_t slot = start; slot < end; slot += VGX_LANES) {
        VgxFloats value = vf_load(column + slot);

        if (array->conversion == VGX_CONVERSION_FIXED) {
            value *= 1 / 0x1p16f;
        } else if (array->conversion == VGX_CONVERSION_HALF) {
            value = vf_from_halves((VgxUints)vi_round(value));
        } else if (array->conversion == VGX_CONVERSION_INTEGER) {
            value = bits == 32 ? value : (VgxFloats)vi_round(value);
        } else {
            value = vf_max(value / most, vf_splat(-1));
        }
        vf_store(column + slot, value);
    }
}

static void unpack(const struct vgx_array *array, VgxColumn *columns,
                   size_t start, size_t end)
{
    VgxFormat format;

    vgx_format_init(&format, array->packed);
    for (size_t slot = start; slot < end; slot += VGX_LANES) {
        VgxTexels texels;
        VgxColors colors;

        texels.word[0] = (VgxUints)vf_load(columns[0] + slot);
        VGX_KERNEL(vgx_unpack)(&format, &texels, &colors);
        for (int c = 0; c < 4; c++) {
            vf_store(columns[c] + slot, !vgx_is_integer(&format) ?
                     colors.at[c] : vf_from_ints((VgxInts)colors.at[c]));
        }
    }
}

static void convert_all(const VgxPipeline *p, VgxBatch *batch, unsigned start,
                        unsigned end)
{
    const struct vgx_array_state *arrays = &p->state->arrays;

    for (uint32_t left = p->attribs & arrays->enables; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);
        const struct vgx_array *array = &arrays->array[attrib];

        if (array->conversion == VGX_CONVERSION_PACKED) {
            unpack(array, batch->in.attrib[attrib], start, end);
            continue;
        }
        for (unsigned c = 0;
             array->conversion && c < VGX_FORMAT_SIZE(array->format); c++) {
            convert(array, batch->in.attrib[attrib][c], start, end);
        }
    }
}

VGX_INLINE void take_outputs(const VgxPipeline *p, const VgxFloats *file,
                             VgxBatch *batch, size_t slot, size_t vectors)
{
    /* A geometry program may read any. */
    unsigned count = p->geometry ? p->stage->program->outputs : p->outputs;

    for (unsigned n = 0; n < count; n++) {
        unsigned c = p->geometry ? n : p->output[n];
        VgxOperand from = vgx_operand(file, p->stage->program->output[c]);

        for (size_t i = 0; i < vectors; i++) {
            vf_store(batch->out[c] + slot + VGX_LANES * i,
                     from.at[i * from.step]);
        }
    }
}

static void start_group(VgxGroup *group, unsigned count)
{
    group->vectors = (count + VGX_LANES - 1) / VGX_LANES;
    group->lanes = ~0ULL >> (VGX_GROUP_LANES - count);
    group->alive = group->lanes;
}

static void give_value(VgxGroup *group, enum vgx_system_value which,
                       const uint32_t *values, size_t count)
{
    memset(group->system[which], 0, sizeof(group->system[which]));
    memcpy(group->system[which], values, count * sizeof(*values));
}

bool VGX_KERNEL(vgx_run_vertices)(const VgxPipeline *p, VgxBatch *batch,
                                  unsigned start, unsigned end, uint64_t most)
{
    uint64_t cost = 0;
    VgxGroup group;

    convert_all(p, batch, start, end);
    group.attribute_stride = VGX_BATCH_SLOTS;
    for (size_t slot = start; slot < end; slot += VGX_GROUP_LANES) {
        unsigned count = MIN(end - slot, VGX_GROUP_LANES);
        const VgxFloats *file;

        if (cost > most || vgx_stopping(p->stage->core)) {
            return false;
        }
        start_group(&group, count);
        if (p->stage->program->system_values) {
            give_value(&group, VGX_SYSTEM_VERTEX, batch->id[0] + slot, count);
            give_value(&group, VGX_SYSTEM_INSTANCE, batch->id[1] + slot, count);
        }
        group.attributes = (const float *)&batch->in + slot;
        file = VGX_KERNEL(vgx_run_group)(p->stage, batch->thread, &group);
        if (!file) {
            return false;
        }
        take_outputs(p, file, batch, slot, group.vectors);
        cost += group.cost;
    }
    return true;
}

bool VGX_KERNEL(vgx_run_primitives)(const VgxStage *stage,
                                    VgxExchange *exchange,
                                    const uint32_t *numbers, unsigned count,
                                    uint64_t *cost)
{
    VgxGroup group;

    start_group(&group, count);
    give_value(&group, VGX_SYSTEM_PRIMITIVE, numbers, count);
    group.exchange = exchange;
    memset(exchange->emitted, 0, sizeof(exchange->emitted));
    exchange->joined = 0;
    if (!VGX_KERNEL(vgx_run_group)(stage, 0, &group)) {
        return false;
    }
    *cost += group.cost;
    return true;
}
