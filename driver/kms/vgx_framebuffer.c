// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Framebuffers
 *
 * Each has page tables of its own, made along with it. So a flip allocates
 * nothing, and the display does not depend on any client's address space.
 */

#include <linux/pagemap.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "vgx_client.h"
#include "vgx_drv.h"
#include "vgx_framebuffer.h"
#include "vgx_kms.h"
#include "vgx_limits.h"
#include "vgx_output.h"
#include "vgx_pool.h"

/* drm_gem_shmem_dumb_create() would make an object that is not set up as a pool. */
int vgx_dumb_create(struct drm_file *file, struct drm_device *drm,
		    struct drm_mode_create_dumb *args)
{
	/*
	 * DRM has made sure that a row, and the whole, have a size of 32 bits. The
	 * device can draw to rows that are a multiple of four pixels.
	 */
	u64 pitch = ALIGN((u64)args->width, 4) * DIV_ROUND_UP(args->bpp, 8);
	struct drm_vgx_pool_create create = { .size = pitch * args->height };
	int ret;

	if (!drm_core_check_feature(drm, DRIVER_MODESET))
		return -EOPNOTSUPP;

	ret = vgx_ioctl_pool_create(drm, &create, file);
	if (ret)
		return ret;

	args->handle = create.handle;
	args->pitch = pitch;
	args->size = create.size;
	return 0;
}

static void vgx_framebuffer_unmap(struct vgx_framebuffer *fb)
{
	vgx_pgtable_fini(&fb->pgtable);
	vgx_account_put(fb->account);
}

/*
 * When a process maps the console, the deferred I/O of Linux 6.12 makes its pages
 * belong to /dev/fb0. It does not give them back, and that inode goes first.
 */
static void vgx_console_reclaim_pages(struct drm_gem_object *obj)
{
	struct page **pages = to_vgx_pool(obj)->shmem.pages;
	pgoff_t i;

	for (i = 0; i < obj->size >> PAGE_SHIFT; i++) {
		struct folio *folio = page_folio(pages[i]);

		if (folio->mapping != obj->filp->f_mapping) {
			folio_lock(folio);
			folio->mapping = obj->filp->f_mapping;
			folio->index = i;
			folio_unlock(folio);
		}
	}
}

static void vgx_framebuffer_destroy(struct drm_framebuffer *base)
{
	if (to_vgx_framebuffer(base)->is_console)
		vgx_console_reclaim_pages(base->obj[0]);
	vgx_framebuffer_unmap(to_vgx_framebuffer(base));
	drm_gem_fb_destroy(base);
}

static const struct drm_framebuffer_funcs vgx_framebuffer_funcs = {
	.destroy = vgx_framebuffer_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = vgx_damage_report,
};

static int vgx_framebuffer_map(struct vgx_framebuffer *fb, struct vgx_client *client,
			       struct vgx_pool *pool, u64 size)
{
	int idx, ret;

	ret = vgx_pgtable_init(&fb->pgtable, &client->vgx->dma, client->account);
	if (ret)
		return ret;

	fb->account = vgx_account_get(client->account);
	ret = -ENODEV;
	if (drm_dev_enter(&client->vgx->drm, &idx)) {
		ret = vgx_pgtable_map(&fb->pgtable, 0, PAGE_ALIGN(size), pool->sgt, false);
		drm_dev_exit(idx);
	}
	if (ret)
		vgx_framebuffer_unmap(fb);
	return ret;
}

/* Returns why the display cannot show this, or NULL. @size is where the last pixel ends. */
static const char *vgx_framebuffer_check(struct drm_device *drm, struct vgx_pool *pool,
					 const struct drm_mode_fb_cmd2 *args, u64 size)
{
	if (!drm_any_plane_has_format(drm, args->pixel_format, args->modifier[0]))
		return "no plane has that format and modifier";
	if (!IS_ALIGNED(args->pitches[0] | args->offsets[0], sizeof(u32)))
		return "the pitch or the offset is not a multiple of 4";
	if (size > vgx_pool_obj(pool)->size)
		return "the pool is too small";
	/* A framebuffer can stay on the screen after its process has gone. */
	if (pool->flags & DRM_VGX_POOL_USER)
		return "the pool is a caller's own pages";
	return NULL;
}

struct drm_framebuffer *vgx_framebuffer_create(struct drm_device *drm, struct drm_file *file,
					       const struct drm_format_info *info,
					       const struct drm_mode_fb_cmd2 *args)
{
	u64 size = args->offsets[0] + (u64)args->pitches[0] * (args->height - 1) +
		   drm_format_info_min_pitch(info, 0, args->width);
	struct vgx_client *client = file->driver_priv;
	struct vgx_framebuffer *fb;
	struct drm_gem_object *obj;
	const char *problem;
	int ret;

	obj = drm_gem_object_lookup(file, args->handles[0]);
	if (!obj)
		return ERR_PTR(-ENOENT);

	problem = vgx_framebuffer_check(drm, to_vgx_pool(obj), args, size);
	if (problem) {
		drm_dbg_kms(drm, "bad framebuffer: %s\n", problem);
		ret = -EINVAL;
		goto err_put;
	}

	fb = kzalloc(sizeof(*fb), GFP_KERNEL_ACCOUNT);
	if (!fb) {
		ret = -ENOMEM;
		goto err_put;
	}

	ret = vgx_framebuffer_map(fb, client, to_vgx_pool(obj), size);
	if (ret)
		goto err_free;

	drm_helper_mode_fill_fb_struct(drm, &fb->base, info, args);
	fb->base.obj[0] = obj;
	fb->is_console = !client->holds_module;
	ret = drm_framebuffer_init(drm, &fb->base, &vgx_framebuffer_funcs);
	if (ret)
		goto err_unmap;

	return &fb->base;

err_unmap:
	vgx_framebuffer_unmap(fb);
err_free:
	kfree(fb);
err_put:
	drm_gem_object_put(obj);
	return ERR_PTR(ret);
}
