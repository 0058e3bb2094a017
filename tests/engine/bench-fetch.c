// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Fetch bandwidth for each vertex layout, beside memcpy, on one thread. Both
 * go over the same amount of data, far more than the caches hold. The fetch
 * reads shuffled 4 KiB pages, and memcpy copies one contiguous buffer.
 * An argument selects the layouts that have it in their name.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "engine/decoder/decoder.h"
#include "engine/fetch/format.h"
#include "engine/fetch/fetch.h"
#include "engine/mmu.h"
#include "rig.h"

#define BYTES ((size_t)256 << 20)
#define ROUNDS 5
/* As many as a sequential draw fetches at a time. */
#define CHUNK 1536

#define F(size)	VGX_FORMAT(VGX_TYPE_FLOAT, size)
#define T2S	VGX_FORMAT(VGX_TYPE_SHORT, 2)
#define C4UB	(VGX_FORMAT(VGX_TYPE_UBYTE, 4) | VGX_FORMAT_NORMALIZED)
#define N3S	(VGX_FORMAT(VGX_TYPE_SHORT, 3) | VGX_FORMAT_NORMALIZED)

static const struct layout {
	const char *name;
	uint32_t format[4];	/* texture, colour, normal, vertex; zero if absent */
	bool parallel;
} layouts[] = {
	/* InfiniteReality's twelve. */
	{ "v3f", { 0, 0, 0, F(3) }, false },
	{ "c4ub v3f", { 0, C4UB, 0, F(3) }, false },
	{ "n3s v3f", { 0, 0, N3S, F(3) }, false },
	{ "c4ub n3s v3f", { 0, C4UB, N3S, F(3) }, false },
	{ "t2s v3f", { T2S, 0, 0, F(3) }, false },
	{ "t2s c4ub v3f", { T2S, C4UB, 0, F(3) }, false },
	{ "t2s n3s v3f", { T2S, 0, N3S, F(3) }, false },
	{ "t2s c4ub n3s v3f", { T2S, C4UB, N3S, F(3) }, false },
	{ "t2f v3f", { F(2), 0, 0, F(3) }, false },
	{ "t2f c4ub v3f", { F(2), C4UB, 0, F(3) }, false },
	{ "t2f n3s v3f", { F(2), 0, N3S, F(3) }, false },
	{ "t2f c4ub n3s v3f", { F(2), C4UB, N3S, F(3) }, false },
	{ "parallel v3f", { 0, 0, 0, F(3) }, true },
	{ "parallel c4ub n3s v3f", { 0, C4UB, N3S, F(3) }, true },
	{ "parallel t2f c4f n3f v3f", { F(2), F(4), F(3), F(3) }, true },
	/* The formats of glInterleavedArrays that are not above. */
	{ "v2f", { 0, 0, 0, F(2) }, false },
	{ "c4ub v2f", { 0, C4UB, 0, F(2) }, false },
	{ "c3f v3f", { 0, F(3), 0, F(3) }, false },
	{ "n3f v3f", { 0, 0, F(3), F(3) }, false },
	{ "c4f n3f v3f", { 0, F(4), F(3), F(3) }, false },
	{ "t4f v4f", { F(4), 0, 0, F(4) }, false },
	{ "t2f c3f v3f", { F(2), F(3), 0, F(3) }, false },
	{ "t2f n3f v3f", { F(2), 0, F(3), F(3) }, false },
	{ "t2f c4f n3f v3f", { F(2), F(4), F(3), F(3) }, false },
	{ "t4f c4f n3f v4f", { F(4), F(4), F(3), F(4) }, false },
};

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
	return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Returns the bytes of one vertex. In a structure each member starts on a word. */
static size_t member_bytes(const struct layout *layout, int members)
{
	size_t bytes = 0;

	for (int i = 0; i < members; i++) {
		if (layout->format[i])
			bytes += vgx_format_bytes(layout->format[i]);
		if (!layout->parallel)
			bytes = (bytes + 3) / 4 * 4;
	}
	return bytes;
}

