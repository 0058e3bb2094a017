// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <kunit/test.h>
#include <linux/mman.h>
#include <linux/uaccess.h>

#include "vgx_args.h"
#include "vgx_limits.h"

#define PAGE	PAGE_SIZE
#define WINDOW	VGX_WINDOW_START
#define END	VGX_ADDRESS_END

static void pool_create(struct kunit *test)
{
	static const struct {
		int error;
		struct drm_vgx_pool_create args;
	} rows[] = {
		{ 0, { .size = 1 } },
		{ 0, { .size = SZ_2G, .flags = DRM_VGX_POOL_READ_ONLY } },
		{ -EINVAL, { .size = 0 } },
		{ -EINVAL, { .size = SZ_2G + 1ULL } },
		{ -EINVAL, { .size = SZ_4G + PAGE } },
		{ -EINVAL, { .size = U64_MAX } },
		{ -EINVAL, { .size = 1, .flags = DRM_VGX_POOL_USER } },
		{ -EINVAL, { .size = 1, .flags = BIT(31) } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++)
		KUNIT_EXPECT_EQ_MSG(test, vgx_check_pool_create(&rows[i].args), rows[i].error,
				    "row %u", i);
}

static void pool_lock(struct kunit *test)
{
	static const struct {
		int error;
		struct drm_vgx_pool_lock args;
	} rows[] = {
		{ 0, { .pointer = PAGE, .size = PAGE } },
		{ 0, { .pointer = PAGE, .size = SZ_2G, .flags = DRM_VGX_POOL_READ_ONLY } },
		{ -EINVAL, { .pointer = PAGE, .size = 0 } },
		{ -EINVAL, { .pointer = PAGE + 1, .size = PAGE } },
		{ -EINVAL, { .pointer = PAGE, .size = PAGE + 1 } },
		{ -EINVAL, { .pointer = PAGE, .size = SZ_2G + PAGE } },
		{ -EINVAL, { .pointer = -(u64)PAGE, .size = 2 * PAGE } },
		{ -EINVAL, { .pointer = PAGE, .size = PAGE, .flags = DRM_VGX_POOL_IMPORTED } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++)
		KUNIT_EXPECT_EQ_MSG(test, vgx_check_pool_lock(&rows[i].args), rows[i].error,
				    "row %u", i);
}

static void submit(struct kunit *test)
{
	static const struct {
		int error;
		struct drm_vgx_submit args;
	} rows[] = {
		{ 0, {} },
		{ 0, { .stream = END - 8, .stream_size = 8 } },
		{ -EINVAL, { .stream = END - 8, .stream_size = 12 } },
		{ -EINVAL, { .stream = -4ULL, .stream_size = 8 } },
		{ -EINVAL, { .stream = 2 } },
		{ -EINVAL, { .stream_size = 6 } },
		{ -EINVAL, { .flags = 1 } },
		{ -EINVAL, { .pad = 1 } },
		{ 0, { .pools = { U64_MAX, 0, 3 } } },
		{ 0, { .pools = { 0, 4096, 8 }, .ranges = { 0, 64, 32 } } },
		{ 0, { .waits = { 0, 256, 16 }, .signals = { 0, 256, 4096 } } },
		{ -E2BIG, { .pools = { 0, 4097, 8 } } },
		{ -E2BIG, { .ranges = { 0, 65, 32 } } },
		{ -E2BIG, { .waits = { 0, 257, 16 } } },
		{ -E2BIG, { .signals = { 0, U32_MAX, 16 } } },
		{ -EINVAL, { .pools = { 0, 1, 7 } } },
		{ -EINVAL, { .ranges = { 0, 1, 31 } } },
		{ -EINVAL, { .waits = { 0, 1, 0 } } },
		{ -EINVAL, { .signals = { 0, 1, 4097 } } },
		{ -EFAULT, { .waits = { -16ULL, 2, 16 } } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++)
		KUNIT_EXPECT_EQ_MSG(test, vgx_check_submit(&rows[i].args), rows[i].error, "row %u",
				    i);
}

static void range(struct kunit *test)
{
	static const struct {
		int error;
		u64 total;
		struct drm_vgx_range range;
	} rows[] = {
		{ 0, 0, { PAGE, SZ_1G, WINDOW } },
		{ 0, SZ_1G - PAGE, { PAGE, PAGE, END - PAGE, DRM_VGX_ACCESS_WRITE } },
		{ -E2BIG, PAGE, { PAGE, SZ_1G, WINDOW } },
		{ -E2BIG, 0, { PAGE, SZ_4G + PAGE, WINDOW } },
		{ -EINVAL, 0, { PAGE, 0, WINDOW } },
		{ -EINVAL, 0, { PAGE + 8, PAGE, WINDOW } },
		{ -EINVAL, 0, { PAGE, PAGE + 8, WINDOW } },
		{ -EINVAL, 0, { PAGE, PAGE, WINDOW + 8 } },
		{ -EINVAL, 0, { PAGE, 2 * PAGE, WINDOW - PAGE } },
		{ -EINVAL, 0, { PAGE, 2 * PAGE, END - PAGE } },
		{ -EINVAL, 0, { PAGE, 2 * PAGE, -(u64)PAGE } },
		{ -EINVAL, 0, { -(u64)PAGE, 2 * PAGE, WINDOW } },
		{ -EINVAL, 0, { 0, -(u64)PAGE, WINDOW } },
		{ -EINVAL, 0, { PAGE, PAGE, WINDOW, .flags = 2 } },
		{ -EINVAL, 0, { PAGE, PAGE, WINDOW, .pad = 1 } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		u64 total = rows[i].total;

		KUNIT_EXPECT_EQ_MSG(test, vgx_check_range(&rows[i].range, &total), rows[i].error,
				    "row %u", i);
		KUNIT_EXPECT_EQ(test, total - rows[i].total,
				rows[i].error ? 0 : rows[i].range.size);
	}
}

static void elements_can_grow(struct kunit *test)
{
	static const u32 words[] = { 1, 2, 0, 3, 4, 0, 5, 6, 7 };
	struct drm_vgx_array array = { .count = 3, .stride = 12 };
	u32 element[4] = { ~0, ~0, ~0, ~0 };

	array.pointer = kunit_vm_mmap(test, NULL, 0, PAGE, PROT_READ | PROT_WRITE,
				      MAP_ANONYMOUS | MAP_PRIVATE, 0);
	KUNIT_ASSERT_EQ(test, copy_to_user(u64_to_user_ptr(array.pointer), words, sizeof(words)),
			0);

	KUNIT_EXPECT_EQ(test, vgx_array_read(&array, 1, element, 8), 0);
	KUNIT_EXPECT_MEMEQ(test, &element[0], &words[3], 8);
	KUNIT_EXPECT_EQ(test, vgx_array_read(&array, 2, element, 8), -E2BIG);

	KUNIT_EXPECT_EQ(test, vgx_array_read(&array, 2, element, 16), 0);
	KUNIT_EXPECT_MEMEQ(test, &element[0], &words[6], 12);
	KUNIT_EXPECT_EQ(test, element[3], 0);

	array.pointer = 0;
	KUNIT_EXPECT_EQ(test, vgx_array_read(&array, 0, element, 8), -EFAULT);
}

static struct kunit_case vgx_args_cases[] = {
	KUNIT_CASE(pool_create),
	KUNIT_CASE(pool_lock),
	KUNIT_CASE(submit),
	KUNIT_CASE(range),
	KUNIT_CASE(elements_can_grow),
	{}
};

static struct kunit_suite vgx_args_suite = {
	.name = "vgx_args",
	.test_cases = vgx_args_cases,
};

kunit_test_suite(vgx_args_suite);
