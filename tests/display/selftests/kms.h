/* SPDX-License-Identifier: MIT */
/* The first device's display, through libdrm. The rules of lib/client.h hold here too. */
#ifndef DISPLAY_KMS_H
#define DISPLAY_KMS_H

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "lib/client.h"

/* Small, since the CPU is emulated. */
#define WIDTH	200
#define HEIGHT	120

struct kms {
	struct client card;
	uint32_t crtc;
	uint32_t connector;
	uint32_t primary;
	uint32_t cursor;
	drmModeAtomicReq *request;
};

struct picture {
	uint32_t width;
	uint32_t height;
	uint32_t pitch;			/* in pixels */
	uint32_t *pixels;
};

struct buffer {
	struct picture picture;
	uint32_t handle;
	uint32_t fb;
};

struct flip {
	uint32_t sequence;
	int64_t time_us;
};

struct picture picture_new(uint32_t width, uint32_t height);
struct picture picture_part(struct picture picture, uint32_t x, uint32_t y, uint32_t width,
			    uint32_t height);
/* Fills all four bytes of each pixel, and returns @picture. */
struct picture picture_noise(struct picture picture, uint32_t seed);
/* A copy of @under with @top on it, cut off at the edges. */
struct picture picture_with(struct picture under, struct picture top, int x, int y, bool blend);
uint32_t picture_crc(struct picture picture);

void kms_open(struct kms *kms);
drmModeModeInfo mode_of(uint16_t width, uint16_t height, uint32_t hz);
int try_framebuffer(struct kms *kms, struct buffer *buffer, uint32_t format, uint32_t offset);
/* A dumb buffer full of noise, and its framebuffer. */
struct buffer buffer_new(struct kms *kms, uint32_t width, uint32_t height, uint32_t format,
			 uint32_t seed);
/* A framebuffer of the screen's size in a dma-buf, which @map shows. */
struct buffer buffer_import(struct kms *kms, int dma_buf, void *map);
void buffer_free(struct kms *kms, const struct buffer *buffer);
int try_mode(struct kms *kms, drmModeModeInfo mode, const struct buffer *buffer);
/* Sets a mode of WIDTH x HEIGHT at 60 Hz, and returns what it shows. */
struct buffer kms_start(struct kms *kms);

/* These add to the request that kms_commit() sends. */
void kms_set(struct kms *kms, uint32_t object, const char *property, uint64_t value);
void kms_place(struct kms *kms, uint32_t plane, const struct buffer *buffer, int x, int y);
int kms_commit(struct kms *kms, uint32_t flags);

int flip_start(struct kms *kms, const struct buffer *buffer);
struct flip flip_wait(struct kms *kms);
/* Whether there is still no event after a few vertical blanks. */
bool flip_is_held(struct kms *kms);
uint64_t vblank_count(struct kms *kms);

int crc_open(void);
/* The CRC of the first frame from number @sequence on that has one. */
uint32_t crc_read(int crc, uint32_t sequence);
/* Whether the next frame has the CRC of @picture. */
bool shows(struct kms *kms, struct picture picture);

#endif
