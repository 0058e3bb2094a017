// SPDX-License-Identifier: MIT
/*
 * The kernel frees a file's handles when its last user closes it, and knows
 * nothing of who made them. So each process takes a seat, and marks its handles
 * with it in shared memory. A seat is a record lock on one byte of that memory:
 * fork() does not copy it, and exit, exec and SIGKILL all give it up. Seat 0 is
 * the owner's, which opened the device.
 */
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xf86drm.h>

#include "ledger.h"
#include "vgx_drm.h"

#define SEATS		64
#define OWNER		0
#define SEAT(seat)	(UINT64_C(1) << (seat))
/* Handles count up from 1. Only the pages of the table that are used take memory. */
#define HANDLES		(1 << 18)

/* The parent of a daemon is on its way out, and does not sleep for long. */
#define POLL_US		2000
#define MAX_POLLS	500
#define MAX_POLLS_ASLEEP 25

struct vgx_ledger_pages {
	atomic_uint_least64_t changes;	/* jobs and closed handles of the owner */
	atomic_uint_least64_t joined;	/* seats that may hold handles */
	atomic_uint end;		/* above every handle that was marked */
	atomic_uint_least64_t holders[HANDLES][VGX_HANDLE_KINDS];
};

static struct flock seat_lock(unsigned int seat, short type)
{
	return (struct flock) { .l_type = type, .l_whence = SEEK_SET, .l_start = seat, .l_len = 1 };
}

static bool lock_seat(const struct vgx_ledger *ledger, unsigned int seat, short type)
{
	struct flock lock = seat_lock(seat, type);

	return !fcntl(ledger->fd, F_SETLK, &lock);
}

bool vgx_ledger_open(struct vgx_ledger *ledger)
{
	void *pages = MAP_FAILED;
	struct stat status;

	ledger->fd = memfd_create("vgx-ledger", MFD_CLOEXEC);
	if (ledger->fd < 0)
		return false;
	if (!ftruncate(ledger->fd, sizeof(*ledger->pages)) && !fstat(ledger->fd, &status) &&
	    lock_seat(ledger, OWNER, F_WRLCK))
		pages = mmap(NULL, sizeof(*ledger->pages), PROT_READ | PROT_WRITE, MAP_SHARED,
			     ledger->fd, 0);
	if (pages == MAP_FAILED) {
		close(ledger->fd);
		return false;
	}
	ledger->inode = status.st_ino;
	ledger->seats = SEAT(OWNER);
	ledger->pages = pages;
	return true;
}

bool vgx_ledger_is_intact(const struct vgx_ledger *ledger)
{
	struct stat status;

	return !ledger->pages || (!fstat(ledger->fd, &status) && status.st_ino == ledger->inode &&
				  status.st_size == sizeof(*ledger->pages));
}

void vgx_ledger_close(struct vgx_ledger *ledger)
{
	if (!ledger->pages)
		return;
	if (vgx_ledger_is_intact(ledger))
		close(ledger->fd);
	munmap(ledger->pages, sizeof(*ledger->pages));
	*ledger = (struct vgx_ledger) { 0 };
}

static void close_handle(int device_fd, enum vgx_handle_kind kind, uint32_t handle)
{
	struct drm_vgx_ctx_destroy context = { .id = handle };

	if (kind == VGX_HANDLE_CONTEXT)
		drmIoctl(device_fd, DRM_IOCTL_VGX_CTX_DESTROY, &context);
	else if (kind == VGX_HANDLE_SYNCOBJ)
		drmSyncobjDestroy(device_fd, handle);
	else
		drmCloseBufferHandle(device_fd, handle);
}

/* Takes the marks of @seats off every handle. Unless @device_fd is -1, it closes the unmarked. */
static void strike(struct vgx_ledger_pages *pages, uint64_t seats, int device_fd)
{
	for (int kind = 0; kind < VGX_HANDLE_KINDS; kind++) {
		for (uint32_t handle = 0; handle < pages->end; handle++) {
			atomic_uint_least64_t *holders = &pages->holders[handle][kind];

			if (*holders & seats && !(atomic_fetch_and(holders, ~seats) & ~seats) &&
			    device_fd >= 0)
				close_handle(device_fd, kind, handle);
		}
	}
}

