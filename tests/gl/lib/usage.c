// SPDX-License-Identifier: MIT
#include <glob.h>
#include <malloc.h>
#include <stdio.h>

#include "harness.h"
#include "usage.h"

static int64_t pool_bytes(const char *fdinfo)
{
	static const char key[] = "drm-total-memory:";
	FILE *file = fopen(fdinfo, "r");
	int64_t bytes = 0;
	char line[128], *unit;

	if (!file)
		return 0;
	while (fgets(line, sizeof(line), file)) {
		if (strncmp(line, key, strlen(key)) != 0)
			continue;
		bytes = strtoll(line + strlen(key), &unit, 10);
		bytes *= strstr(unit, "MiB") ? MIB : strstr(unit, "KiB") ? KIB : 1;
	}
	fclose(file);
	return bytes;
}

int64_t memory_in_use(void)
{
	struct mallinfo2 heap = mallinfo2();
	int64_t pools = 0;
	glob_t files;

	check(!glob("/proc/self/fdinfo/*", 0, NULL, &files), "there is no fdinfo");
	for (size_t i = 0; i < files.gl_pathc; i++)
		pools += pool_bytes(files.gl_pathv[i]);
	globfree(&files);
	check(pools, "the driver reports no pools");
	return pools + (int64_t)(heap.uordblks + heap.hblkhd);
}
