/* SPDX-License-Identifier: MIT */
/*
 * Device memory for textures, lists and static arrays, which several command
 * streams may use. A piece may be freed or moved only when no packet that names
 * it is left to run, and only a stream's own thread may touch the stream.
 *
 * So each user divides its work into numbered sessions. It stamps a piece with
 * the current number whenever it takes the address, and forgets all addresses
 * when the session ends. The device then writes the number to a word that any
 * thread can read. A user that is idle thus holds only what its last packets name.
 *
 * The caller locks the heap around all of this but a user's own session.
 */
#ifndef VGL_DEVICE_HEAP_H
#define VGL_DEVICE_HEAP_H

#include <stdatomic.h>

#include "device/slabs.h"

struct vgl_user {
	atomic_uint_least64_t session;
	bool busy;			/* the session has stamped a piece */
	const uint32_t *finished;	/* the word. NULL: the user has left */
	uint64_t collected;		/* the last session that was seen to be finished */
	struct vgl_piece *retired;	/* waiting for this user */
	uint64_t retired_bytes;
	struct vgl_user *next;
};

struct vgl_stamp {
	struct vgl_user *user;		/* may be NULL */
	uint64_t session;
	struct vgl_stamp *other;	/* an earlier user's */
};

struct vgl_piece {
	struct vgl_slot slot;
	struct vgl_stamp stamp;
	struct vgl_piece *next;		/* when it is retired */
	bool movable;			/* its owner looks up the address in each session */
	bool lost_stamp;		/* for want of memory; it is in use for good */
};

struct vgl_heap {
	struct vgl_slabs slabs;
	struct vgl_user *users;
	uint32_t failures;		/* to compact it, in a row */
	uint32_t patience;		/* calls to skip before the next try */
};

/* NULL on failure. It sets @finished, which the user's sessions are to be written to. */
struct vgl_user *vgl_heap_join(struct vgl_heap *heap, uint32_t *finished);
/* The user's work is all done. */
void vgl_heap_leave(struct vgl_heap *heap, struct vgl_user *user);
/* Every piece is retired, and every user has left. */
void vgl_heap_fini(struct vgl_heap *heap);

/* NULL on failure. */
struct vgl_piece *vgl_piece_new(struct vgl_heap *heap, struct vgl_shape shape, bool *zeroed);
/* Frees a piece as soon as its users are done with it. NULL is allowed. */
void vgl_piece_retire(struct vgl_heap *heap, struct vgl_piece *piece);
void vgl_piece_change_user(struct vgl_piece *piece, struct vgl_user *user);

/* The address, which holds until the user's session ends. */
static inline uint64_t vgl_piece_use(struct vgl_piece *piece, struct vgl_user *user)
{
	if (unlikely(piece->stamp.user != user))
		vgl_piece_change_user(piece, user);
	piece->stamp.session = atomic_load_explicit(&user->session, memory_order_relaxed);
	user->busy = true;
	return piece->slot.address;
}

/* Frees the retired pieces whose users have finished with them. */
void vgl_heap_collect(struct vgl_heap *heap);
/* Whether the gaps between the pieces call for vgl_heap_compact() now. */
bool vgl_heap_wants_compacting(struct vgl_heap *heap);
void vgl_heap_compact(struct vgl_heap *heap);

#endif