void vgx_ledger_before_fork(struct vgx_ledger *ledger)
{
	if (ledger->seats & SEAT(OWNER))
		ledger->changes = ledger->pages->changes;
	/* The child may use our pools after our end, so they must not go with us. */
	else if (ledger->seats)
		strike(ledger->pages, ledger->seats, -1);
}

void vgx_ledger_in_child(struct vgx_ledger *ledger)
{
	ledger->seats = 0;
	ledger->waited = false;
}

void vgx_ledger_join(struct vgx_ledger *ledger, int device_fd)
{
	for (unsigned int seat = OWNER + 1; ledger->pages && seat < SEATS; seat++) {
		if (!lock_seat(ledger, seat, F_WRLCK))
			continue;
		if (atomic_fetch_or(&ledger->pages->joined, SEAT(seat)) & SEAT(seat))
			strike(ledger->pages, SEAT(seat), device_fd);
		ledger->seats |= SEAT(seat);
		return;
	}
}

void vgx_ledger_reap(struct vgx_ledger *ledger, int device_fd)
{
	struct vgx_ledger_pages *pages = ledger->pages;

	for (uint64_t others = pages ? pages->joined & ~ledger->seats : 0; others;
	     others &= others - 1) {
		unsigned int seat = (unsigned int)__builtin_ctzll(others);

		if (!lock_seat(ledger, seat, F_WRLCK))
			continue;
		strike(pages, SEAT(seat), device_fd);
		atomic_fetch_and(&pages->joined, ~SEAT(seat));
		lock_seat(ledger, seat, F_UNLCK);
	}
}

static bool owner_sleeps(const struct vgx_ledger *ledger)
{
	struct flock lock = seat_lock(OWNER, F_WRLCK);
	char text[128];
	const char *state;
	ssize_t length;
	int fd;

	if (fcntl(ledger->fd, F_GETLK, &lock) || lock.l_type == F_UNLCK)
		return false;
	snprintf(text, sizeof(text), "/proc/%d/stat", lock.l_pid);
	fd = open(text, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return true;
	length = read(fd, text, sizeof(text) - 1);
	close(fd);
	text[length > 0 ? length : 0] = '\0';
	state = strrchr(text, ')');
	return !state || !strncmp(state, ") S", 3);
}

bool vgx_ledger_succeed(struct vgx_ledger *ledger)
{
	unsigned int polls = ledger->waited ? MAX_POLLS : 0, asleep = 0;

	if (!ledger->pages)
		return false;
	ledger->waited = true;
	while (!lock_seat(ledger, OWNER, F_WRLCK)) {
		if (ledger->pages->changes != ledger->changes || ++polls > MAX_POLLS)
			return false;
		asleep = owner_sleeps(ledger) ? asleep + 1 : 0;
		if (asleep > MAX_POLLS_ASLEEP)
			return false;
		usleep(POLL_US);
	}
	if (ledger->pages->changes != ledger->changes) {
		lock_seat(ledger, OWNER, F_UNLCK);
		return false;
	}
	ledger->seats |= SEAT(OWNER);
	return true;
}

void vgx_ledger_note_change(struct vgx_ledger *ledger)
{
	if (ledger->pages && ledger->seats & SEAT(OWNER))
		atomic_fetch_add(&ledger->pages->changes, 1);
}

void vgx_ledger_hold(struct vgx_ledger *ledger, enum vgx_handle_kind kind, uint32_t handle)
{
	struct vgx_ledger_pages *pages = ledger->pages;
	unsigned int end;

	if (!pages || handle >= HANDLES)
		return;
	end = pages->end;
	while (end <= handle && !atomic_compare_exchange_weak(&pages->end, &end, handle + 1))
		;
	atomic_fetch_or(&pages->holders[handle][kind], ledger->seats);
}

void vgx_ledger_release(struct vgx_ledger *ledger, int device_fd, enum vgx_handle_kind kind,
			uint32_t handle)
{
	struct vgx_ledger_pages *pages = ledger->pages;

	vgx_ledger_note_change(ledger);
	if (!pages || handle >= HANDLES ||
	    !(atomic_fetch_and(&pages->holders[handle][kind], ~ledger->seats) & ~ledger->seats))
		close_handle(device_fd, kind, handle);
}
