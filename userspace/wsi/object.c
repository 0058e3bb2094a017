// SPDX-License-Identifier: MIT
#include <pthread.h>
#include <string.h>

#include "wsi/object.h"

/* Guards the list, and each object's link and published flag. */
static pthread_mutex_t registry_lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, wsi_object) registry;

#define for_each_object(object) LIST_FOREACH(object, &registry, link)

void wsi_object_init(struct wsi_object *object, enum wsi_kind kind,
		     void (*release)(struct wsi_object *object))
{
	*object = (struct wsi_object){ .refs = 1, .kind = kind, .release = release };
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

static struct wsi_object *find_native(const void *display, uint32_t native)
{
	struct wsi_object *object;

	for_each_object(object) {
		if (native && object->native == native && belongs(object, WSI_SURFACE, display))
			break;
	}
	return object;
}

bool wsi_publish(struct wsi_object *object, const void *display, uintptr_t handle)
{
	bool vacant;

	pthread_mutex_lock(&registry_lock);
	vacant = !find_native(display, object->native);
	if (vacant) {
		object->display = display;
		object->handle = handle;
		object->published = true;
		wsi_ref(object);
		LIST_INSERT_HEAD(&registry, object, link);
	}
	pthread_mutex_unlock(&registry_lock);
	return vacant;
}

void wsi_withdraw(struct wsi_object *object)
{
	bool published;

	pthread_mutex_lock(&registry_lock);
	published = object->published;
	if (published)
		LIST_REMOVE(object, link);
	object->published = false;
	pthread_mutex_unlock(&registry_lock);

	if (published)
		wsi_unref(object);
}

void *wsi_lookup(enum wsi_kind kind, const void *display, uintptr_t handle)
{
	struct wsi_object *object;

	pthread_mutex_lock(&registry_lock);
	for_each_object(object) {
		if (object->handle == handle && belongs(object, kind, display))
			break;
	}
	wsi_ref(object);
	pthread_mutex_unlock(&registry_lock);
	return object;
}

void *wsi_lookup_native(const void *display, uint32_t native)
{
	struct wsi_object *object;

	pthread_mutex_lock(&registry_lock);
	object = wsi_ref(find_native(display, native));
	pthread_mutex_unlock(&registry_lock);
	return object;
}

void *wsi_lookup_next(enum wsi_kind kind, const void *display, uintptr_t handle)
{
	struct wsi_object *object, *next = NULL;

	pthread_mutex_lock(&registry_lock);
	for_each_object(object) {
		if (belongs(object, kind, display) && object->handle > handle &&
		    (!next || object->handle < next->handle))
			next = object;
	}
	wsi_ref(next);
	pthread_mutex_unlock(&registry_lock);
	return next;
}

void wsi_withdraw_all(enum wsi_kind kind, const void *display)
{
	for (;;) {
		struct wsi_object *object wsi_scoped = wsi_lookup_next(kind, display, 0);

		if (!object)
			return;
		wsi_withdraw(object);
	}
}
