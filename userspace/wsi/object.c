// SPDX-License-Identifier: MIT
#include <pthread.h>
#include <string.h>

#include "gl/winsys.h"
#include "wsi/object.h"

#define BUCKET_BITS 10

/* Guards the lists, and each object's links and published flag. */
VGL_PROCESS_LOCK(registry_lock);
static LIST_HEAD(, wsi_object) handles[1 << BUCKET_BITS], natives[1 << BUCKET_BITS];
static TAILQ_HEAD(, wsi_object) queues[] = {
	[WSI_CONTEXT] = TAILQ_HEAD_INITIALIZER(queues[WSI_CONTEXT]),
	[WSI_SURFACE] = TAILQ_HEAD_INITIALIZER(queues[WSI_SURFACE]),
};

#define for_each_in(object, table, key, link) LIST_FOREACH(object, &(table)[bucket_of(key)], link)

void wsi_object_init(struct wsi_object *object, enum wsi_kind kind,
		     void (*release)(struct wsi_object *object))
{
	*object = (struct wsi_object){ .refs = 1, .kind = kind, .release = release };
	object->generation = vgl_generation();
}

bool wsi_is_lost(const struct wsi_object *object)
{
	return object->generation != vgl_generation();
}

void *wsi_ref(void *object)
{
	struct wsi_object *base = object;

	if (base)
		atomic_fetch_add(&base->refs, 1);
	return object;
}

void wsi_unref(void *object)
{
	struct wsi_object *base = object;

	if (base && atomic_fetch_sub(&base->refs, 1) == 1)
		base->release(base);
}

void wsi_unref_variable(void *variable)
{
	void *object;

	memcpy(&object, variable, sizeof(object));
	wsi_unref(object);
}

static bool belongs(const struct wsi_object *object, enum wsi_kind kind, const void *display)
{
	return object->kind == kind && (!display || object->display == display);
}

/* Handles are addresses or X IDs. */
static size_t bucket_of(uintptr_t key)
{
	return (uint64_t)key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - BUCKET_BITS);
}

/* A lost surface does not keep a child from making its own for the window. */
static struct wsi_object *find_native(const void *display, uint32_t native, unsigned int generation)
{
	struct wsi_object *object;

	for_each_in(object, natives, native, by_native) {
		if (object->native == native && object->generation == generation &&
		    belongs(object, WSI_SURFACE, display))
			break;
	}
	return object;
}

bool wsi_publish(struct wsi_object *object, const void *display, uintptr_t handle)
{
	bool vacant;

	pthread_mutex_lock(&registry_lock);
	vacant = !find_native(display, object->native, object->generation);
	if (vacant) {
		object->display = display;
		object->handle = handle;
		object->published = true;
		wsi_ref(object);
		TAILQ_INSERT_HEAD(&queues[object->kind], object, link);
		LIST_INSERT_HEAD(&handles[bucket_of(handle)], object, by_handle);
		if (object->native)
			LIST_INSERT_HEAD(&natives[bucket_of(object->native)], object, by_native);
	}
	pthread_mutex_unlock(&registry_lock);
	return vacant;
}

void wsi_withdraw(struct wsi_object *object)
{
	bool published;

	pthread_mutex_lock(&registry_lock);
	published = object->published;
	if (published) {
		TAILQ_REMOVE(&queues[object->kind], object, link);
		LIST_REMOVE(object, by_handle);
		if (object->native)
			LIST_REMOVE(object, by_native);
	}
	object->published = false;
	pthread_mutex_unlock(&registry_lock);

	if (published)
		wsi_unref(object);
}

void *wsi_lookup(enum wsi_kind kind, const void *display, uintptr_t handle)
{
	struct wsi_object *object;

	pthread_mutex_lock(&registry_lock);
	for_each_in(object, handles, handle, by_handle) {
		if (object->handle == handle && belongs(object, kind, display))
			break;
	}
	wsi_ref(object);
	pthread_mutex_unlock(&registry_lock);
	return object;
}

void *wsi_lookup_native(const void *display, uint32_t native)
{
	unsigned int generation = vgl_generation();
	struct wsi_object *object;

	pthread_mutex_lock(&registry_lock);
	object = wsi_ref(find_native(display, native, generation));
	pthread_mutex_unlock(&registry_lock);
	return object;
}

void *wsi_lookup_in_turn(enum wsi_kind kind, const void *display)
{
	struct wsi_object *object;

	pthread_mutex_lock(&registry_lock);
	object = TAILQ_FIRST(&queues[kind]);
	while (object && !belongs(object, kind, display))
		object = TAILQ_NEXT(object, link);
	if (object) {
		TAILQ_REMOVE(&queues[kind], object, link);
		TAILQ_INSERT_TAIL(&queues[kind], object, link);
	}
	wsi_ref(object);
	pthread_mutex_unlock(&registry_lock);
	return object;
}

size_t wsi_count(enum wsi_kind kind)
{
	size_t count = 0;

	pthread_mutex_lock(&registry_lock);
	for (struct wsi_object *at = TAILQ_FIRST(&queues[kind]); at; at = TAILQ_NEXT(at, link))
		count++;
	pthread_mutex_unlock(&registry_lock);
	return count;
}

void wsi_withdraw_all(enum wsi_kind kind, const void *display)
{
	for (;;) {
		struct wsi_object *object wsi_scoped = wsi_lookup_in_turn(kind, display);

		if (!object)
			return;
		wsi_withdraw(object);
	}
}
