// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * bench-raster [WORKLOAD]
 *
 * The back half alone, on one thread and a 640x480 target: the least CPU time
 * of many runs, also as a multiple of a memcpy of one frame's pixels.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "rig.h"

#define WIDTH 640
#define HEIGHT 480
#define FRAME_BYTES ((size_t)WIDTH * HEIGHT * 4)
#define TEXTURE_LOG2 8
#define RUNS 100

static struct rig *rig;
static uint64_t frame, levels[VGX_LEVEL_SLOTS];

static void set_texture(enum vgx_filter filter, enum vgx_wrap wrap)
{
	RIG_SET(rig, texture[0], .target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA,
		.size_log2 = { TEXTURE_LOG2, TEXTURE_LOG2 }, .min_filter = filter,
		.mag_filter = filter != VGX_NEAREST, .wrap = { wrap, wrap });
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(texture[0].level), levels, sizeof(levels));
}

static void quad(float left, float bottom, float size, float repeats, float far_w)
{
	rig_word(rig, VGX_HEADER(VGX_OP_BEGIN, 0, VGX_TRIANGLE_STRIP));
	for (int i = 0; i < 4; i++) {
		float x = (float)(i & 1), y = (float)(i >> 1), w = i >> 1 ? far_w : 1;

		rig_value(rig, VGX_ATTRIB_COLOR, 1, far_w == 1 ? 1 : x, 1, 0.5f);
		rig_value(rig, VGX_ATTRIB_TEXCOORD0, x * repeats, y * repeats, 0, 1);
		rig_value(rig, VGX_ATTRIB_POSITION, (left + x * size) * w, (bottom + y * size) * w,
			  0, w);
	}
	rig_word(rig, VGX_HEADER(VGX_OP_END, 0, 0));
}

static void bilinear(void)
{
	set_texture(VGX_LINEAR, VGX_WRAP_REPEAT);
	RIG_SET(rig, fragment.flags, VGX_FRAGMENT_BLEND);
	RIG_SET(rig, fragment.blend_src, VGX_BLEND_SRC_ALPHA);
	RIG_SET(rig, fragment.blend_dst, VGX_BLEND_ONE_MINUS_SRC_ALPHA);
	quad(-1, -1, 2, 2, 1);
}

static void trilinear(void)
{
	set_texture(VGX_LINEAR_MIPMAP_LINEAR, VGX_WRAP_REPEAT);
	quad(-1, -1, 2, 6, 3);
}

static void shaded(void)
{
	quad(-1, -1, 2, 1, 3);
}

/* Each of 1,000 small quads has another texture state than the one before. */
static void changes(void)
{
	set_texture(VGX_LINEAR_MIPMAP_LINEAR, VGX_WRAP_REPEAT);
	for (int i = 0; i < 1000; i++) {
		RIG_SET(rig, texture[0].env_mode, i % 2 ? VGX_ENV_REPLACE : VGX_ENV_MODULATE);
		quad((float)(i % 40) / 20 - 1, (float)(i % 37) / 20 - 1, 0.02f, 0.02f, 1);
	}
}

/* A grid of shaded, depth-tested cells of two triangles each. */
static void grid(uint32_t across, uint32_t up)
{
	uint32_t vertices = (across + 1) * (up + 1), count = 6 * across * up;
	float (*vertex)[6] = calloc(vertices, sizeof(*vertex));
	uint32_t *index = calloc(count, sizeof(*index));
	uint64_t address;

	if (!vertex || !index)
		abort();
	for (uint32_t i = 0; i < vertices; i++) {
		uint32_t column = i % (across + 1), row = i / (across + 1);
		float x = (float)column / (float)across, y = (float)row / (float)up;
		const float values[] = {
			1.6f * x + 0.3f * y - 0.95f, 1.7f * y - 0.2f * x - 0.75f, sinf(9 * x) / 2,
			x, y, 1 - x,
		};

		memcpy(vertex[i], values, sizeof(values));
	}
	for (uint32_t i = 0; i < count; i++) {
		uint32_t cell = i / 6, corner = "\0\1\2\2\1\3"[i % 6];

		index[i] = cell + cell / across + corner % 2 + corner / 2 * (across + 1);
	}
	address = rig_upload(rig, vertex, vertices * sizeof(*vertex));
	rig_array(rig, VGX_ATTRIB_POSITION, VGX_FORMAT(VGX_TYPE_FLOAT, 3), sizeof(*vertex),
		  address);
	rig_array(rig, VGX_ATTRIB_COLOR, VGX_FORMAT(VGX_TYPE_FLOAT, 3), sizeof(*vertex),
		  address + 12);
	RIG_SET(rig, arrays.enables, 1 << VGX_ATTRIB_POSITION | 1 << VGX_ATTRIB_COLOR);
	RIG_PACKET(rig, VGX_OP_DRAW_INDEXED, VGX_TRIANGLES | VGX_DRAW_BEGIN | VGX_DRAW_END,
		   vgx_pkt_draw_indexed, rig_upload(rig, index, count * sizeof(*index)), count,
		   VGX_TYPE_UINT, 0, 0);
	free(vertex);
	free(index);
}

