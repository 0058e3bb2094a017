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

bool vgx_op_copy(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_copy *copy = &packet->copy;
    uint64_t *done = &engine->job.progress;

    while (*done < copy->size) {
        size_t part = vgx_copy_in_pages(&engine->core, copy->dst + *done,
                                        copy->src + *done, copy->size - *done);

        if (!part) {
            return false;
        }
        *done += part;
        if (*done < copy->size && !vgx_go_on(&engine->core)) {
            return false;
        }
    }
    return true;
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
    /* Waiting vertices may be read again, so they go before any write. */
    if (!vgx_geometry_flush(engine->geometry)) {
        return false;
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
        if (*done < scan->count && !vgx_go_on(&engine->core)) {
            break;
        }
    }
    return !vgx_stopping(&engine->core) &&
           vgx_write(&engine->core, scan->dst, range, sizeof(range)) &&
           *done >= scan->count;
}
