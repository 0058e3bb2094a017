// SPDX-License-Identifier: MIT
/* Flips, their events and their fences, beside clients that misbehave. */
#include "fixture.h"

#define PERIOD_US	(1e6 / 60)

/* Each is on the screen in the frame that its event names, and none shares a frame. */
static void check_flips(struct __test_metadata *_metadata, FIXTURE_DATA(display) * self)
{
	const struct buffer *buffers[] = { &self->second, &self->first };
	const uint32_t crcs[] = {
		picture_crc(buffers[0]->picture), picture_crc(buffers[1]->picture),
	};
	uint32_t sequence = vblank_count(&self->kms);
	int crc = crc_open();

	for (int i = 0; i < 10; i++) {
		struct flip flip;

		ASSERT_EQ(0, flip_start(&self->kms, buffers[i % 2]));
		flip = flip_wait(&self->kms);
		EXPECT_GT(flip.sequence, sequence);
		EXPECT_EQ(crcs[i % 2], crc_read(crc, flip.sequence));
		sequence = flip.sequence;
	}
	close(crc);
}

static int dirty(int fd, uint32_t fb, unsigned short side)
{
	drmModeClip clip = { 0, 0, side, side };

	return drmModeDirtyFB(fd, fb, &clip, 1);
}

TEST_F(display, flips)
{
	check_flips(_metadata, self);
}

/* However late the guest hears of a frame, its time is that of the device's clock. */
TEST_F(display, timestamps_follow_the_rate)
{
	struct flip last = {};
	int exact = 0;

	for (int i = 0; i < 30; i++) {
		struct flip flip;
		double error;

		ASSERT_EQ(0, flip_start(&self->kms, i % 2 ? &self->first : &self->second));
		flip = flip_wait(&self->kms);
		error = (double)(flip.time_us - last.time_us) -
			(flip.sequence - last.sequence) * PERIOD_US;
		exact += error > -500 && error < 500;
		last = flip;
		usleep(i * 1000);
	}
	EXPECT_LE(15, exact);
}

/* If each waited for a vertical blank, no two could ever end within one frame. */
TEST_F(display, damage_and_async_flips_do_not_wait)
{
	uint32_t flags = DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_PAGE_FLIP_ASYNC;
	struct kms *kms = &self->kms;
	bool damage = false, flip = false;

	ASSERT_EQ(0, try_mode(kms, mode_of(WIDTH, HEIGHT, 20), &self->first));
	for (int i = 0; i < 200 && !damage; i++) {
		uint64_t before = vblank_count(kms);

		ASSERT_EQ(0, dirty(self->fd, self->first.fb, 9));
		damage = vblank_count(kms) == before;
	}
	for (int i = 0; i < 200 && !flip; i++) {
		uint64_t before = vblank_count(kms);

		ASSERT_EQ(0, drmModePageFlip(self->fd, kms->crtc, self->second.fb, flags, NULL));
		flip = flip_wait(kms).sequence == before;
	}
	EXPECT_TRUE(damage);
	EXPECT_TRUE(flip);
	EXPECT_TRUE(shows(kms, self->second.picture));
}

static uint64_t display_interrupts(void)
{
	const char *path = find_path("/proc/irq/*/vgx-display", 0);
	const char *counts = file_text(format("/sys/kernel/irq/%lu/per_cpu_count",
					      strtoul(path + strlen("/proc/irq/"), NULL, 10)));
	uint64_t sum = 0;

	for (char *end; *counts; counts = end + 1)
		sum += strtoull(counts, &end, 10);
	return sum;
}

/* It takes one more interrupt to find that nobody waits for it. */
TEST_F(display, an_idle_display_does_not_interrupt)
{
	uint64_t before;

	ASSERT_EQ(0, flip_start(&self->kms, &self->second));
	flip_wait(&self->kms);
	before = display_interrupts();
	usleep(300000);
	EXPECT_LT(0, before);
	EXPECT_GE(before + 2, display_interrupts());
}

TEST_F(display, explicit_fences)
{
	struct gate gate = gate_new();
	struct kms *kms = &self->kms;
	int out = -1;

	kms_set(kms, kms->primary, "FB_ID", self->second.fb);
	kms_set(kms, kms->primary, "IN_FENCE_FD", gate.fence);
	kms_set(kms, kms->crtc, "OUT_FENCE_PTR", (uintptr_t)&out);
	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));

	EXPECT_TRUE(flip_is_held(kms));
	EXPECT_TRUE(fence_pending(out));
	EXPECT_EQ(-EBUSY, flip_start(kms, &self->first));
	EXPECT_TRUE(shows(kms, self->first.picture));

	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(out));
	flip_wait(kms);
	EXPECT_TRUE(shows(kms, self->second.picture));
}

