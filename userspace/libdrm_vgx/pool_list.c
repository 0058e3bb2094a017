// SPDX-License-Identifier: MIT
/* The references that a stream has to pools, for the sake of its jobs. */
#include <stdlib.h>

#include "private.h"

static int grow_used(struct vgx_pool_list *list)
{
	uint32_t capacity = list->used_capacity ? list->used_capacity * 2 : 8;
	struct drm_vgx_pool_ref *refs;
	struct vgx_pool **used;

	refs = reallocarray(list->refs, capacity, sizeof(*refs));
	if (!refs)
		return -ENOMEM;
	list->refs = refs;
	used = reallocarray(list->used, capacity, sizeof(struct vgx_pool *));
	if (!used)
		return -ENOMEM;
	list->used = used;
	list->used_capacity = capacity;
	return 0;
}

int vgx_pool_list_use(struct vgx_pool_list *list, struct vgx_pool *pool, uint32_t access)
{
	for (uint32_t i = list->used_count; i--;) {
		if (list->used[i] == pool) {
			list->refs[i].flags |= access;
			return 0;
		}
	}
	if (list->used_count == list->used_capacity && grow_used(list))
		return -ENOMEM;

	list->refs[list->used_count].handle = pool->handle;
	list->refs[list->used_count].flags = access;
	list->used[list->used_count++] = vgx_pool_ref(pool);
	return 0;
}

void vgx_pool_list_drop_used(struct vgx_pool_list *list)
{
	while (list->used_count)
		vgx_pool_del(list->used[--list->used_count]);
}

int vgx_pool_list_hold(struct vgx_pool_list *list, struct vgx_pool *pool, uint64_t point)
{
	struct vgx_held_pool *held = list->held;
	size_t count = list->held_count;

	if (count && held[count - 1].pool == pool && held[count - 1].point <= point) {
		held[count - 1].point = point;
		return 0;
	}
	if (count == list->held_capacity) {
		size_t capacity = count ? count * 2 : 8;

		held = reallocarray(held, capacity, sizeof(*held));
		if (!held)
			return -ENOMEM;
		list->held = held;
		list->held_capacity = capacity;
	}
	held[count].pool = vgx_pool_ref(pool);
	held[count].point = point;
	list->held_count++;
	return 0;
}

void vgx_pool_list_release(struct vgx_pool_list *list, uint64_t point)
{
	size_t done = 0;

	while (done < list->held_count && list->held[done].point <= point)
		vgx_pool_del(list->held[done++].pool);
	if (!done)
		return;
	list->held_count -= done;
	memmove(list->held, list->held + done, list->held_count * sizeof(*list->held));
}

void vgx_pool_list_fini(struct vgx_pool_list *list)
{
	vgx_pool_list_drop_used(list);
	vgx_pool_list_release(list, UINT64_MAX);
	free(list->refs);
	free(list->used);
	free(list->held);
}
