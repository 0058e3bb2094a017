// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libdrm_vgx.h"
#include "choice/choice.h"
#include "wsi/context.h"

/* Each thread's context. A thread that ends lets go of it. */
static pthread_key_t current_key;

/*
 * glvnd may ask as early as libGL's constructor, before a program forks or
 * closes its descriptors, so the device is not kept open.
 */
bool wsi_serves_program(void)
{
	struct vgx_device *device;
	int ret = choice_is_native() ? vgx_device_new(NULL, &device) : -ENODEV;

	if (!ret)
		vgx_device_del(device);
	else if (ret != -ENODEV)
		fprintf(stderr, "vgx: cannot open the device: %s\n", strerror(-ret));
	return !ret;
}

static void release(struct wsi_object *object)
{
	struct wsi_context *context = (struct wsi_context *)object;

	if (!wsi_is_lost(object))
		vgl_context_del(context->gl);
	free(context);
}

int wsi_context_new(const void *display, const struct wsi_config *config,
		    struct wsi_context *share, struct wsi_context **result)
{
	struct wsi_context *context;
	int ret;

	if (share && wsi_is_lost(&share->base))
		return -EOWNERDEAD;
	context = calloc(1, sizeof(*context));
	if (!context)
		return -ENOMEM;

	ret = vgl_context_new(share ? share->gl : NULL, &context->gl);
	if (ret) {
		free(context);
		return ret;
	}

	wsi_object_init(&context->base, WSI_CONTEXT, release);
	context->config = *config;
	wsi_publish(&context->base, display, (uintptr_t)context);
	*result = context;
	return 0;
}

int wsi_context_copy(struct wsi_context *dst, struct wsi_context *src, uint32_t attrib_mask)
{
	int ret;

	if (wsi_is_lost(&dst->base) || wsi_is_lost(&src->base))
		return -EOWNERDEAD;
	if (atomic_exchange(&dst->claimed, true))
		return -EBUSY;
	ret = vgl_context_copy(dst->gl, src->gl, attrib_mask);
	atomic_store(&dst->claimed, false);
	return ret;
}

struct wsi_context *wsi_current(void)
{
	struct wsi_context *context = pthread_getspecific(current_key);

	return context && !wsi_is_lost(&context->base) ? context : NULL;
}

/* Passes @surface from one holder to another. It does nothing if a third has it. */
static bool pass(struct wsi_surface *surface, const void *from, const void *to)
{
	return !surface || atomic_compare_exchange_strong(&surface->holder, &from, to);
}

static bool hold(struct wsi_surface *surface, const void *old, const void *context)
{
	return pass(surface, NULL, context) || pass(surface, old, context) ||
	       pass(surface, context, context);
}

static bool hold_both(struct wsi_surface *draw, struct wsi_surface *read,
		      const struct wsi_context *old, const struct wsi_context *context)
{
	if (!hold(draw, old, context))
		return false;
	if (hold(read, old, context))
		return true;

	pass(draw, context, old && (draw == old->draw || draw == old->read) ? old : NULL);
	return false;
}

static void switch_context(struct wsi_context *old, struct wsi_context *context,
			   struct wsi_surface *draw, struct wsi_surface *read)
{
	struct wsi_surface *previous[] = { old ? old->draw : NULL, old ? old->read : NULL };

	vgl_make_current(context ? context->gl : NULL, draw ? draw->drawable : NULL,
			 read ? read->drawable : NULL);
	pthread_setspecific(current_key, wsi_ref(context));

	if (old) {
		old->draw = NULL;
		old->read = NULL;
		old->color_buffers = 0;
	}
	if (context) {
		context->draw = wsi_ref(draw);
		context->read = wsi_ref(read);
		context->color_buffers = draw ? 1 + draw->config.visual.double_buffer : 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(previous); i++) {
		if (previous[i] != draw && previous[i] != read)
			pass(previous[i], old, NULL);
		wsi_unref(previous[i]);
	}
	if (old && old != context)
		atomic_store(&old->claimed, false);
	wsi_unref(old);
}

int wsi_make_current(struct wsi_context *context, struct wsi_surface *draw,
		     struct wsi_surface *read, bool exclusive)
{
	struct wsi_context *old = pthread_getspecific(current_key);
	bool claim = context && context != old;

	if (!context && !old)
		return 0;
	if (claim && atomic_exchange(&context->claimed, true))
		return -EBUSY;

	if (exclusive && !hold_both(draw, read, old, context)) {
		if (claim)
			atomic_store(&context->claimed, false);
		return -EBUSY;
	}

	switch_context(old, context, draw, read);
	return 0;
}

static void thread_ended(void *context)
{
	switch_context(context, NULL, NULL, NULL);
}

static __attribute__((constructor)) void create_key(void)
{
	pthread_key_create(&current_key, thread_ended);
}

static void call_gl(const char *name)
{
	if (wsi_current())
		((void (*)(void))vgl_get_proc_address(name))();
}

void wsi_flush(void)
{
	call_gl("glFlush");
}

void wsi_finish(void)
{
	struct wsi_context *context = wsi_current();

	call_gl("glFinish");
	if (context && context->draw)
		wsi_surface_sync(context->draw);
}
