// SPDX-License-Identifier: MIT
/*
 * Small draws from client memory. The descriptors point at a window of staging
 * memory with a lane for each span, and each draw appends its elements to the
 * lanes. So while the arrays keep their shape, whatever their pointers do, a
 * draw is one copy and one packet.
 */
#include "arrays/window.h"
#include "state/descriptors.h"
#include "stream/staging.h"

#define MAX_WINDOW_SIZE (VGL_STAGING_CHUNK_SIZE / 4)

static bool has_shape(const struct vgl_window *window, const struct vgl_plan *plan)
{
	if (memcmp(&window->layout, &plan->layout, sizeof(plan->layout)) != 0)
		return false;
	for (unsigned int i = 0; i < plan->layout.spans; i++) {
		if (window->lane[i].client_stride != plan->span[i].stride)
			return false;
	}
	return true;
}

static void take_shape(struct vgl_window *window, const struct vgl_plan *plan)
{
	window->layout = plan->layout;
	for (unsigned int i = 0; i < plan->layout.spans; i++) {
		const struct vgl_span *span = &plan->span[i];

		window->lane[i] = (struct vgl_lane){
			.client_stride = span->stride,
			.stride = vgl_copy_stride(span->stride, span->size),
			.size = span->size,
		};
	}
	window->used = 0;
	window->room = 0;
}

static noinline bool open_window(struct vgl_context *ctx, uint32_t count)
{
	struct vgl_window *window = &ctx->window;
	uint64_t element_size = ctx->plan.element_size;
	struct vgl_block blocks[VGL_MAX_SPANS];
	uint32_t spans = window->layout.spans;
	uint64_t address, offset = 0;
	uint32_t capacity;
	uint8_t *map;

	/* It grows with use, so that a program that keeps changing shapes wastes little. */
	capacity = MIN(4 * (uint64_t)window->used, MAX_WINDOW_SIZE / element_size);
	capacity = MAX(capacity, count);
	map = vgl_stage(ctx, capacity * element_size + (uint64_t)spans * 8, &address);
	if (!map)
		return false;
	for (unsigned int i = 0; i < spans; i++) {
		struct vgl_lane *lane = &window->lane[i];

		lane->map = map + offset;
		blocks[i] = (struct vgl_block){
			.address = address + offset, .stride = lane->stride, .rows = capacity,
		};
		offset += vgl_align((uint64_t)capacity * lane->stride, 8);
	}
	vgl_bind_arrays(ctx, &window->layout, blocks, 0);
	window->used = 0;
	window->room = capacity;
	return true;
}

bool vgl_window_fill(struct vgl_context *ctx, uint32_t first, uint32_t count, uint32_t *slot)
{
	struct vgl_window *window = &ctx->window;

	if (!window->fits_plan && !has_shape(window, &ctx->plan))
		take_shape(window, &ctx->plan);
	window->fits_plan = true;
	if (window->room < count && !open_window(ctx, count))
		return false;
	*slot = window->used;
	window->used += count;
	window->room -= count;

	for (unsigned int i = 0; i < window->layout.spans; i++) {
		const struct vgl_lane *lane = &window->lane[i];
		const uint8_t *src = (const uint8_t *)ctx->plan.span[i].base +
				     (size_t)first * lane->client_stride;
		uint8_t *dst = lane->map + (size_t)*slot * lane->stride;
		size_t size = (size_t)(count - 1) * lane->stride + lane->size;

		if (lane->stride == lane->client_stride) {
			vgl_copy(dst, src, size);
		} else {
			for (size_t n = 0; n < count; n++)
				vgl_copy(dst + n * lane->stride, src + n * lane->client_stride,
					 lane->size);
		}
		ctx->copied_bytes += size;
	}
	return true;
}
