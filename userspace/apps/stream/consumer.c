// SPDX-License-Identifier: MIT
/*
 * The consumer has a GEOMETRY head on each of the producer's pools and an IMAGE
 * head on a pool of its own. Each head's command is queued once.
 */
#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <zlib.h>

#include "stream/stream.h"

#define IMAGE_SPACE (GL_DATAPIPE_0 + POOLS)

struct consumer {
	const struct stream_options *options;
	size_t picture_size;
	const unsigned char *picture;
};

static bool connect_geometry(int channel, int pool)
{
	GLenum space = GL_DATAPIPE_0 + pool;
	int dma_buf;

	if (!channel_receive(channel, MESSAGE_POOL, pool, &dma_buf))
		return false;
	gl.DataPipeImportVGX(gl.DataPipe(space), dma_buf, sizeof(struct wave),
			     GL_DATAPIPE_READ_ONLY_BIT_VGX);
	close(dma_buf);

	gl.AddressSpace(space, GL_GEOMETRY_BIT);
	wave_draw(0);
	app_check_gl("import the producer's pool");
	return true;
}

static void connect_image(struct consumer *consumer)
{
	int width = consumer->options->width, height = consumer->options->height;

	consumer->picture_size = (size_t)width * height * 4;
	consumer->picture = gl.DataPipeAllocVGX(gl.DataPipe(IMAGE_SPACE), consumer->picture_size,
						0);
	gl.AddressSpace(IMAGE_SPACE, GL_IMAGE_BIT);
	glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, (void *)0);
	app_check_gl("allocate a pool for the picture");
}

/* Sends a head's queue to the device, and returns the fence after which its pool is free. */
static int transfer(GLenum space, GLbitfield classes)
{
	GLint fence = -1;

	/* A transfer is ignored unless its head's space is current. */
	gl.AddressSpace(space, classes);
	gl.DataPipeTransferVGX(gl.DataPipe(space), GL_DATAPIPE_KEEP_BIT_VGX, -1, &fence);
	app_check_gl("start a transfer");
	return fence;
}

static int draw(uint32_t frame)
{
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	return transfer(GL_DATAPIPE_0 + frame % POOLS, GL_GEOMETRY_BIT);
}

static void read_back(const struct consumer *consumer, const char *label, uint32_t frame)
{
	fence_wait(transfer(IMAGE_SPACE, GL_IMAGE_BIT));
	if (consumer->options->verbose)
		printf("%s %" PRIu32 " crc %08lx\n", label, frame,
		       crc32(0, consumer->picture, consumer->picture_size));
}

static uint32_t receive_frames(int channel, const struct consumer *consumer)
{
	uint32_t frame;

	for (frame = 0; frame < consumer->options->frames; frame++) {
		int fence;

		if (!channel_receive(channel, MESSAGE_READY, frame, NULL))
			break;
		fence = draw(frame);
		/* If this fails, the producer's last frames are still to be read. */
		channel_send(channel, MESSAGE_BUSY, frame, fence);
		close(fence);
		read_back(consumer, "frame", frame);
	}
	return frame;
}

static void report(uint32_t frames, double seconds)
{
	printf("%" PRIu32 " frames of %d triangles on %s, %.1f frames/s, %" PRIu64
	       " bytes copied in the guest\n", frames, WAVE_INDICES / 3, glGetString(GL_RENDERER),
	       frames / seconds, gl.GetCounterVGX(GL_COPIED_BYTES_VGX));
}

bool consume(int channel, const struct stream_options *options)
{
	struct consumer consumer = { .options = options };
	struct app_context context;
	bool connected = true;
	uint32_t frames;
	double start;

	app_context_open_offscreen(&context, options->width, options->height);
	if (!app_has_extension("GL_VGX_datapipe_pool"))
		errx(EXIT_FAILURE, "%s lacks GL_VGX_datapipe_pool", glGetString(GL_RENDERER));

	wave_set_scene(options->width, options->height);
	connect_image(&consumer);
	for (int pool = 0; pool < POOLS; pool++)
		connected = connected && connect_geometry(channel, pool);

	start = app_seconds();
	frames = connected ? receive_frames(channel, &consumer) : 0;
	report(frames, app_seconds() - start);

	if (frames < options->frames) {
		warnx("the producer has gone after %" PRIu32 " frames", frames);
		/* The pools outlive their maker, which was writing to the other one. */
		if (frames) {
			close(draw(frames - 1));
			read_back(&consumer, "held", frames - 1);
		}
	}
	if (frames && options->output)
		app_write_png(options->output, consumer.picture, options->width, options->height);

	app_context_close(&context);
	return frames == options->frames;
}