/* Another client's job, held by @gate, copies noise to or from the second buffer. */
static struct picture submit_copy(FIXTURE_DATA(display) * self, struct gate *gate, bool write)
{
	struct pool target = { .handle = self->second.handle }, source;
	struct drm_vgx_pool_ref ref = { .flags = write ? DRM_VGX_ACCESS_WRITE : 0 };
	struct drm_vgx_sync wait = {};
	struct picture noise;
	struct client client;

	client_open(&client, 0);
	target = pool_import(&client, pool_export(&self->kms.card, &target));
	source = pool_new(&client, SCREEN_BYTES, 0);
	noise = picture_noise((struct picture){ WIDTH, HEIGHT, WIDTH, (uint32_t *)source.map }, 2);
	emit_copy(&client, write ? target.address : source.address,
		  write ? source.address : target.address, SCREEN_BYTES);

	*gate = gate_new();
	ref.handle = target.handle;
	wait.handle = syncobj_import(client.fd, gate->fence);
	must(submit(&client, WITH(.pools = ARRAY_OF(&ref, 1), .waits = ARRAY_OF(&wait, 1))),
	     "submit");
	return noise;
}

TEST_F(display, a_flip_waits_for_a_writer)
{
	struct gate gate;
	struct picture noise = submit_copy(self, &gate, true);

	ASSERT_EQ(0, flip_start(&self->kms, &self->second));
	EXPECT_TRUE(flip_is_held(&self->kms));
	EXPECT_TRUE(shows(&self->kms, self->first.picture));
	gate_open(&gate);
	flip_wait(&self->kms);
	EXPECT_TRUE(shows(&self->kms, noise));
}

TEST_F(display, a_flip_does_not_wait_for_a_reader)
{
	struct gate gate;

	submit_copy(self, &gate, false);
	check_flips(_metadata, self);
	gate_open(&gate);
}

/* The calls return at once. The last two come while the first one's damage waits. */
TEST_F(display, damage_waits_for_a_writer)
{
	struct picture noise;
	struct gate gate;
	int crc;

	ASSERT_EQ(0, flip_start(&self->kms, &self->second));
	flip_wait(&self->kms);
	noise = submit_copy(self, &gate, true);

	/* With CRCs on, the display reads damage at once. */
	crc = crc_open();
	for (int i = 0; i < 3; i++) {
		drmModeClip third = { 0, HEIGHT * i / 3, WIDTH, HEIGHT * (i + 1) / 3 };

		ASSERT_EQ(0, drmModeDirtyFB(self->fd, self->second.fb, &third, 1));
		EXPECT_TRUE(flip_is_held(&self->kms));
	}
	gate_open(&gate);
	WAIT_UNTIL(crc_read(crc, 0) == picture_crc(noise));
	close(crc);
}

TEST_F(display, a_flip_goes_ahead_when_its_job_fails)
{
	struct client client;
	int hang;

	client_open(&client, 0);
	hang = hang_start(&client, 0);
	kms_set(&self->kms, self->kms.primary, "FB_ID", self->second.fb);
	kms_set(&self->kms, self->kms.primary, "IN_FENCE_FD", hang);
	ASSERT_EQ(0, kms_commit(&self->kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	EXPECT_TRUE(flip_is_held(&self->kms));
	hang_end(0);
	flip_wait(&self->kms);
	EXPECT_TRUE(shows(&self->kms, self->second.picture));
}

TEST_F(display, flips_go_on_through_a_hang_and_its_reset)
{
	uint64_t resets = counter(0, "resets");
	struct client client;
	int hang;

	client_open(&client, 0);
	hang = hang_start(&client, 0);
	check_flips(_metadata, self);
	EXPECT_TRUE(fence_pending(hang));

	hang_end(0);
	check_flips(_metadata, self);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
	EXPECT_EQ(resets + 1, counter(0, "resets"));
}

/* The CRCs make the device read in every frame, and an IOMMU would report a page that is gone. */
TEST_F(display, a_freed_framebuffer_is_not_read)
{
	struct buffer shown = self->first;
	struct kms *kms = &self->kms;
	int crc = crc_open();

	for (uint32_t i = 0; i < 10; i++) {
		struct buffer next = buffer_new(kms, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888, 2 + i);
		struct buffer cursor = buffer_new(kms, 8, 8, DRM_FORMAT_ARGB8888, i);

		ASSERT_EQ(0, drmModeSetCursor(self->fd, kms->crtc, cursor.handle, 8, 8));
		buffer_free(kms, &cursor);
		ASSERT_EQ(0, drmModeSetCursor(self->fd, kms->crtc, 0, 0, 0));
		ASSERT_EQ(0, flip_start(kms, &next));
		buffer_free(kms, &shown);
		EXPECT_EQ(picture_crc(next.picture), crc_read(crc, flip_wait(kms).sequence));
		shown = next;
	}
	close(crc);

	buffer_free(kms, &shown);
	EXPECT_TRUE(shows(kms, picture_new(WIDTH, HEIGHT)));
}

TEST_HARNESS_MAIN