static void triangles_1(void)
{
	grid(400, 312);
}

static void triangles_10(void)
{
	grid(120, 90);
}

static void triangles_100(void)
{
	grid(40, 27);
}

static void clear(void)
{
	RIG_PACKET(rig, VGX_OP_CLEAR, VGX_CLEAR_COLOR | VGX_CLEAR_DEPTH, vgx_pkt_clear, .depth = 1);
}

static void copy(enum vgx_opcode op)
{
	RIG_PACKET(rig, op, 0, vgx_pkt_tex_image,
		   { rig->color, WIDTH, HEIGHT, 0, 0, VGX_BASE_RGB, 0 },
		   { frame, 4LL * WIDTH, WIDTH, HEIGHT, VGX_IMAGE_BGRA, VGX_TYPE_UBYTE, 0, 0, 0 });
}

static void upload(void)
{
	copy(VGX_OP_TEX_IMAGE);
}

static void present(void)
{
	copy(VGX_OP_READ_SURFACE);
}

static const struct {
	const char *name;
	void (*emit)(void);
} workloads[] = {
	{ "bilinear-blended", bilinear },
	{ "trilinear", trilinear },
	{ "shaded", shaded },
	{ "state-changes", changes },
	{ "1-pixel-triangles", triangles_1 },
	{ "10-pixel-triangles", triangles_10 },
	{ "100-pixel-triangles", triangles_100 },
	{ "clear", clear },
	{ "upload", upload },
	{ "present", present },
};

static double cpu_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double time_memcpy(void)
{
	static uint8_t from[FRAME_BYTES], to[FRAME_BYTES];
	double least = INFINITY;

	memset(from, 1, sizeof(from));
	for (int run = 0; run < RUNS; run++) {
		double start = cpu_seconds();

		memcpy(to, from, sizeof(to));
		__asm__ volatile("" : : "r"(to), "r"(from) : "memory");
		least = fmin(least, cpu_seconds() - start);
	}
	return least;
}

static double time_workload(void (*emit)(void))
{
	double least = INFINITY;
	VgxJob job;

	rig = rig_new(1, vgx_host_has_avx2());
	rig_set_target(rig, WIDTH, HEIGHT);
	frame = rig_alloc(rig, FRAME_BYTES, RIG_ARENA);
	for (int i = 0, size = 1 << TEXTURE_LOG2; size; i++, size /= 2)
		levels[i] = rig_alloc(rig, vgx_surface_bytes(size, size), RIG_ARENA);
	RIG_SET(rig, fragment.flags, VGX_FRAGMENT_DEPTH_TEST | VGX_FRAGMENT_DEPTH_WRITE);
	RIG_SET(rig, fragment.depth_func, VGX_LEQUAL);
	clear();
	rig_run(rig);
	emit();
	rig_submit(rig);
	for (int run = 0; run < RUNS; run++) {
		double start = cpu_seconds();

		job = rig->job;
		if (vgx_engine_run(rig->engine, &job) != VGX_JOB_FINISHED || job.fault.kind) {
			fprintf(stderr, "bench-raster: fault %u\n", job.fault.kind);
			exit(1);
		}
		least = fmin(least, cpu_seconds() - start);
	}
	rig_free(rig);
	return least;
}

int main(int argc, char **argv)
{
	double unit = time_memcpy();

	printf("%-20s %9s %9s\n", "workload", "ms", "memcpys");
	for (size_t i = 0; i < sizeof(workloads) / sizeof(workloads[0]); i++) {
		double seconds;

		if (argc > 1 && strcmp(argv[1], workloads[i].name) != 0)
			continue;
		seconds = time_workload(workloads[i].emit);
		printf("%-20s %9.3f %9.1f\n", workloads[i].name, 1e3 * seconds, seconds / unit);
	}
	return 0;
}
