// SPDX-License-Identifier: MIT
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "kms.h"
#include "lib/machine.h"

static uint32_t find_property(struct kms *kms, uint32_t object, const char *name, uint64_t *value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(kms->card.fd, object, 0);
	uint32_t id = 0;

	for (uint32_t i = 0; all && i < all->count_props && !id; i++) {
		drmModePropertyRes *property = drmModeGetProperty(kms->card.fd, all->props[i]);

		if (property && !strcmp(property->name, name)) {
			id = all->props[i];
			*value = all->prop_values[i];
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	if (!id)
		errx(EXIT_FAILURE, "object %u has no property %s", object, name);
	return id;
}

void kms_open(struct kms *kms)
{
	int fd = must(node_open(format(PCI_DRIVER "/%s", device_address(0)), "card"), "open");
	drmModePlaneRes *planes;
	drmModeRes *resources;

	must(drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1), "DRM_CLIENT_CAP_ATOMIC");
	resources = drmModeGetResources(fd);
	planes = drmModeGetPlaneResources(fd);
	if (!resources || !planes)
		err(EXIT_FAILURE, "list the display's parts");

	*kms = (struct kms){
		.card.fd = fd,
		.crtc = resources->crtcs[0],
		.connector = resources->connectors[0],
		.request = drmModeAtomicAlloc(),
	};
	for (uint32_t i = 0; i < planes->count_planes; i++) {
		uint64_t type;

		find_property(kms, planes->planes[i], "type", &type);
		if (type == DRM_PLANE_TYPE_PRIMARY)
			kms->primary = planes->planes[i];
		if (type == DRM_PLANE_TYPE_CURSOR)
			kms->cursor = planes->planes[i];
	}
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
}

/* The totals make the rate exact. */
drmModeModeInfo mode_of(uint16_t width, uint16_t height, uint32_t hz)
{
	return (drmModeModeInfo){
		.clock = 25000 * hz,
		.hdisplay = width, .hsync_start = width, .hsync_end = width, .htotal = 5000,
		.vdisplay = height, .vsync_start = height, .vsync_end = height, .vtotal = 5000,
	};
}

int try_framebuffer(struct kms *kms, struct buffer *buffer, uint32_t format, uint32_t offset)
{
	uint32_t handles[4] = { buffer->handle }, offsets[4] = { offset };
	uint32_t pitches[4] = { buffer->picture.pitch * 4 };

	return drmModeAddFB2(kms->card.fd, buffer->picture.width, buffer->picture.height, format,
			     handles, pitches, offsets, &buffer->fb, 0);
}

struct buffer buffer_new(struct kms *kms, uint32_t width, uint32_t height, uint32_t format,
			 uint32_t seed)
{
	struct buffer buffer = { .picture = { .width = width, .height = height } };
	uint64_t size, offset;
	int fd = kms->card.fd;
	uint32_t pitch;

	must(drmModeCreateDumbBuffer(fd, width, height, 32, 0, &buffer.handle, &pitch, &size),
	     "CREATE_DUMB");
	must(drmModeMapDumbBuffer(fd, buffer.handle, &offset), "MAP_DUMB");
	buffer.picture.pitch = pitch / 4;
	buffer.picture.pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	if (buffer.picture.pixels == MAP_FAILED)
		err(EXIT_FAILURE, "map a dumb buffer");

	picture_noise(buffer.picture, seed);
	must(try_framebuffer(kms, &buffer, format, 0), "ADDFB2");
	return buffer;
}

struct buffer buffer_import(struct kms *kms, int dma_buf, void *map)
{
	struct buffer buffer = { .picture = { WIDTH, HEIGHT, WIDTH, map } };

	must(drmPrimeFDToHandle(kms->card.fd, dma_buf, &buffer.handle), "import");
	close(dma_buf);
	must(try_framebuffer(kms, &buffer, DRM_FORMAT_XRGB8888, 0), "ADDFB2");
	return buffer;
}

void buffer_free(struct kms *kms, const struct buffer *buffer)
{
	must(drmModeRmFB(kms->card.fd, buffer->fb), "RMFB");
	must(drmModeDestroyDumbBuffer(kms->card.fd, buffer->handle), "DESTROY_DUMB");
	munmap(buffer->picture.pixels, 4UL * buffer->picture.pitch * buffer->picture.height);
}

int try_mode(struct kms *kms, drmModeModeInfo mode, const struct buffer *buffer)
{
	return drmModeSetCrtc(kms->card.fd, kms->crtc, buffer->fb, 0, 0, &kms->connector, 1, &mode);
}

struct buffer kms_start(struct kms *kms)
{
	struct buffer buffer = buffer_new(kms, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888, 0);

	must(try_mode(kms, mode_of(WIDTH, HEIGHT, 60), &buffer), "SETCRTC");
	return buffer;
}

void kms_set(struct kms *kms, uint32_t object, const char *property, uint64_t value)
{
	uint64_t old;

	must(drmModeAtomicAddProperty(kms->request, object,
				      find_property(kms, object, property, &old), value), property);
}

void kms_place(struct kms *kms, uint32_t plane, const struct buffer *buffer, int x, int y)
{
	kms_set(kms, plane, "FB_ID", buffer->fb);
	kms_set(kms, plane, "CRTC_ID", kms->crtc);
	kms_set(kms, plane, "CRTC_X", (int64_t)x);
	kms_set(kms, plane, "CRTC_Y", (int64_t)y);
	kms_set(kms, plane, "CRTC_W", buffer->picture.width);
	kms_set(kms, plane, "CRTC_H", buffer->picture.height);
	kms_set(kms, plane, "SRC_X", 0);
	kms_set(kms, plane, "SRC_Y", 0);
	kms_set(kms, plane, "SRC_W", buffer->picture.width << 16);
	kms_set(kms, plane, "SRC_H", buffer->picture.height << 16);
}

int kms_commit(struct kms *kms, uint32_t flags)
{
	int ret = drmModeAtomicCommit(kms->card.fd, kms->request, flags, NULL);

	drmModeAtomicSetCursor(kms->request, 0);
	return ret;
}

int flip_start(struct kms *kms, const struct buffer *buffer)
{
	return drmModePageFlip(kms->card.fd, kms->crtc, buffer->fb, DRM_MODE_PAGE_FLIP_EVENT, NULL);
}

struct flip flip_wait(struct kms *kms)
{
	struct drm_event_vblank event;

	if (read(kms->card.fd, &event, sizeof(event)) != sizeof(event) ||
	    event.base.type != DRM_EVENT_FLIP_COMPLETE || event.crtc_id != kms->crtc)
		errx(EXIT_FAILURE, "no flip event");
	return (struct flip){ event.sequence, event.tv_sec * 1000000LL + event.tv_usec };
}

bool flip_is_held(struct kms *kms)
{
	drmVBlank wait = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = 6 } };

	must(drmWaitVBlank(kms->card.fd, &wait), "WAIT_VBLANK");
	return !poll(&(struct pollfd){ .fd = kms->card.fd, .events = POLLIN }, 1, 0);
}

uint64_t vblank_count(struct kms *kms)
{
	uint64_t sequence, ns;

	must(drmCrtcGetSequence(kms->card.fd, kms->crtc, &sequence, &ns), "GET_SEQUENCE");
	return sequence;
}

int crc_open(void)
{
	must(file_write(debugfs(0, "crtc-0/crc/control"), "auto"), "choose the CRC");
	return must(open(debugfs(0, "crtc-0/crc/data"), O_RDONLY), "open the CRCs");
}

uint32_t crc_read(int crc, uint32_t sequence)
{
	char line[32], *rest;

	do {
		memset(line, 0, sizeof(line));
		if (read(crc, line, sizeof(line) - 1) <= 0)
			err(EXIT_FAILURE, "read a CRC");
	} while ((int32_t)(strtoul(line, &rest, 16) - sequence) < 0);
	return strtoul(rest, NULL, 16);
}

bool shows(struct kms *kms, struct picture picture)
{
	uint32_t expected = picture_crc(picture), actual;
	int crc = crc_open();

	actual = crc_read(crc, vblank_count(kms) + 1);
	close(crc);
	if (actual != expected)
		warnx("the CRC is %08x, not %08x", actual, expected);
	return actual == expected;
}