/* Returns how many elements there are. */
static uint32_t describe(const struct layout *layout, uint64_t data, struct vgx_array_state *arrays)
{
	static const int attribs[] = {
		VGX_ATTRIB_TEXCOORD0, VGX_ATTRIB_COLOR, VGX_ATTRIB_NORMAL, VGX_ATTRIB_POSITION,
	};
	uint32_t count = BYTES / member_bytes(layout, 4) / CHUNK * CHUNK;
	uint64_t scale = layout->parallel ? count : 1;

	for (int i = 0; i < 4; i++) {
		struct vgx_array *array = &arrays->array[attribs[i]];
		uint64_t step = vgx_type_size(VGX_FORMAT_TYPE(layout->format[i]));

		arrays->enables |= (layout->format[i] != 0) << attribs[i];
		array->format = layout->format[i];
		array->limit = UINT64_MAX;
		array->stride = layout->parallel ? step : member_bytes(layout, 4);
		for (uint64_t c = 0; c < 4; c++)
			array->address[c] = data + (member_bytes(layout, i) + c * step) * scale;
	}
	return count;
}

/* Bytes a second. */
static double time_fetch(VgxCore *core, const struct layout *layout, uint64_t data)
{
	static VgxInputs inputs;
	struct vgx_array_state arrays = { 0 };
	uint32_t count = describe(layout, data, &arrays);
	VgxCounters counters = { 0 };
	double start = now();
	VgxFetchPlan plan;
	bool ok = vgx_fetch_plan(core, &plan, &arrays, UINT32_MAX);

	for (uint32_t first = 0; ok && first < count; first += CHUNK)
		ok = vgx_fetch(core, &plan, NULL, first, CHUNK, &inputs, 0, &counters);
	if (!ok) {
		fprintf(stderr, "bench-fetch: %s faulted\n", layout->name);
		exit(1);
	}
	return (double)count * (double)member_bytes(layout, 4) / (now() - start);
}

static double time_memcpy(uint8_t *buffer)
{
	double start = now();

	memcpy(buffer + BYTES, buffer, BYTES);
	return BYTES / (now() - start);
}

static int compare(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

static double median(double *values)
{
	qsort(values, ROUNDS, sizeof(*values), compare);
	return values[ROUNDS / 2];
}

int main(int argc, char **argv)
{
	bool avx2 = vgx_host_has_avx2();
	struct rig *rig = rig_new(1, avx2);
	VgxCore *core = &rig->engine->core;
	uint64_t data = rig_alloc(rig, BYTES, RIG_ARENA);
	uint8_t *buffer;

	/* The copy's buffers are as the arena is: huge pages where there are any. */
	rig_alloc(rig, 2 * BYTES, RIG_ARENA);
	buffer = rig->arena;
	memset(buffer, 0x3f, BYTES);
	rig_write(rig, data, buffer, BYTES);
	vgx_mmu_switch(core, rig->root, rig->tag);

	printf("Fetch from %zu MiB of scattered pages, one thread, median of %d (GB/s)\n",
	       BYTES >> 20, ROUNDS);
	printf("%-26s %8s %8s %8s  %s\n", "layout", "portable", avx2 ? "AVX2" : "portable",
	       "memcpy", "ratio (least to most)");
	for (size_t i = 0; i < VGX_COUNT(layouts); i++) {
		double fetch[ROUNDS], copy[ROUNDS], ratio[ROUNDS], portable, middle;

		if (argc > 1 && !strstr(layouts[i].name, argv[1]))
			continue;
		core->config.avx2 = false;
		portable = time_fetch(core, &layouts[i], data);
		core->config.avx2 = avx2;
		for (int round = 0; round < ROUNDS; round++) {
			copy[round] = time_memcpy(buffer);
			fetch[round] = time_fetch(core, &layouts[i], data);
			ratio[round] = fetch[round] / copy[round];
		}
		middle = median(ratio);
		printf("%-26s %8.1f %8.1f %8.1f  %.2f (%.2f to %.2f)\n", layouts[i].name,
		       portable * 1e-9, median(fetch) * 1e-9, median(copy) * 1e-9, middle,
		       ratio[0], ratio[ROUNDS - 1]);
	}
	rig_free(rig);
	return 0;
}
