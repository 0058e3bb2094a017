// SPDX-License-Identifier: MIT
/* The console, and a display that sleeps or goes with a mode set. Needs QEMU's monitor. */
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "fixture.h"
#include "lib/power.h"

#define WITH_A_DISPLAY \
	"\"driver\": \"vgx\", \"bus\": \"port0\", \"id\": \"vgx0\", \"display\": true"

static int console_open(struct picture *picture)
{
	int fd = must(open("/dev/fb0", O_RDWR), "open /dev/fb0");
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;

	must(xioctl(fd, FBIOGET_VSCREENINFO, &var), "FBIOGET_VSCREENINFO");
	must(xioctl(fd, FBIOGET_FSCREENINFO, &fix), "FBIOGET_FSCREENINFO");
	*picture = (struct picture){
		var.xres, var.yres, fix.line_length / 4,
		mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0),
	};
	if (picture->pixels == MAP_FAILED)
		err(EXIT_FAILURE, "map /dev/fb0");
	return fd;
}

/* Damage to the console's framebuffer is reported a little later. */
static void wait_for_console(void)
{
	struct picture console;
	int fd = console_open(&console), crc = crc_open();

	picture_noise(picture_part(console, 0, console.height / 2, 100, 20), getpid());
	WAIT_UNTIL(crc_read(crc, 0) == picture_crc(console));
	munmap(console.pixels, 4UL * console.pitch * console.height);
	close(crc);
	close(fd);
}

static void expect_working(struct __test_metadata *_metadata)
{
	struct kms kms;

	WAIT_UNTIL(find_path(PCI_DRIVER "/0000:*/graphics/fb*", 0));
	WAIT_UNTIL(!access(debugfs(0, "crtc-0"), F_OK));
	kms_open(&kms);
	EXPECT_TRUE(shows(&kms, kms_start(&kms).picture));
}

TEST(the_console_comes_back_after_its_master)
{
	pid_t child = spawn();
	struct kms kms;

	if (!child) {
		kms_open(&kms);
		kms_start(&kms);
		raise(SIGKILL);
	}
	EXPECT_EQ(-SIGKILL, reap(child));
	wait_for_console();
}

/* A flip waits for a hung job, an event for a far frame, and the console is mapped. */
static void check_removal(struct __test_metadata *_metadata, FIXTURE_DATA(display) * self,
			  void (*remove)(const char *address), const char *address)
{
	drmVBlank far = { .request = { DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 1000000, 0 } };
	struct kms *kms = &self->kms;
	struct drm_event_vblank event;
	struct picture console;
	int fbdev = console_open(&console), out = -1;
	struct client client;
	uint8_t *map;
	int dma_buf = udmabuf_new(SCREEN_BYTES, &map);

	client_open(&client, 0);
	ASSERT_EQ(0, drmModeSetCursor(self->fd, kms->crtc, self->second.handle, 64, 64));
	ASSERT_EQ(0, drmWaitVBlank(self->fd, &far));
	kms_set(kms, kms->primary, "FB_ID", buffer_import(kms, dma_buf, map).fb);
	kms_set(kms, kms->primary, "IN_FENCE_FD", hang_start(&client, 0));
	kms_set(kms, kms->crtc, "OUT_FENCE_PTR", (uintptr_t)&out);
	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));

	remove(address);
	ASSERT_EQ(sizeof(event), read(self->fd, &event, sizeof(event)));
	EXPECT_EQ(DRM_EVENT_VBLANK, event.base.type);
	flip_wait(kms);
	EXPECT_EQ(0, fence_wait(out));
	EXPECT_EQ(-ENODEV, flip_start(kms, &self->first));
	EXPECT_EQ(picture_crc(picture_noise(picture_new(WIDTH, HEIGHT), 0)),
		  picture_crc(self->first.picture));

	munmap(console.pixels, 4UL * console.pitch * console.height);
	close(fbdev);
}

static void unbind(const char *address)
{
	must(file_write(PCI_DRIVER "/unbind", address), "unbind");
}

