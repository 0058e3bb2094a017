// SPDX-License-Identifier: MIT
/* Each ioctl takes good arguments and rejects bad ones. Also built for 32 bits. */
#include "lib/two_clients.h"

#define BAD_ID	999
#define TOP_BIT	0x80000000

/* The result of an ioctl whose argument has the given fields. */
#define IOCTL(name, type, ...) \
	call(&self->a, DRM_IOCTL_VGX_##name, &(struct drm_vgx_##type){ __VA_ARGS__ })
#define SUBMIT(...) IOCTL(SUBMIT, submit, .ctx_id = self->a.ctx, __VA_ARGS__)
#define ONE(type, ...) \
	{ (uintptr_t)&(struct drm_vgx_##type){ __VA_ARGS__ }, 1, sizeof(struct drm_vgx_##type) }

/* These sizes are part of the ioctl numbers, for callers of either width. */
_Static_assert(sizeof(struct drm_vgx_get_param) == 16, "");
_Static_assert(sizeof(struct drm_vgx_pool_create) == 32, "");
_Static_assert(sizeof(struct drm_vgx_pool_lock) == 32, "");
_Static_assert(sizeof(struct drm_vgx_pool_info) == 32, "");
_Static_assert(sizeof(struct drm_vgx_pool_wait) == 16, "");
_Static_assert(sizeof(struct drm_vgx_ctx_query) == 80, "");
_Static_assert(sizeof(struct drm_vgx_submit) == 88, "");

TEST_F(clients, version)
{
	char name[8] = "";
	struct drm_version version = { .name = name, .name_len = sizeof(name) - 1 };

	ASSERT_EQ(0, call(&self->a, DRM_IOCTL_VERSION, &version));
	EXPECT_STREQ("vgx", name);
	EXPECT_EQ(1, version.version_major);
}

TEST_F(clients, get_param)
{
	EXPECT_EQ(VGX_VERSION_MAJOR, get_param(&self->a, DRM_VGX_PARAM_VERSION) >> 16);
	EXPECT_TRUE(get_param(&self->a, DRM_VGX_PARAM_FEATURES) & VGX_FEATURE_GL11);
	EXPECT_EQ(NO_TIMEOUT_MS, get_param(&self->a, DRM_VGX_PARAM_JOB_TIMEOUT_MS));
	for (int param = 0; param <= DRM_VGX_PARAM_MEMORY_USED; param++)
		EXPECT_NE(0, get_param(&self->a, param));

	EXPECT_EQ(-EINVAL, IOCTL(GET_PARAM, get_param, .param = DRM_VGX_PARAM_MEMORY_USED + 1));
	EXPECT_EQ(-EINVAL, IOCTL(GET_PARAM, get_param, .param = TOP_BIT));
	EXPECT_EQ(-EINVAL, IOCTL(GET_PARAM, get_param, .pad = 1));
	EXPECT_EQ(-EFAULT, call(&self->a, DRM_IOCTL_VGX_GET_PARAM, NULL));
}

TEST_F(clients, pool_create)
{
	uint64_t max = get_param(&self->a, DRM_VGX_PARAM_MAX_POOL_SIZE);
	struct pool pool = pool_new(&self->a, PAGE + 1, 0);

	EXPECT_EQ(2 * PAGE, pool.size);
	EXPECT_EQ(-EINVAL, IOCTL(POOL_CREATE, pool_create, .size = 0));
	EXPECT_EQ(-EINVAL, IOCTL(POOL_CREATE, pool_create, .size = max + 1));
	EXPECT_EQ(-EINVAL, IOCTL(POOL_CREATE, pool_create, .size = UINT64_MAX));
	for (uint32_t flag = 2; flag; flag <<= 1)
		EXPECT_EQ(-EINVAL, IOCTL(POOL_CREATE, pool_create, .size = 1, .flags = flag));

	EXPECT_EQ(MAP_FAILED, mmap(NULL, 3 * PAGE, PROT_READ, MAP_SHARED, self->a.fd,
				   pool.mmap_offset));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE, self->a.fd,
				   pool.mmap_offset));
}

TEST_F(clients, pool_lock)
{
	uint8_t *memory = small_pages(3 * PAGE);
	uint64_t at = (uintptr_t)memory, mapped = (uintptr_t)self->a.commands.map;

	EXPECT_EQ(-EINVAL, IOCTL(POOL_LOCK, pool_lock, at, .size = 0));
	EXPECT_EQ(-EINVAL, IOCTL(POOL_LOCK, pool_lock, at + 1, .size = PAGE));
	EXPECT_EQ(-EINVAL, IOCTL(POOL_LOCK, pool_lock, at, .size = PAGE - 1));
	EXPECT_EQ(-EINVAL, IOCTL(POOL_LOCK, pool_lock, at, .size = -(uint64_t)PAGE));
	EXPECT_EQ(-EINVAL, IOCTL(POOL_LOCK, pool_lock, -(uint64_t)PAGE, .size = 2 * PAGE));
	for (uint32_t flag = 2; flag; flag <<= 1)
		EXPECT_EQ(-EINVAL, IOCTL(POOL_LOCK, pool_lock, at, PAGE, .flags = flag));

	munmap(memory + PAGE, PAGE);
	EXPECT_EQ(-EFAULT, IOCTL(POOL_LOCK, pool_lock, at, .size = 3 * PAGE));
	EXPECT_EQ(-EFAULT, IOCTL(POOL_LOCK, pool_lock, 0xffff888000000000, .size = PAGE));
	EXPECT_EQ(-EFAULT, IOCTL(POOL_LOCK, pool_lock, mapped, .size = PAGE));
	EXPECT_EQ(0, pinned_pages());
	EXPECT_EQ(0, pinned_kib());
}

TEST_F(clients, pool_info)
{
	struct pool pool = pool_new(&self->a, PAGE, DRM_VGX_POOL_READ_ONLY);
	struct drm_vgx_pool_info info = { .handle = pool.handle };
	uint8_t *map;

	ASSERT_EQ(0, call(&self->a, DRM_IOCTL_VGX_POOL_INFO, &info));
	EXPECT_EQ(DRM_VGX_POOL_READ_ONLY, info.flags);
	EXPECT_EQ(PAGE, info.size);
	EXPECT_EQ(pool.address, info.address);
	EXPECT_EQ(pool.mmap_offset, info.mmap_offset);

	info = (struct drm_vgx_pool_info){
		.handle = pool_import(&self->a, udmabuf_new(PAGE, &map)).handle,
	};
	ASSERT_EQ(0, call(&self->a, DRM_IOCTL_VGX_POOL_INFO, &info));
	EXPECT_EQ(DRM_VGX_POOL_IMPORTED, info.flags);

	info = (struct drm_vgx_pool_info){ .handle = pool_lock(&self->a, map, PAGE, 1).handle };
	ASSERT_EQ(0, call(&self->a, DRM_IOCTL_VGX_POOL_INFO, &info));
	EXPECT_EQ(DRM_VGX_POOL_USER | DRM_VGX_POOL_READ_ONLY, info.flags);

	EXPECT_EQ(-ENOENT, IOCTL(POOL_INFO, pool_info, .handle = 0));
	EXPECT_EQ(-ENOENT, IOCTL(POOL_INFO, pool_info, .handle = BAD_ID));
	pool_close(&self->a, &pool);
	EXPECT_EQ(-ENOENT, IOCTL(POOL_INFO, pool_info, .handle = pool.handle));
}

TEST_F(clients, pool_wait)
{
	struct pool *pool = &self->a.commands;

	EXPECT_EQ(0, pool_wait(&self->a, pool, 0, INT64_MIN));
	EXPECT_EQ(0, pool_wait(&self->a, pool, DRM_VGX_ACCESS_WRITE, INT64_MAX));
	for (uint32_t flag = 2; flag; flag <<= 1)
		EXPECT_EQ(-EINVAL, pool_wait(&self->a, pool, flag, 0));
	EXPECT_EQ(-ENOENT, IOCTL(POOL_WAIT, pool_wait, .handle = BAD_ID));
}

TEST_F(clients, contexts)
{
	uint64_t max = get_param(&self->a, DRM_VGX_PARAM_MAX_CONTEXTS);
	uint32_t id = self->a.ctx;

	for (uint32_t flag = 1; flag; flag <<= 1)
		EXPECT_EQ(-EINVAL, IOCTL(CTX_CREATE, ctx_create, .flags = flag));
	EXPECT_EQ(-EINVAL, IOCTL(CTX_DESTROY, ctx_destroy, id, .pad = 1));
	EXPECT_EQ(-ENOENT, IOCTL(CTX_DESTROY, ctx_destroy, .id = 0));
	EXPECT_EQ(-ENOENT, IOCTL(CTX_DESTROY, ctx_destroy, .id = BAD_ID));
	EXPECT_EQ(-ENOENT, IOCTL(CTX_QUERY, ctx_query, .id = BAD_ID));

	for (uint64_t i = 1; i < max; i++)
		ASSERT_NE(0, ctx_new(&self->a));
	EXPECT_EQ(-ENOSPC, IOCTL(CTX_CREATE, ctx_create, .flags = 0));

	ctx_destroy(&self->a, id);
	EXPECT_EQ(-ENOENT, IOCTL(CTX_DESTROY, ctx_destroy, .id = id));
	EXPECT_EQ(-ENOENT, IOCTL(SUBMIT, submit, .ctx_id = id));
	ctx_new(&self->a);
	EXPECT_TRUE(client_works(&self->a));
}

/* Every field that an ioctl only returns starts with all of its bits set. */
TEST_F(clients, output_fields_are_not_read)
{
	struct drm_vgx_get_param param = { DRM_VGX_PARAM_MAX_RANGES, 0, UINT64_MAX };
	struct drm_vgx_pool_create create = { PAGE, 0, UINT32_MAX, UINT64_MAX, UINT64_MAX };
	struct drm_vgx_pool_lock lock = {
		(uintptr_t)small_pages(PAGE), PAGE, 0, UINT32_MAX, UINT64_MAX
	};
	struct drm_vgx_ctx_create ctx = { 0, UINT32_MAX };
	struct drm_vgx_ctx_query query, clean = ctx_query(&self->a);
	struct drm_vgx_pool_info info;

	EXPECT_EQ(0, call(&self->a, DRM_IOCTL_VGX_GET_PARAM, &param));
	EXPECT_EQ(64, param.value);
	EXPECT_EQ(0, call(&self->a, DRM_IOCTL_VGX_POOL_CREATE, &create));
	EXPECT_EQ(0, call(&self->a, DRM_IOCTL_VGX_POOL_LOCK, &lock));
	EXPECT_EQ(0, call(&self->a, DRM_IOCTL_VGX_CTX_CREATE, &ctx));

	memset(&info, 0xff, sizeof(info));
	info.handle = lock.handle;
	EXPECT_EQ(0, call(&self->a, DRM_IOCTL_VGX_POOL_INFO, &info));
	EXPECT_EQ(DRM_VGX_POOL_USER, info.flags);
	EXPECT_EQ(PAGE, info.size);
	EXPECT_EQ(lock.address, info.address);
	EXPECT_EQ(0, info.mmap_offset);

	memset(&query, 0xff, sizeof(query));
	query.id = self->a.ctx;
	EXPECT_EQ(0, call(&self->a, DRM_IOCTL_VGX_CTX_QUERY, &query));
	EXPECT_EQ(0, memcmp(&clean, &query, sizeof(query)));
}

TEST_F(clients, submit_fields)
{
	for (uint32_t flag = 1; flag; flag <<= 1)
		EXPECT_EQ(-EINVAL, SUBMIT(.flags = flag));
	EXPECT_EQ(-EINVAL, SUBMIT(.pad = 1));
	EXPECT_EQ(-EINVAL, SUBMIT(.stream = 2));
	EXPECT_EQ(-EINVAL, SUBMIT(.stream_size = 3));
	EXPECT_EQ(-EINVAL, SUBMIT(.stream = -4ULL, .stream_size = 8));
	EXPECT_EQ(-ENOENT, IOCTL(SUBMIT, submit, .ctx_id = BAD_ID));

	EXPECT_EQ(0, run(&self->a, NULL));
	EXPECT_EQ(1, ctx_query(&self->a).jobs);
}

TEST_F(clients, submit_arrays)
{
	uint32_t longer[3] = { self->a.commands.handle, 0, 1 };
	struct drm_vgx_submit args;
	struct drm_vgx_array *arrays[] = { &args.pools, &args.ranges, &args.waits, &args.signals };

	for (size_t i = 0; i < ARRAY_SIZE(arrays); i++) {
		args = (struct drm_vgx_submit){ .ctx_id = self->a.ctx };
		*arrays[i] = (struct drm_vgx_array){ 0, 1, 32 };
		EXPECT_EQ(-EFAULT, call(&self->a, DRM_IOCTL_VGX_SUBMIT, &args));
		*arrays[i] = (struct drm_vgx_array){ -16ULL, 2, 32 };
		EXPECT_EQ(-EFAULT, call(&self->a, DRM_IOCTL_VGX_SUBMIT, &args));
		*arrays[i] = (struct drm_vgx_array){ (uintptr_t)longer, 1, 4 };
		EXPECT_EQ(-EINVAL, call(&self->a, DRM_IOCTL_VGX_SUBMIT, &args));
		*arrays[i] = (struct drm_vgx_array){ (uintptr_t)longer, 2, TOP_BIT };
		EXPECT_EQ(-EINVAL, call(&self->a, DRM_IOCTL_VGX_SUBMIT, &args));
		*arrays[i] = (struct drm_vgx_array){ (uintptr_t)longer, TOP_BIT, 32 };
		EXPECT_EQ(-E2BIG, call(&self->a, DRM_IOCTL_VGX_SUBMIT, &args));
	}

	EXPECT_EQ(-E2BIG, SUBMIT(.pools = ARRAY_OF(&longer, 1)));
	longer[2] = 0;
	EXPECT_EQ(0, run(&self->a, WITH(.pools = ARRAY_OF(&longer, 1))));
	EXPECT_EQ(1, ctx_query(&self->a).jobs);
}

TEST_F(clients, submit_pools_and_syncs)
{
	uint32_t pool = self->a.commands.handle, empty = syncobj_new(self->a.fd);

	EXPECT_EQ(-ENOENT, SUBMIT(.pools = ONE(pool_ref, BAD_ID, 0)));
	EXPECT_EQ(-ENOENT, SUBMIT(.waits = ONE(sync, BAD_ID, 0, 0)));
	EXPECT_EQ(-ENOENT, SUBMIT(.signals = ONE(sync, BAD_ID, 0, 1)));
	EXPECT_EQ(-EINVAL, SUBMIT(.pools = ONE(pool_ref, pool, 2)));
	EXPECT_EQ(-EINVAL, SUBMIT(.signals = ONE(sync, empty, 1, 0)));
	EXPECT_EQ(-EINVAL, SUBMIT(.waits = ONE(sync, empty, 0, 0)));

	/* A call that fails signals nothing. */
	EXPECT_EQ(-ENOENT, SUBMIT(.signals = ONE(sync, empty, 0, 0),
				  .pools = ONE(pool_ref, BAD_ID, 0)));
	EXPECT_EQ(-EINVAL, syncobj_export(self->a.fd, empty));

	ASSERT_EQ(0, run(&self->a, NULL));
	EXPECT_EQ(-EINVAL, SUBMIT(.waits = ONE(sync, self->a.syncobj, 1, 0)));
	EXPECT_EQ(1, ctx_query(&self->a).jobs);
}

TEST_F(clients, submit_ranges)
{
	uint64_t start = get_param(&self->a, DRM_VGX_PARAM_WINDOW_START);
	uint64_t end = start + get_param(&self->a, DRM_VGX_PARAM_WINDOW_SIZE);
	uint64_t max = get_param(&self->a, DRM_VGX_PARAM_MAX_RANGE_BYTES);
	uint8_t *memory = small_pages(2 * PAGE);
	uint64_t at = (uintptr_t)memory, mapped = (uintptr_t)self->a.commands.map;
	struct drm_vgx_range overlapping[] = {
		{ at, 2 * PAGE, start, 0, 0 },
		{ at, PAGE, start + PAGE, 0, 0 },
	};

	EXPECT_EQ(-EINVAL, SUBMIT(.ranges = ONE(range, at, PAGE, start, 2, 0)));
	EXPECT_EQ(-EINVAL, SUBMIT(.ranges = ONE(range, at, PAGE, start, 0, 1)));
	EXPECT_EQ(-EINVAL, SUBMIT(.ranges = ONE(range, at, 0, start, 0, 0)));
	EXPECT_EQ(-EINVAL, SUBMIT(.ranges = ONE(range, at + 4, PAGE, start, 0, 0)));
	EXPECT_EQ(-EINVAL, SUBMIT(.ranges = ONE(range, at, PAGE, start - PAGE, 0, 0)));
	EXPECT_EQ(-EINVAL, SUBMIT(.ranges = ONE(range, at, 2 * PAGE, end - PAGE, 0, 0)));
	EXPECT_EQ(-EINVAL, SUBMIT(.ranges = ONE(range, at, -(uint64_t)PAGE, start, 0, 0)));
	EXPECT_EQ(-E2BIG, SUBMIT(.ranges = ONE(range, at, max + PAGE, start, 0, 0)));
	EXPECT_EQ(-EFAULT, SUBMIT(.ranges = ONE(range, 0, PAGE, start, 0, 0)));
	EXPECT_EQ(-EFAULT, SUBMIT(.ranges = ONE(range, mapped, PAGE, start, 0, 0)));
	EXPECT_EQ(-EBUSY, SUBMIT(.ranges = ARRAY_OF(overlapping, 2)));
	EXPECT_EQ(0, pinned_pages());
	EXPECT_EQ(0, ctx_query(&self->a).jobs);

	emit_write(&self->a, end - 4, 42);
	EXPECT_EQ(0, run_with_range(&self->a, range_of(&self->a, memory, PAGE, end - start - PAGE,
						       DRM_VGX_ACCESS_WRITE)));
	EXPECT_EQ(42, word_at(memory + PAGE - 4));
}

TEST_F(clients, job_with_every_array)
{
	struct pool locked = pool_lock(&self->a, small_pages(PAGE), PAGE, 0);
	struct pool pool = pool_new(&self->a, PAGE, 0);
	uint8_t *memory = small_pages(PAGE);
	struct drm_vgx_range range = range_of(&self->a, memory, PAGE, 0, 0);
	uint32_t timeline = syncobj_new(self->a.fd);

	ASSERT_EQ(0, run(&self->a, WITH(.signals = ONE(sync, timeline, 0, 1))));
	pattern_fill(memory, PAGE, 1);
	emit_copy(&self->a, locked.address, range.address, PAGE);
	emit_copy(&self->a, pool.address, locked.address, PAGE);
	ASSERT_EQ(0, run(&self->a, WITH(.pools = ONE(pool_ref, pool.handle, DRM_VGX_ACCESS_WRITE),
					.ranges = ARRAY_OF(&range, 1),
					.waits = ONE(sync, timeline, 0, 1),
					.signals = ONE(sync, timeline, 0, 2))));
	EXPECT_TRUE(pattern_holds(pool.map, PAGE, 1));
}

TEST_HARNESS_MAIN
