// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Seeded random array descriptors. The AVX2 and the portable fetch must agree
 * bit for bit, and both with table 2.6 of the GL specification. Every array
 * touches an unmapped page at one end, so a wide load there would fault.
 */
#include "check.h"
#include "engine/decoder/decoder.h"
#include "engine/fetch/fetch.h"
#include "engine/mmu.h"

#define CASES 1500
#define MAX_LENGTH 700

enum packing { INTERLEAVED, SEPARATE, PARALLEL, LAYOUTS };

struct trial {
	struct test_random random;
	struct rig *rig;
	struct vgx_array_state arrays;
	uint32_t length, first;
};

static const int attribs[] = {
	VGX_ATTRIB_POSITION, VGX_ATTRIB_NORMAL, VGX_ATTRIB_COLOR, VGX_ATTRIB_INDEX,
	VGX_ATTRIB_EDGE_FLAG, VGX_ATTRIB_TEXCOORD0,
};

static uint32_t below(struct trial *t, uint32_t limit)
{
	return test_random_below(&t->random, limit);
}

/* Random bytes that start or end at an unmapped page. */
static uint64_t place(struct trial *t, size_t size)
{
	uint8_t *bytes = malloc(size);
	uint64_t address;

	test_random_fill(&t->random, bytes, size);
	if (below(t, 4)) {
		address = rig_upload(t->rig, bytes, size);
	} else {
		address = rig_alloc(t->rig, size, RIG_READ_ONLY);
		rig_write(t->rig, address, bytes, size);
	}
	free(bytes);
	return address;
}

static uint32_t pick_stride(struct trial *t, uint32_t packed)
{
	static const uint32_t most[] = { 1, 1, 8, 40, 200, 900 };

	return below(t, 20) ? packed + below(t, most[below(t, VGX_COUNT(most))]) :
			      below(t, packed);
}

static void describe(struct trial *t, enum packing layout)
{
	uint64_t last = t->length - 1, base;
	uint32_t offset = 0, stride;

	for (size_t i = 0; i < VGX_COUNT(attribs); i++) {
		struct vgx_array *array = &t->arrays.array[attribs[i]];
		uint32_t type = below(t, 8), size = 1 + below(t, 4), step = vgx_type_size(type);

		if (i && below(t, 2))
			continue;
		t->arrays.enables |= 1u << attribs[i];
		array->format = VGX_FORMAT(type, size) | below(t, 2) * VGX_FORMAT_NORMALIZED;
		array->first = t->first;
		array->limit = step;
		array->stride = layout == PARALLEL ? step : pick_stride(t, size * step);
		offset += i && !below(t, 3) ? below(t, 4) : 0;
		base = layout == SEPARATE ? place(t, last * array->stride + size * step) : offset;
		offset += size * step;
		for (uint32_t c = 0; c < size; c++)
			array->address[c] = layout == PARALLEL ? place(t, t->length * step) :
								 base + c * step;
	}
	stride = pick_stride(t, offset);
	base = layout == INTERLEAVED ? place(t, last * stride + offset) : 0;
	for (size_t i = 0; i < VGX_COUNT(attribs); i++) {
		struct vgx_array *array = &t->arrays.array[attribs[i]];

		if (layout == INTERLEAVED)
			array->stride = stride;
		for (int c = 0; c < 4; c++)
			array->address[c] += base;
		array->limit += last * array->stride;
	}
}

static double expected(struct trial *t, const struct vgx_array *array, uint32_t element, int c)
{
	uint32_t type = VGX_FORMAT_TYPE(array->format), size = vgx_type_size(type);
	bool is_signed = type == VGX_TYPE_BYTE || type == VGX_TYPE_SHORT || type == VGX_TYPE_INT;
	double range = ldexp(1, 8 * size), value;
	union {
		uint64_t bits;
		float single;
		double wide;
	} raw = { 0 };

	if (element < t->first || (element - t->first >= t->length && array->stride))
		return 0;
	rig_read(t->rig, array->address[c] + (uint64_t)(element - t->first) * array->stride, &raw,
		 size);
	if (type == VGX_TYPE_FLOAT || type == VGX_TYPE_DOUBLE)
		return type == VGX_TYPE_FLOAT ? raw.single : (float)raw.wide;
	value = raw.bits;
	if (is_signed && value >= range / 2)
		value -= range;
	if (!(array->format & VGX_FORMAT_NORMALIZED))
		return value;
	return (is_signed ? 2 * value + 1 : value) / (range - 1);
}

