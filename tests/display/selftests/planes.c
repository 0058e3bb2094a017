// SPDX-License-Identifier: MIT
/* Modes, planes, damage and framebuffers, good and bad. */
#include "fixture.h"

TEST_F(display, modes)
{
	static const uint16_t sizes[][2] = { { 1, 1 }, { 333, 77 }, { 4096, 8 }, { 8, 4096 } };
	struct kms *kms = &self->kms;

	EXPECT_TRUE(shows(kms, self->first.picture));
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		uint32_t format = i % 2 ? DRM_FORMAT_ARGB8888 : DRM_FORMAT_XRGB8888;
		struct buffer buffer = buffer_new(kms, sizes[i][0], sizes[i][1], format, i);

		ASSERT_EQ(0, try_mode(kms, mode_of(sizes[i][0], sizes[i][1], 20 + 70 * i),
				      &buffer));
		EXPECT_TRUE(shows(kms, buffer.picture));
	}
}

TEST_F(display, largest_mode)
{
	struct buffer buffer = buffer_new(&self->kms, 4096, 4096, DRM_FORMAT_XRGB8888, 2);

	ASSERT_EQ(0, try_mode(&self->kms, mode_of(4096, 4096, 60), &buffer));
	EXPECT_TRUE(shows(&self->kms, buffer.picture));
}

TEST_F(display, bad_modes)
{
	drmModeModeInfo interlaced = mode_of(WIDTH, HEIGHT, 60);
	struct kms *kms = &self->kms;

	interlaced.flags = DRM_MODE_FLAG_INTERLACE;
	EXPECT_EQ(-EINVAL, try_mode(kms, interlaced, &self->second));
	EXPECT_EQ(-EINVAL, try_mode(kms, mode_of(WIDTH, HEIGHT, 0), &self->second));
	EXPECT_EQ(-EINVAL, try_mode(kms, mode_of(WIDTH, HEIGHT, 19), &self->second));
	EXPECT_EQ(-EINVAL, try_mode(kms, mode_of(WIDTH, HEIGHT, 251), &self->second));
	EXPECT_EQ(-EINVAL, try_mode(kms, mode_of(4097, HEIGHT, 60), &self->second));
	EXPECT_EQ(-ENOSPC, try_mode(kms, mode_of(WIDTH + 1, HEIGHT, 60), &self->second));
	EXPECT_TRUE(shows(kms, self->first.picture));
}

TEST_F(display, off_and_on)
{
	struct kms *kms = &self->kms;

	kms_set(kms, kms->crtc, "ACTIVE", 0);
	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_PAGE_FLIP_EVENT));
	flip_wait(kms);
	kms_place(kms, kms->primary, &self->second, 0, 0);
	ASSERT_EQ(0, kms_commit(kms, 0));
	buffer_free(kms, &self->first);
	kms_set(kms, kms->crtc, "ACTIVE", 1);
	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_PAGE_FLIP_EVENT));
	flip_wait(kms);
	EXPECT_TRUE(shows(kms, self->second.picture));
}

TEST_F(display, the_primary_plane_pans_and_moves)
{
	struct kms *kms = &self->kms;
	struct buffer large = buffer_new(kms, 500, 300, DRM_FORMAT_XRGB8888, 2);
	struct picture black = picture_new(WIDTH, HEIGHT);

	kms_set(kms, kms->primary, "FB_ID", large.fb);
	kms_set(kms, kms->primary, "SRC_X", 299 << 16);
	kms_set(kms, kms->primary, "SRC_Y", 180 << 16);
	ASSERT_EQ(0, kms_commit(kms, 0));
	EXPECT_TRUE(shows(kms, picture_part(large.picture, 299, 180, WIDTH, HEIGHT)));

	kms_place(kms, kms->primary, &self->second, -30, 40);
	ASSERT_EQ(0, kms_commit(kms, 0));
	EXPECT_TRUE(shows(kms, picture_with(black, self->second.picture, -30, 40, false)));

	kms_set(kms, kms->primary, "CRTC_W", WIDTH / 2);
	EXPECT_EQ(-ERANGE, kms_commit(kms, 0));

	kms_set(kms, kms->primary, "FB_ID", 0);
	kms_set(kms, kms->primary, "CRTC_ID", 0);
	ASSERT_EQ(0, kms_commit(kms, 0));
	EXPECT_TRUE(shows(kms, black));
}

