// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "device/device.h"
#include "device/slabs.h"

#define TILE_BYTES	((uint64_t)VGX_TILE_SIZE * VGX_TILE_SIZE * 4)
#define SLAB_TILES	32
#define MIN_WIDTH_LOG2	2
/* Making a pool costs far more than filling a small one, so this much stays for reuse. */
#define MAX_EMPTY_BYTES	((uint64_t)8 * 1024 * 1024)

struct vgl_slab {
	struct vgx_pool *pool;
	struct vgl_shape shape;
	uint32_t slots;
	uint32_t used;
	uint32_t first_free;		/* no word of @taken before this has a clear bit */
	uint64_t *taken;

	LIST_HEAD(, vgl_slot) members;

	LIST_ENTRY(vgl_slab) link;	/* unless it is full */
};

static uint8_t log2_above(uint64_t value)
{
	return value > 1 ? 64 - __builtin_clzll(value - 1) : 0;
}

static bool has_whole_tiles(struct vgl_shape shape)
{
	return shape.width_log2 == VGX_TILE_SHIFT && shape.height_log2 == VGX_TILE_SHIFT;
}

/* A large slot has a slab to itself, of just its size. */
static bool is_alone(struct vgl_shape shape)
{
	return has_whole_tiles(shape) && shape.tiles > SLAB_TILES / 2;
}

static struct vgl_shape make_shape(uint64_t width, uint64_t height, uint64_t tiles)
{
	struct vgl_shape shape = {
		.width_log2 = MIN(MAX(log2_above(width), MIN_WIDTH_LOG2), VGX_TILE_SHIFT),
		.height_log2 = MIN(log2_above(height), VGX_TILE_SHIFT),
		.tiles = MIN(MAX(tiles, 1), UINT32_MAX),
	};

	if (shape.tiles > BIT(VGL_SLOT_LENGTHS - 1)) {
		shape.width_log2 = VGX_TILE_SHIFT;
		shape.height_log2 = VGX_TILE_SHIFT;
	}
	if (!is_alone(shape))
		shape.tiles = BIT(log2_above(shape.tiles));
	return shape;
}

struct vgl_shape vgl_linear_shape(uint64_t size)
{
	uint64_t pixels = size / 4 + (size % 4 != 0), rows = howmany(pixels, VGX_TILE_SIZE);

	return make_shape(pixels, rows, howmany(rows, VGX_TILE_SIZE));
}

struct vgl_shape vgl_surface_shape(uint32_t width, uint32_t height)
{
	uint32_t tiles = vgx_tiles(width) * vgx_tiles(height);

	if (!(vgl_device.features & VGX_FEATURE_SMALL_SURFACES))
		return make_shape(VGX_TILE_SIZE, VGX_TILE_SIZE, tiles);
	return make_shape(width, height, tiles);
}

static uint64_t shape_bytes(struct vgl_shape shape)
{
	return (uint64_t)shape.tiles * 4 << (shape.width_log2 + shape.height_log2);
}

static uint64_t slab_bytes(struct vgl_shape shape)
{
	return (is_alone(shape) ? shape.tiles : MAX(shape.tiles, SLAB_TILES)) * TILE_BYTES;
}

static uint64_t slot_offset(struct vgl_shape shape, uint32_t number)
{
	uint32_t across_log2 = VGX_TILE_SHIFT - shape.width_log2;
	uint32_t down_log2 = VGX_TILE_SHIFT - shape.height_log2;
	uint32_t x = number & (BIT(across_log2) - 1);
	uint32_t y = number >> across_log2 & (BIT(down_log2) - 1);

	return (number >> (across_log2 + down_log2)) * TILE_BYTES * shape.tiles +
	       vgx_tile_offset(x << shape.width_log2, y << shape.height_log2);
}

static struct vgl_slab_list *open_list(struct vgl_slabs *slabs, struct vgl_shape shape)
{
	return &slabs->open[shape.width_log2][shape.height_log2][log2_above(shape.tiles)];
}