static void compare(struct trial *t, const VgxInputs inputs[2], const uint32_t *elements,
		    unsigned int count)
{
	for (uint32_t left = t->arrays.enables; left; left &= left - 1) {
		int attrib = __builtin_ctz(left);
		const struct vgx_array *array = &t->arrays.array[attrib];

		for (uint32_t c = 0; c < VGX_FORMAT_SIZE(array->format); c++) {
			const float *got = inputs[1].attrib[attrib][c];

			assert_memory_equal(inputs[0].attrib[attrib][c], got, count * sizeof(*got));
			for (unsigned int i = 0; i < count; i++) {
				double want = expected(t, array, elements[i], c);

				if (isnan(want))
					assert_true(isnan(got[i]));
				else if (got[i] != want)
					assert_near(got[i], want, fabs(want) * 0x1p-22);
			}
		}
	}
}

static void run_trial(struct trial *t, enum packing layout, bool listed, bool outside)
{
	static VgxInputs inputs[2];
	VgxCore *core = &t->rig->engine->core;
	uint32_t elements[MAX_LENGTH + 16], start, count;

	t->arrays = (struct vgx_array_state){ 0 };
	t->length = 1 + below(t, below(t, 3) ? MAX_LENGTH : 20);
	t->first = below(t, 2) ? 0 : test_random_u32(&t->random) % (UINT32_MAX - MAX_LENGTH);
	describe(t, layout);

	start = below(t, 2) ? 0 : below(t, t->length);
	count = t->length - start + (outside ? 16 : 0);
	start += t->first - (outside ? 8 : 0);
	for (uint32_t i = 0; i < count; i++)
		elements[i] = start + (listed && i + 1 < count ? below(t, count) : i);

	for (int avx2 = 0; avx2 < 2; avx2++) {
		VgxCounters counters = { 0 };
		VgxFetchPlan plan;

		core->config.avx2 = avx2;
		memset(&inputs[avx2], 0x55 + avx2, sizeof(inputs[avx2]));
		assert_true(vgx_fetch_plan(core, &plan, &t->arrays, UINT32_MAX));
		assert_true(vgx_fetch(core, &plan, listed ? elements : NULL, start, count,
				      &inputs[avx2], 0, &counters));
		assert_int_equal(counters.vertices, count);
		if (!outside)
			assert_int_equal(counters.simd_vertices, avx2 ? count : 0);
	}
	compare(t, inputs, elements, count);
}

static void run_trials(uint64_t seed, bool listed, bool outside)
{
	struct trial t = { .random = { test_random_seed(seed) } };

	for (int i = 0; i < CASES / 50; i++) {
		t.rig = rig_new(1, true);
		vgx_mmu_switch(&t.rig->engine->core, t.rig->root, t.rig->tag);
		for (int k = 0; k < 50; k++)
			run_trial(&t, k % LAYOUTS, listed, outside);
		rig_free(t.rig);
	}
}

static void sequential_elements_agree(void **state)
{
	run_trials(1, false, false);
}

static void listed_elements_agree(void **state)
{
	run_trials(2, true, false);
}

static void elements_outside_the_limits_are_zero(void **state)
{
	run_trials(3, false, true);
	run_trials(4, true, true);
}

static void indices_widen_and_give_their_range(void **state)
{
	static VgxIndexList list;
	struct trial t = { .random = { test_random_seed(5) }, .rig = rig_new(1, true) };
	VgxCore *core = &t.rig->engine->core;

	vgx_mmu_switch(core, t.rig->root, t.rig->tag);
	for (int i = 0; i < 300; i++) {
		uint32_t type = VGX_TYPE_UBYTE + 2 * (i % 3), size = vgx_type_size(type);
		uint32_t count = 1 + below(&t, i % 5 ? 40 : VGX_MAX_ELEMENTS);
		uint32_t base = below(&t, 2) ? 0 : test_random_u32(&t.random);
		uint32_t least = UINT32_MAX, greatest = 0;
		uint64_t address = place(&t, count * size);

		core->config.avx2 = i % 2;
		assert_true(vgx_fetch_indices(core, address, type, base, count, &list));
		for (uint32_t k = 0; k < count; k++) {
			uint32_t index = 0;

			rig_read(t.rig, address + k * size, &index, size);
			index += base;
			assert_int_equal(list.index[k], index);
			least = MIN(least, index);
			greatest = MAX(greatest, index);
		}
		assert_int_equal(list.least, least);
		assert_int_equal(list.greatest, greatest);
	}
	rig_free(t.rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(sequential_elements_agree),
		cmocka_unit_test(listed_elements_agree),
		cmocka_unit_test(elements_outside_the_limits_are_zero),
		cmocka_unit_test(indices_widen_and_give_their_range),
	};

	return cmocka_run_group_tests_name("engine fetch", tests, NULL, NULL);
}