TEST_F(display, cursor)
{
	static const int places[][2] = {
		{ 20, 10 }, { -63, -5 }, { WIDTH - 9, HEIGHT - 1 }, { WIDTH, 0 }, { 70, 30 },
	};
	struct kms *kms = &self->kms;
	struct buffer cursor = buffer_new(kms, 64, 64, DRM_FORMAT_ARGB8888, 2);
	struct picture under = self->first.picture;

	ASSERT_EQ(0, drmModeSetCursor(self->fd, kms->crtc, cursor.handle, 64, 64));
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		int x = places[i][0], y = places[i][1];

		ASSERT_EQ(0, drmModeMoveCursor(self->fd, kms->crtc, x, y));
		EXPECT_TRUE(shows(kms, picture_with(under, cursor.picture, x, y, true)));
	}

	picture_noise(cursor.picture, 3);
	ASSERT_EQ(0, drmModeSetCursor(self->fd, kms->crtc, cursor.handle, 64, 64));
	EXPECT_TRUE(shows(kms, picture_with(under, cursor.picture, 70, 30, true)));
	ASSERT_EQ(0, drmModeSetCursor(self->fd, kms->crtc, 0, 0, 0));
	EXPECT_TRUE(shows(kms, under));
}

TEST_F(display, largest_cursor)
{
	struct kms *kms = &self->kms;
	struct buffer cursor = buffer_new(kms, 256, 256, DRM_FORMAT_ARGB8888, 2);
	struct buffer too_wide = buffer_new(kms, 257, 1, DRM_FORMAT_ARGB8888, 3);

	kms_place(kms, kms->primary, &self->second, 0, 0);
	kms_place(kms, kms->cursor, &cursor, -100, 7);
	ASSERT_EQ(0, kms_commit(kms, 0));
	kms_place(kms, kms->cursor, &too_wide, 0, 0);
	EXPECT_EQ(-EINVAL, kms_commit(kms, 0));
	EXPECT_TRUE(shows(kms, picture_with(self->second.picture, cursor.picture, -100, 7, true)));
}

TEST_F(display, damage_clips)
{
	struct drm_mode_rect clips[] = { { 50, 20, 70, 50 }, { 0, 0, 9, 9 } };
	struct kms *kms = &self->kms;
	struct picture expected;
	uint32_t blob;

	kms_place(kms, kms->primary, &self->first, -10, 30);
	ASSERT_EQ(0, kms_commit(kms, 0));
	expected = picture_with(picture_new(WIDTH, HEIGHT), self->first.picture, -10, 30, false);
	EXPECT_TRUE(shows(kms, expected));

	ASSERT_EQ(0, drmModeCreatePropertyBlob(self->fd, clips, sizeof(clips), &blob));
	kms_set(kms, kms->primary, "FB_ID", self->second.fb);
	kms_set(kms, kms->primary, "FB_DAMAGE_CLIPS", blob);
	ASSERT_EQ(0, kms_commit(kms, 0));
	EXPECT_TRUE(shows(kms, picture_with(expected,
					    picture_part(self->second.picture, 50, 20, 20, 30),
					    40, 50, false)));
}

