// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "device/heap.h"

/* The gaps may amount to half of what is in use, and this much. */
#define ALLOWED_GAPS	((uint64_t)4 * 1024 * 1024)
#define MAX_FAILURES	10

static uint64_t finished_session(const struct vgl_user *user)
{
	/* In this order, so that the word cannot be ahead of the session. */
	uint32_t word = user->finished ? __atomic_load_n(user->finished, __ATOMIC_ACQUIRE) : 0;
	uint64_t session = atomic_load(&user->session);

	return user->finished ? session - (uint32_t)(session - word) : session;
}

static bool is_finished(const struct vgl_stamp *stamp)
{
	return !stamp->user || stamp->session <= finished_session(stamp->user);
}

/* Drops the stamps of @replaced and of finished sessions, apart from the piece's own. */
static void prune_others(struct vgl_piece *piece, const struct vgl_user *replaced)
{
	for (struct vgl_stamp **link = &piece->stamp.other; *link;) {
		struct vgl_stamp *stamp = *link;

		if (stamp->user == replaced || is_finished(stamp)) {
			*link = stamp->other;
			free(stamp);
		} else {
			link = &stamp->other;
		}
	}
}

/* A user who may still need the piece, or NULL. */
static struct vgl_user *unfinished_user(struct vgl_piece *piece)
{
	prune_others(piece, NULL);
	if (!is_finished(&piece->stamp))
		return piece->stamp.user;
	return piece->stamp.other ? piece->stamp.other->user : NULL;
}

void vgl_piece_change_user(struct vgl_piece *piece, struct vgl_user *user)
{
	prune_others(piece, user);
	if (!is_finished(&piece->stamp)) {
		struct vgl_stamp *earlier = malloc(sizeof(*earlier));

		if (earlier) {
			*earlier = piece->stamp;
			piece->stamp.other = earlier;
		}
		piece->lost_stamp |= !earlier;
	}
	piece->stamp.user = user;
}

struct vgl_piece *vgl_piece_new(struct vgl_heap *heap, struct vgl_shape shape, bool *zeroed)
{
	struct vgl_piece *piece = malloc(sizeof(*piece));

	if (!piece)
		return NULL;
	*piece = (struct vgl_piece){};
	if (vgl_slot_take(&heap->slabs, shape, &piece->slot, zeroed))
		return piece;
	free(piece);
	return NULL;
}

void vgl_piece_retire(struct vgl_heap *heap, struct vgl_piece *piece)
{
	struct vgl_user *user;

	if (!piece || piece->lost_stamp)
		return;
	user = unfinished_user(piece);
	if (user) {
		piece->movable = false;
		piece->next = user->retired;
		user->retired = piece;
		user->retired_bytes += vgl_slot_bytes(&piece->slot);
		return;
	}
	vgl_slot_free(&heap->slabs, &piece->slot);
	free(piece);
}

void vgl_heap_collect(struct vgl_heap *heap)
{
	for (struct vgl_user *user = heap->users; user; user = user->next) {
		struct vgl_piece *piece = user->retired;
		uint64_t finished = piece ? finished_session(user) : user->collected;

		if (finished == user->collected)
			continue;
		user->collected = finished;
		user->retired = NULL;
		user->retired_bytes = 0;
		for (struct vgl_piece *next; piece; piece = next) {
			next = piece->next;
			vgl_piece_retire(heap, piece);
		}
	}
}

static bool is_wasteful(const struct vgl_heap *heap)
{
	return heap->slabs.free_bytes > heap->slabs.used_bytes / 2 + ALLOWED_GAPS;
}

bool vgl_heap_wants_compacting(struct vgl_heap *heap)
{
	if (!is_wasteful(heap))
		return false;
	if (!heap->patience)
		return true;
	heap->patience--;
	return false;
}

static bool may_move(struct vgl_slot *slot)
{
	struct vgl_piece *piece = (struct vgl_piece *)slot;

	return piece->movable && !piece->lost_stamp && !unfinished_user(piece);
}

void vgl_heap_compact(struct vgl_heap *heap)
{
	vgl_slabs_compact(&heap->slabs, may_move);
	/* Pieces that another thread is using stay, so trying again at once would be in vain. */
	heap->failures = is_wasteful(heap) ? MIN(heap->failures + 1, MAX_FAILURES) : 0;
	heap->patience = BIT(heap->failures) - 1;
}

/* Stamps outlive their user, so its structure stays, and serves the next to join. */
struct vgl_user *vgl_heap_join(struct vgl_heap *heap, uint32_t *finished)
{
	struct vgl_user *user = heap->users;

	while (user && user->finished)
		user = user->next;
	if (!user) {
		user = calloc(1, sizeof(*user));
		if (!user)
			return NULL;
		user->next = heap->users;
		heap->users = user;
	}
	*finished = atomic_fetch_add(&user->session, 1);
	user->finished = finished;
	user->busy = false;
	return user;
}

void vgl_heap_leave(struct vgl_heap *heap, struct vgl_user *user)
{
	user->finished = NULL;
	vgl_heap_collect(heap);
}

void vgl_heap_fini(struct vgl_heap *heap)
{
	vgl_slabs_trim(&heap->slabs);
	for (struct vgl_user *user = heap->users, *next; user; user = next) {
		next = user->next;
		free(user);
	}
}