TEST_F(display, unbind)
{
	char *address = strdupa(device_address(0));

	check_removal(_metadata, self, unbind, address);
	ASSERT_EQ(0, file_write(PCI_DRIVER "/bind", address));
	expect_working(_metadata);
}

TEST_F(display, unbind_while_damage_waits)
{
	struct drm_vgx_pool_ref ref = { .flags = DRM_VGX_ACCESS_WRITE };
	struct pool screen = { .handle = self->first.handle };
	char *address = strdupa(device_address(0));
	struct client client;

	client_open(&client, 0);
	ref.handle = pool_import(&client, pool_export(&self->kms.card, &screen)).handle;
	hang_start(&client, 0);
	must(submit(&client, WITH(.pools = ARRAY_OF(&ref, 1))), "submit");
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(0, drmModeDirtyFB(self->fd, self->first.fb, NULL, 0));
		EXPECT_TRUE(flip_is_held(&self->kms));
	}

	unbind(address);
	ASSERT_EQ(0, file_write(PCI_DRIVER "/bind", address));
	expect_working(_metadata);
}

TEST(unbind_under_a_flipping_client)
{
	char *address = strdupa(device_address(0));

	for (int i = 0; i < 3; i++) {
		int ready[2], ret;
		struct buffer buffer;
		struct kms kms;
		pid_t child;

		ASSERT_EQ(0, pipe(ready));
		child = spawn();
		if (!child) {
			kms_open(&kms);
			buffer = kms_start(&kms);
			close(ready[1]);
			while (!(ret = flip_start(&kms, &buffer)))
				flip_wait(&kms);
			/* The screen goes off just before the device goes. */
			_exit(ret != -ENODEV && ret != -EINVAL);
		}
		close(ready[1]);
		ASSERT_EQ(0, read(ready[0], &ret, 1));
		usleep(30000 + 5000 * i);
		unbind(address);
		EXPECT_EQ(0, reap(child));
		ASSERT_EQ(0, file_write(PCI_DRIVER "/bind", address));
	}
}

TEST(the_console_does_not_pin_the_module)
{
	struct picture console;
	int fd;

	machine_settle();
	fd = console_open(&console);
	EXPECT_EQ(-EWOULDBLOCK, module_unload());
	munmap(console.pixels, 4UL * console.pitch * console.height);
	close(fd);

	ASSERT_EQ(0, module_unload());
	module_load();
	wait_for_console();
}

static void unplug(const char *address)
{
	qmp("\"device_del\", \"arguments\": {\"id\": \"vgx0\"}");
	WAIT_UNTIL(access(format("/sys/bus/pci/devices/%s", address), F_OK));
}

TEST_F(display, hot_unplug)
{
	check_removal(_metadata, self, unplug, strdupa(device_address(0)));
	qmp("\"device_add\", \"arguments\": {" WITH_A_DISPLAY "}");
	expect_working(_metadata);
}

/* Last, since a guest that has slept hears of no hot-plug: see suspend_to_ram(). */
TEST_F(display, suspend)
{
	struct kms *kms = &self->kms;
	struct buffer cursor = buffer_new(kms, 64, 64, DRM_FORMAT_ARGB8888, 2);
	struct picture expected = picture_with(self->second.picture, cursor.picture, 9, 8, true);
	uint64_t sequence = vblank_count(kms);
	int crc = crc_open();

	kms_place(kms, kms->primary, &self->second, 0, 0);
	kms_place(kms, kms->cursor, &cursor, 9, 8);
	ASSERT_EQ(0, kms_commit(kms, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	suspend_to_ram();

	flip_wait(kms);
	EXPECT_EQ(picture_crc(expected), crc_read(crc, vblank_count(kms) + 1));
	EXPECT_GT(sequence + 100000, vblank_count(kms));
	ASSERT_EQ(0, flip_start(kms, &self->first));
	EXPECT_LT(sequence, flip_wait(kms).sequence);
}

TEST_HARNESS_MAIN