TEST_F(display, dirtyfb)
{
	struct picture before = picture_noise(picture_new(WIDTH, HEIGHT), 0);
	struct picture part = picture_part(self->first.picture, 5, 6, 100, 50);
	drmModeClip clip = { 5, 6, 105, 56 };
	struct kms *kms = &self->kms;

	EXPECT_TRUE(shows(kms, before));
	picture_noise(self->first.picture, 2);
	ASSERT_EQ(0, drmModeDirtyFB(self->fd, self->first.fb, &clip, 1));
	EXPECT_TRUE(shows(kms, picture_with(before, part, 5, 6, false)));
	ASSERT_EQ(0, drmModeDirtyFB(self->fd, self->first.fb, NULL, 0));
	EXPECT_TRUE(shows(kms, self->first.picture));
}

TEST_F(display, prime_framebuffers)
{
	int (*const exporters[])(size_t, uint8_t **) = { udmabuf_new, vgem_buffer_new };
	struct buffer buffers[4];
	struct client client;
	struct pool pool;
	uint8_t *map;

	for (unsigned int i = 0; i < 2; i++) {
		int dma_buf = exporters[i](SCREEN_BYTES, &map);

		buffers[i] = buffer_import(&self->kms, dma_buf, map);
		client_open(&client, i);
		pool = pool_new(&client, SCREEN_BYTES, 0);
		buffers[2 + i] = buffer_import(&self->kms, pool_export(&client, &pool), pool.map);
		client_close(&client);
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(buffers); i++) {
		picture_noise(buffers[i].picture, 2 + i);
		ASSERT_EQ(0, flip_start(&self->kms, &buffers[i]));
		flip_wait(&self->kms);
		EXPECT_TRUE(shows(&self->kms, buffers[i].picture));
	}
}

TEST_F(display, a_framebuffer_that_ends_with_its_pool)
{
	struct pool pool = pool_new(&self->kms.card, 30 * PAGE, 0);
	uint32_t offset = pool.size - 4UL * (251 * (HEIGHT - 1) + WIDTH);
	struct buffer buffer = {
		.picture = { WIDTH, HEIGHT, 251, (uint32_t *)(pool.map + offset) },
		.handle = pool.handle,
	};

	picture_noise(buffer.picture, 2);
	EXPECT_EQ(-EINVAL, try_framebuffer(&self->kms, &buffer, DRM_FORMAT_XRGB8888, offset + 4));
	ASSERT_EQ(0, try_framebuffer(&self->kms, &buffer, DRM_FORMAT_XRGB8888, offset));
	ASSERT_EQ(0, flip_start(&self->kms, &buffer));
	flip_wait(&self->kms);
	EXPECT_TRUE(shows(&self->kms, buffer.picture));
}

TEST_F(display, bad_framebuffers)
{
	const struct drm_mode_fb_cmd2 good = {
		.width = 64, .height = 16, .pixel_format = DRM_FORMAT_XRGB8888,
		.handles = { self->second.handle }, .pitches = { 256 },
	};
	struct pool own = pool_lock(&self->kms.card, small_pages(PAGE), PAGE, 0);
	struct drm_mode_fb_cmd2 args;

#define ADD(change) (args = good, change, xioctl(self->fd, DRM_IOCTL_MODE_ADDFB2, &args))
	EXPECT_EQ(0, ADD(args.flags = DRM_MODE_FB_MODIFIERS));
	EXPECT_EQ(-ENOENT, ADD(args.handles[0] = 999));
	EXPECT_EQ(-EINVAL, ADD(args.handles[0] = own.handle));
	EXPECT_EQ(-EINVAL, ADD(args.pixel_format = DRM_FORMAT_RGB565));
	EXPECT_EQ(-EINVAL, ADD(args.pixel_format = DRM_FORMAT_XBGR8888));
	EXPECT_EQ(-EINVAL, ADD((args.flags = DRM_MODE_FB_MODIFIERS,
				args.modifier[0] = I915_FORMAT_MOD_X_TILED)));
	EXPECT_EQ(-EINVAL, ADD(args.width = 0));
	EXPECT_EQ(-EINVAL, ADD((args.width = 1, args.pitches[0] = 4, args.height = 4097)));
	EXPECT_EQ(-EINVAL, ADD(args.pitches[0] = 252));
	EXPECT_EQ(-EINVAL, ADD(args.pitches[0] = 258));
	EXPECT_EQ(-EINVAL, ADD(args.pitches[0] = 1 << 27));
	EXPECT_EQ(-EINVAL, ADD(args.offsets[0] = 2));
	EXPECT_EQ(-EINVAL, ADD(args.offsets[0] = 0xffff0000));
#undef ADD
	EXPECT_TRUE(shows(&self->kms, self->first.picture));
}

