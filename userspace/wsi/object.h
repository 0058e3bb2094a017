/* SPDX-License-Identifier: MIT */
/*
 * The contexts and surfaces that a program holds handles to. A handle is never
 * trusted: it is looked up, which takes a reference, so another thread may
 * destroy it at any time. The registry's lock is held for no outside call.
 */
#ifndef WSI_OBJECT_H
#define WSI_OBJECT_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

enum wsi_kind {
	WSI_CONTEXT,
	WSI_SURFACE,
};

/* The first member of what it counts. */
struct wsi_object {
	TAILQ_ENTRY(wsi_object) link;

	LIST_ENTRY(wsi_object) by_handle;
	LIST_ENTRY(wsi_object) by_native;
	atomic_uint refs;
	unsigned int generation;
	bool published;
	enum wsi_kind kind;
	const void *display;	/* the API's own display, only ever compared */
	uintptr_t handle;
	uint32_t native;	/* the X window or pixmap, or zero */
	void (*release)(struct wsi_object *object);
};

/* The caller gets the first reference. */
void wsi_object_init(struct wsi_object *object, enum wsi_kind kind,
		     void (*release)(struct wsi_object *object));
/* Whether it is the parent's, in a child of fork(). It can then only be destroyed. */
bool wsi_is_lost(const struct wsi_object *object);
/* These two accept NULL. */
void *wsi_ref(void *object);
void wsi_unref(void *object);

/* Marks a local variable whose reference is dropped when it goes out of scope. */
#define wsi_scoped __attribute__((cleanup(wsi_unref_variable)))
void wsi_unref_variable(void *variable);

/* The registry takes a reference of its own. Fails if the native drawable is taken. */
bool wsi_publish(struct wsi_object *object, const void *display, uintptr_t handle);
/* Ends the handle. The object lasts while it is in use. */
void wsi_withdraw(struct wsi_object *object);
void wsi_withdraw_all(enum wsi_kind kind, const void *display);

/* These return a reference, or NULL. A NULL @display stands for any. */
void *wsi_lookup(enum wsi_kind kind, const void *display, uintptr_t handle);
void *wsi_lookup_native(const void *display, uint32_t native);
/* The object that has waited longest to be returned by this, so each has its turn. */
void *wsi_lookup_in_turn(enum wsi_kind kind, const void *display);
/* How many are published, on all displays. */
size_t wsi_count(enum wsi_kind kind);

#endif
