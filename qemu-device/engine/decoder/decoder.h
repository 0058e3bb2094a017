/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command decoder: streams, the context record, and each packet's work. */
#ifndef VGX_DECODER_H
#define VGX_DECODER_H

#include "engine/geometry/geometry.h"

#define VGX_STATE_LINE 64

/* A private copy of a packet, which the guest can no longer change. */
typedef struct VgxPacket {
    uint32_t arg;
    uint32_t words;
    union {
        uint32_t word[VGX_MAX_PAYLOAD];
        float number;
        struct vgx_pkt_address address;
        struct vgx_pkt_range range;
        struct vgx_pkt_copy copy;
        struct vgx_pkt_convert convert;
        struct vgx_pkt_index_range index_range;
        struct vgx_pkt_matrix matrix;
        struct vgx_pkt_set_eye set_eye;
        struct vgx_pkt_draw draw;
        struct vgx_pkt_draw_indexed draw_indexed;
        struct vgx_pkt_rect rect;
        struct vgx_pkt_eval_point eval_point;
        struct vgx_pkt_eval_mesh eval_mesh;
        struct vgx_pkt_clear clear;
        struct vgx_pkt_bitmap bitmap;
        struct vgx_image image;
        struct vgx_pkt_read_pixels read_pixels;
        struct vgx_rect copy_pixels;
        struct vgx_pkt_tex_image tex_image;
        struct vgx_pkt_copy_tex_image copy_tex_image;
        struct vgx_pkt_draw_program draw_program;
        struct vgx_pkt_skip skip;
        struct vgx_pkt_fill fill;
        struct vgx_pkt_copy_rows copy_rows;
        struct vgx_pkt_blit blit;
    };
} VgxPacket;

struct VgxEngine {
    VgxCore core;
    VgxPageCache *pages;
    VgxRaster *raster;
    VgxGeometry *geometry;
    VgxJob job;
    VgxPacket packet;
    struct vgx_state state;
    bool has_programs;          /* that part of the record is loaded */
    /* The VGX_DIRTY_* bit of each line of the record. */
    uint32_t line_part[VGX_STATE_SIZE / VGX_STATE_LINE];
    struct VgxIndexList *indices;
};

/* Runs packets until the job ends, faults, or is asked to stop. */
VgxOutcome vgx_decode(VgxEngine *engine);

static inline bool vgx_bad_length(VgxEngine *engine)
{
    return vgx_fault(&engine->core, VGX_FAULT_LENGTH, 0);
}

static inline bool vgx_bad_sequence(VgxEngine *engine)
{
    return vgx_fault(&engine->core, VGX_FAULT_SEQUENCE, 0);
}

void vgx_context_init(VgxEngine *engine);
/* Loads the job's record, if it has one. */
bool vgx_context_load(VgxEngine *engine);
/* Loads the part for programs too, unless it is there already. */
bool vgx_context_need_programs(VgxEngine *engine);
/* Goes over to the programmable pipeline, or to the fixed one. */
bool vgx_context_switch(VgxEngine *engine, bool programmable);
/* Has the parts in @dirty derived again. The bins are empty. */
void vgx_context_invalidate(VgxEngine *engine, unsigned dirty);
/* Finishes all drawing, and stores the record if there is one. */
bool vgx_context_store(VgxEngine *engine);
/* These two take the offset and the size in words, and check them. */
bool vgx_context_read(VgxEngine *engine, uint32_t word, void *data,
                      uint32_t words);
bool vgx_context_write(VgxEngine *engine, uint32_t word, const void *data,
                       uint32_t words);

/*
 * The decoder has checked what its table says of the packet. One that is
 * interrupted runs again, with job.progress as it left it.
 */
typedef bool VgxHandler(VgxEngine *engine, const VgxPacket *packet);

/* memory.c */
VgxHandler vgx_op_write, vgx_op_copy, vgx_op_convert, vgx_op_index_range;

/* state.c */
VgxHandler vgx_op_context, vgx_op_set_state, vgx_op_store_state;
VgxHandler vgx_op_load_state, vgx_op_matrix, vgx_op_set_eye;

/* primitives.c */
VgxHandler vgx_op_begin, vgx_op_end, vgx_op_value, vgx_op_value_at;
VgxHandler vgx_op_element, vgx_op_draw, vgx_op_draw_indexed, vgx_op_rect;
VgxHandler vgx_op_pass_through, vgx_op_hit_record;

/* Adds a draw to the open primitive. @arg is that of VGX_OP_DRAW. */
bool vgx_run_draw(VgxEngine *engine, uint32_t arg, VgxDraw *draw);

/* programs.c */
VgxHandler vgx_op_draw_program, vgx_op_write_counter;
VgxHandler vgx_op_fill, vgx_op_copy_rows, vgx_op_blit;

/* mesh.c */
VgxHandler vgx_op_eval_point, vgx_op_eval_mesh;

/* pixels.c */
VgxHandler vgx_op_clear, vgx_op_accum, vgx_op_bitmap, vgx_op_draw_pixels;
VgxHandler vgx_op_read_pixels, vgx_op_copy_pixels, vgx_op_tex_image;
VgxHandler vgx_op_copy_tex_image, vgx_op_read_surface;

#endif
