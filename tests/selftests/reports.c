// SPDX-License-Identifier: MIT
/*
 * Runs last: the kernel's checkers are all still on, and none has found anything.
 * The launcher also fails the run on any report in the log.
 */
#include "lib/selftest.h"

#define KMEMLEAK	"/sys/kernel/debug/kmemleak"
#define DMA_API		"/sys/kernel/debug/dma-api"

/* TAINT_BAD_PAGE, which KASAN sets, TAINT_DIE and TAINT_WARN. */
#define BAD_TAINTS	(1 << 5 | 1 << 7 | 1 << 9)

/* Whatever only the module points to counts as a leak once that is gone. */
TEST(kmemleak)
{
	coredump_clear();
	WAIT_UNTIL(!module_unload());

	/* It reports only objects that are five seconds old and alike in two scans. */
	sleep(6);
	ASSERT_EQ(0, file_write(KMEMLEAK, "scan"));
	ASSERT_EQ(0, file_write(KMEMLEAK, "scan"));
	EXPECT_STREQ("", file_text(KMEMLEAK));
	EXPECT_EQ(0, pinned_pages());
}

TEST(dma_api)
{
	EXPECT_STREQ("N\n", file_text(DMA_API "/disabled"));
	EXPECT_EQ(0, file_value(DMA_API "/error_count", ""));
}

TEST(lockdep)
{
	EXPECT_EQ(1, file_value("/proc/lockdep_stats", " debug_locks:"));
}

TEST(kasan_and_warnings)
{
	EXPECT_EQ(0, file_value("/proc/sys/kernel/tainted", "") & BAD_TAINTS);
}

TEST_HARNESS_MAIN
