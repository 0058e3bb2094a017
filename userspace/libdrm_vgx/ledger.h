/* SPDX-License-Identifier: MIT */
/*
 * What the processes that fork() has given one open device know of each other.
 * A device gets its ledger at the first fork, and until then each function
 * here does what a lone process needs.
 */
#ifndef LIBDRM_VGX_LEDGER_H
#define LIBDRM_VGX_LEDGER_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

enum vgx_handle_kind {
	VGX_HANDLE_CONTEXT,
	VGX_HANDLE_SYNCOBJ,
	VGX_HANDLE_POOL,
	VGX_HANDLE_KINDS
};

/* Under the device's lock, but for vgx_ledger_note_change(). */
struct vgx_ledger {
	struct vgx_ledger_pages *_Atomic pages;
	int fd;
	ino_t inode;
	atomic_uint_least64_t seats;	/* this process's, as bits */
	uint64_t changes;		/* the owner's count when it forked */
	bool waited;			/* for the owner to end */
};

/* The caller is the owner. Returns whether there is a ledger now. */
bool vgx_ledger_open(struct vgx_ledger *ledger);
void vgx_ledger_close(struct vgx_ledger *ledger);
/* False if the program has closed our descriptors, whose numbers may be others' by now. */
bool vgx_ledger_is_intact(const struct vgx_ledger *ledger);

void vgx_ledger_before_fork(struct vgx_ledger *ledger);
void vgx_ledger_in_child(struct vgx_ledger *ledger);

/* Takes a seat, so that what this process holds in @device_fd is freed after its end. */
void vgx_ledger_join(struct vgx_ledger *ledger, int device_fd);
/* Frees what ended processes held. */
void vgx_ledger_reap(struct vgx_ledger *ledger, int device_fd);
/* Takes the owner's seat, if the owner has ended with no change since the fork. */
bool vgx_ledger_succeed(struct vgx_ledger *ledger);
/* A job is being submitted. */
void vgx_ledger_note_change(struct vgx_ledger *ledger);

void vgx_ledger_hold(struct vgx_ledger *ledger, enum vgx_handle_kind kind, uint32_t handle);
/* Closes the handle, unless another process holds it too. */
void vgx_ledger_release(struct vgx_ledger *ledger, int device_fd, enum vgx_handle_kind kind,
			uint32_t handle);

#endif
