/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The packets that change the context record. */
#include "decoder.h"
#include "engine/fetch/format.h"

bool vgx_op_context(VgxEngine *engine, const VgxPacket *packet)
{
    if (!vgx_context_store(engine)) {
        return false;
    }
    engine->job.has_context = true;
    engine->job.context = packet->address.address;
    if (!vgx_context_load(engine)) {
        return false;
    }
    /* A job that was dropped in a pause may have left one. */
    engine->state.assembly.resume = (struct vgx_resume_point) { 0 };
    return true;
}

bool vgx_op_set_state(VgxEngine *engine, const VgxPacket *packet)
{
    return vgx_context_write(engine, packet->arg, packet->word, packet->words);
}

static bool check_range(VgxEngine *engine, const struct vgx_pkt_range *range)
{
    return (!range->reserved && range->size % 4 == 0 &&
            range->size <= VGX_STATE_SIZE) || vgx_bad_argument(&engine->core);
}

bool vgx_op_store_state(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_range *range = &packet->range;
    uint8_t data[VGX_STATE_SIZE];

    return check_range(engine, range) &&
           vgx_context_read(engine, packet->arg, data, range->size / 4) &&
           vgx_write(&engine->core, range->address, data, range->size);
}

bool vgx_op_load_state(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_range *range = &packet->range;
    uint8_t data[VGX_STATE_SIZE];

    return check_range(engine, range) &&
           vgx_read(&engine->core, range->address, data, range->size) &&
           vgx_context_write(engine, packet->arg, data, range->size / 4);
}

bool vgx_op_matrix(VgxEngine *engine, const VgxPacket *packet)
{
    const struct vgx_pkt_matrix *head = &packet->matrix;
    const uint8_t *bytes = (const uint8_t *)&packet->word[1];
    int count = vgx_matrix_operands(head->op);
    size_t size = head->type == VGX_TYPE_DOUBLE ? 8 : 4;
    uint8_t fetched[VGX_MAX_MATRIX_OPERANDS * sizeof(double)];
    float matrix[16];

    if (count < 0 || head->indirect > 1 || head->reserved ||
        (head->type != VGX_TYPE_FLOAT && head->type != VGX_TYPE_DOUBLE)) {
        return vgx_bad_argument(&engine->core);
    }
    if (packet->words != 1 + (head->indirect ? 2 : count * size / 4)) {
        return vgx_bad_length(engine);
    }
    if (head->indirect) {
        if (!vgx_read(&engine->core, VGX_LOAD(uint64_t, bytes), fetched,
                      count * size)) {
            return false;
        }
        bytes = fetched;
    }
    if (!vgx_context_read(engine, packet->arg, matrix, VGX_COUNT(matrix))) {
        return false;
    }
    vgx_matrix_apply(matrix, *head, bytes);
    return vgx_context_write(engine, packet->arg, matrix, VGX_COUNT(matrix));
}

bool vgx_op_set_eye(VgxEngine *engine, const VgxPacket *packet)
{
    float value[4];

    if (packet->set_eye.kind > VGX_EYE_PLANE) {
        return vgx_bad_argument(&engine->core);
    }
    vgx_to_eye(value, engine->state.transform.modelview, &packet->set_eye);
    return vgx_context_write(engine, packet->arg, value, VGX_COUNT(value));
}
