/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The packets that only read and write memory. */
#include <math.h>

#include "decoder.h"
#include "engine/fetch/fetch.h"
#include "engine/fetch/format.h"

bool vgx_op_write(VgxEngine *engine, const VgxPacket *packet)
{
    /* A guest that sees this write takes all earlier ones as done. */
    atomic_thread_fence(memory_order_release);
    return vgx_write(&engine->core, packet->address.address, &packet->word[2],
                     ((size_t)packet->words - 2) * 4);
}

/* After one step of a long packet: whether to take another. */
static bool go_on(VgxEngine *engine, uint64_t total)
{
    if (engine->job.progress >= total || vgx_stopping(&engine->core)) {
        return false;
    }
    engine->unfinished = vgx_pausing(&engine->core);
    return !engine->unfinished;
}

bool vgx_op_copy(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_copy *copy = &packet->copy;
    uint64_t *done = &engine->job.progress;

    while (*done < copy->size) {
        uint64_t from = copy->src + *done, to = copy->dst + *done;
        size_t part = MIN(copy->size - *done,
                          VGX_PAGE_SIZE - MAX(from & VGX_PAGE_MASK,
                                              to & VGX_PAGE_MASK));
        const uint8_t *source = vgx_mmu_pointer(&engine->core, from, false);
        uint8_t *target = source ? vgx_mmu_pointer(&engine->core, to, true) :
                          NULL;

        if (!target) {
            return false;
        }
        memmove(target, source, part);
        *done += part;
        if (!go_on(engine, copy->size)) {
            break;
        }
    }
    return !vgx_stopping(&engine->core);
}

bool vgx_op_convert(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_convert *convert = &packet->convert;
    uint8_t bytes[VGX_MAX_PIXEL_MAP * sizeof(double)];
    float values[VGX_MAX_PIXEL_MAP];
    uint32_t format = convert->type;
    size_t size;

    if (convert->count > VGX_MAX_PIXEL_MAP || convert->type > VGX_TYPE_DOUBLE ||
        (convert->flags & ~(VGX_CONVERT_NORMALIZE | VGX_CONVERT_CLAMP))) {
        return vgx_bad_argument(&engine->core);
    }
    size = vgx_type_size(convert->type);
    if (!vgx_read(&engine->core, convert->src, bytes, convert->count * size)) {
        return false;
    }
    if (convert->flags & VGX_CONVERT_NORMALIZE) {
        format |= VGX_FORMAT_NORMALIZED;
    }
    for (unsigned i = 0; i < convert->count; i++) {
        values[i] = vgx_decode_component(format, bytes + i * size);
        if (convert->flags & VGX_CONVERT_CLAMP) {
            values[i] = fminf(fmaxf(values[i], 0), 1);
        }
    }
    return vgx_write(&engine->core, convert->dst, values,
                     convert->count * sizeof(float));
}

bool vgx_op_index_range(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_index_range *scan = &packet->index_range;
    VgxIndexList *list = engine->indices;
    uint64_t *done = &engine->job.progress;
    uint32_t range[2] = { UINT32_MAX, 0 };

    if (!vgx_is_index_type(scan->type)) {
        return vgx_bad_argument(&engine->core);
    }
    /* Over a pause, the range so far waits in the destination. */
    if (*done && !vgx_read(&engine->core, scan->dst, range, sizeof(range))) {
        return false;
    }
    while (*done < scan->count) {
        unsigned part = MIN(scan->count - *done, VGX_MAX_ELEMENTS);

        if (!vgx_fetch_indices(&engine->core, scan->indices +
                               *done * vgx_type_size(scan->type),
                               scan->type, 0, part, list)) {
            return false;
        }
        range[0] = MIN(range[0], list->least);
        range[1] = MAX(range[1], list->greatest);
        *done += part;
        if (!go_on(engine, scan->count)) {
            break;
        }
    }
    return !vgx_stopping(&engine->core) &&
           vgx_write(&engine->core, scan->dst, range, sizeof(range));
}