TEST_F(display, dumb_buffers_are_pools)
{
	uint64_t used = get_param(&self->kms.card, DRM_VGX_PARAM_MEMORY_USED), size;
	struct drm_vgx_pool_info info = {};
	uint32_t pitch;

	ASSERT_EQ(0, drmModeCreateDumbBuffer(self->fd, 1001, 1000, 8, 0, &info.handle, &pitch,
					     &size));
	EXPECT_EQ(1004, pitch);
	ASSERT_EQ(0, xioctl(self->fd, DRM_IOCTL_VGX_POOL_INFO, &info));
	EXPECT_EQ(size, info.size);
	EXPECT_LE(used + 1004000, get_param(&self->kms.card, DRM_VGX_PARAM_MEMORY_USED));

	file_set(PARAMETERS "/user_memory_mb", (used + size) / MIB + 8);
	EXPECT_EQ(-ENOMEM, drmModeCreateDumbBuffer(self->fd, 4096, 4096, 32, 0, &info.handle,
						   &pitch, &size));
	EXPECT_EQ(0, flip_start(&self->kms, &self->second));
	flip_wait(&self->kms);
	EXPECT_TRUE(shows(&self->kms, self->second.picture));
}

/* DRM keeps a framebuffer whose number it could not copy out, so the file's list is asked. */
static void remove_other_framebuffers(int fd, const drmModeRes *kept)
{
	drmModeRes *now = drmModeGetResources(fd);

	for (int i = 0; i < now->count_fbs; i++) {
		bool keep = false;

		for (int n = 0; n < kept->count_fbs; n++)
			keep |= now->fbs[i] == kept->fbs[n];
		if (!keep)
			must(drmModeRmFB(fd, now->fbs[i]), "removing a framebuffer");
	}
	drmModeFreeResources(now);
}

TEST_F(display, every_allocation_of_a_framebuffer_may_fail)
{
	struct client *card = &self->kms.card;
	uint64_t used = get_param(card, DRM_VGX_PARAM_MEMORY_USED);
	drmModeRes *before = drmModeGetResources(self->fd);
	unsigned int failures = 0;

	fail_nth_setup();
	card->did_fail = true;
	for (unsigned int nth = 1; card->did_fail; nth++) {
		struct drm_mode_fb_cmd2 args = {
			.width = WIDTH, .height = HEIGHT, .pixel_format = DRM_FORMAT_XRGB8888,
			.handles = { self->second.handle }, .pitches = { 4 * WIDTH },
		};

		card->fail_nth = nth;
		failures += call(card, DRM_IOCTL_MODE_ADDFB2, &args) == -ENOMEM;
		card->fail_nth = 0;
		remove_other_framebuffers(self->fd, before);
	}
	drmModeFreeResources(before);

	EXPECT_LE(4, failures);
	EXPECT_EQ(used, get_param(card, DRM_VGX_PARAM_MEMORY_USED));
}

TEST(a_device_without_a_display_has_no_kms)
{
	int fd = must(node_open(format(PCI_DRIVER "/%s", device_address(1)), "card"), "open");
	struct drm_mode_create_dumb dumb = { .width = 8, .height = 8, .bpp = 32 };

	EXPECT_FALSE(drmIsKMS(fd));
	EXPECT_EQ(-EOPNOTSUPP, xioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
}

TEST_HARNESS_MAIN