static void unlist_empty(struct vgl_slabs *slabs, struct vgl_slab *slab)
{
	LIST_REMOVE(slab, link);
	slabs->empty_bytes -= slab_bytes(slab->shape);
}

static void slab_del(struct vgl_slab *slab)
{
	vgx_pool_del(slab->pool);
	free(slab->taken);
	free(slab);
}

/* Keeps the newest empty slabs that fit in @limit bytes. */
static void trim_to(struct vgl_slabs *slabs, uint64_t limit)
{
	for (struct vgl_slab *slab = LIST_FIRST(&slabs->empty), *next; slab; slab = next) {
		next = LIST_NEXT(slab, link);
		if (slab_bytes(slab->shape) <= limit) {
			limit -= slab_bytes(slab->shape);
			continue;
		}
		unlist_empty(slabs, slab);
		slab_del(slab);
	}
}

void vgl_slabs_trim(struct vgl_slabs *slabs)
{
	trim_to(slabs, 0);
}

static struct vgl_slab *slab_new(struct vgl_slabs *slabs, struct vgl_shape shape, bool *zeroed)
{
	struct vgl_slab *slab = LIST_FIRST(&slabs->empty);
	uint64_t size = slab_bytes(shape);

	while (slab && slab_bytes(slab->shape) != size)
		slab = LIST_NEXT(slab, link);
	*zeroed = !slab;
	if (slab) {
		unlist_empty(slabs, slab);
	} else {
		slab = calloc(1, sizeof(*slab));
		if (!slab)
			return NULL;
		slab->pool = vgl_pool_new(size);
	}
	slab->shape = shape;
	slab->slots = size / shape_bytes(shape);
	slab->first_free = 0;
	free(slab->taken);
	slab->taken = calloc(howmany(slab->slots, 64), sizeof(*slab->taken));
	if (slab->pool && slab->taken)
		return slab;
	slab_del(slab);
	return NULL;
}

static uint64_t free_bytes(const struct vgl_slab *slab)
{
	return slab->used ? (slab->slots - slab->used) * shape_bytes(slab->shape) : 0;
}

/* Changes how many slots are in use, and puts the slab in the list that then suits it. */
static void set_used(struct vgl_slabs *slabs, struct vgl_slab *slab, uint32_t used)
{
	bool was_open = slab->used && slab->used < slab->slots, open = used && used < slab->slots;

	slabs->used_bytes += ((int64_t)used - slab->used) * shape_bytes(slab->shape);
	slabs->free_bytes -= free_bytes(slab);
	slab->used = used;
	slabs->free_bytes += free_bytes(slab);
	if (was_open && !open)
		LIST_REMOVE(slab, link);
	if (open && !was_open)
		LIST_INSERT_HEAD(open_list(slabs, slab->shape), slab, link);
	if (used)
		return;
	LIST_INSERT_HEAD(&slabs->empty, slab, link);
	slabs->empty_bytes += slab_bytes(slab->shape);
	if (slabs->empty_bytes > MAX_EMPTY_BYTES)
		trim_to(slabs, MAX_EMPTY_BYTES);
}

static void take_from(struct vgl_slabs *slabs, struct vgl_slab *slab, struct vgl_slot *slot)
{
	uint64_t *word;

	while (!~slab->taken[slab->first_free])
		slab->first_free++;
	word = &slab->taken[slab->first_free];
	slot->number = slab->first_free * 64 + __builtin_ctzll(~*word);
	*word |= *word + 1;
	slot->slab = slab;
	slot->address = vgx_pool_address(slab->pool) + slot_offset(slab->shape, slot->number);
	LIST_INSERT_HEAD(&slab->members, slot, link);
	set_used(slabs, slab, slab->used + 1);
}

bool vgl_slot_take(struct vgl_slabs *slabs, struct vgl_shape shape, struct vgl_slot *slot,
		   bool *zeroed)
{
	struct vgl_slab *slab = is_alone(shape) ? NULL : LIST_FIRST(open_list(slabs, shape));

	*zeroed = false;
	if (!slab)
		slab = slab_new(slabs, shape, zeroed);
	if (slab)
		take_from(slabs, slab, slot);
	return slab;
}

void vgl_slot_free(struct vgl_slabs *slabs, struct vgl_slot *slot)
{
	struct vgl_slab *slab = slot->slab;

	LIST_REMOVE(slot, link);
	slab->taken[slot->number / 64] &= ~(UINT64_C(1) << slot->number % 64);
	slab->first_free = MIN(slab->first_free, slot->number / 64);
	set_used(slabs, slab, slab->used - 1);
}

uint64_t vgl_slot_bytes(const struct vgl_slot *slot)
{
	return shape_bytes(slot->slab->shape);
}

uint8_t *vgl_slot_map(const struct vgl_slot *slot)
{
	uint8_t *map = vgx_pool_map(slot->slab->pool);

	return map ? map + slot_offset(slot->slab->shape, slot->number) : NULL;
}

static void move_slot(struct vgl_slabs *slabs, struct vgl_slot *slot, struct vgl_slab *to)
{
	struct vgl_shape shape = to->shape;
	const uint8_t *src = vgl_slot_map(slot);
	uint8_t *dst = vgx_pool_map(to->pool);
	struct vgl_slot spare;

	if (!src || !dst)
		return;
	take_from(slabs, to, &spare);
	dst += slot_offset(shape, spare.number);
	for (uint32_t tile = 0; tile < shape.tiles; tile++) {
		for (uint32_t y = 0; y < BIT(shape.height_log2); y++) {
			size_t at = tile * TILE_BYTES + vgx_tile_offset(0, y);

			vgl_copy(dst + at, src + at, (size_t)4 << shape.width_log2);
		}
	}
	LIST_REMOVE(&spare, link);
	vgl_slot_free(slabs, slot);
	*slot = spare;
	LIST_INSERT_HEAD(&to->members, slot, link);
}

static int fullest_first(const void *a, const void *b)
{
	const struct vgl_slab *const *first = a, *const *second = b;

	return (int)(*second)->used - (int)(*first)->used;
}

static void compact_list(struct vgl_slabs *slabs, struct vgl_slab_list *list,
			 bool (*may_move)(struct vgl_slot *slot))
{
	struct vgl_slab **sorted, *slab;
	size_t count = 0, to = 0;

	for (slab = LIST_FIRST(list); slab; slab = LIST_NEXT(slab, link))
		count++;
	sorted = count > 1 ? calloc(count, sizeof(struct vgl_slab *)) : NULL;
	if (!sorted)
		return;
	count = 0;
	for (slab = LIST_FIRST(list); slab; slab = LIST_NEXT(slab, link))
		sorted[count++] = slab;
	qsort(sorted, count, sizeof(struct vgl_slab *), fullest_first);

	for (size_t from = count - 1; to < from; from--) {
		struct vgl_slot *slot = LIST_FIRST(&sorted[from]->members), *next;

		for (; slot && to < from; slot = next) {
			next = LIST_NEXT(slot, link);
			if (may_move(slot))
				move_slot(slabs, slot, sorted[to]);
			if (sorted[to]->used == sorted[to]->slots)
				to++;
		}
	}
	free(sorted);
}

void vgl_slabs_compact(struct vgl_slabs *slabs, bool (*may_move)(struct vgl_slot *slot))
{
	for (unsigned int x = 0; x < VGL_SLOT_SIDES; x++) {
		for (unsigned int y = 0; y < VGL_SLOT_SIDES; y++) {
			for (unsigned int length = 0; length < VGL_SLOT_LENGTHS; length++)
				compact_list(slabs, &slabs->open[x][y][length], may_move);
		}
	}
}
