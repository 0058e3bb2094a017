// SPDX-License-Identifier: MIT
#include <sys/mman.h>

#include "harness.h"
#include "memory.h"

/* A mapping is a page that records its length, the caller's pages, and the guard. */
void *guarded_new(size_t size)
{
	size_t length = (size + PAGE_SIZE - 1) / PAGE_SIZE * PAGE_SIZE + 2UL * PAGE_SIZE;
	void *start = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
			   -1, 0);
	char *guard;

	check(start != MAP_FAILED, "mmap: %m");
	*(size_t *)start = length;
	guard = (char *)start + length - PAGE_SIZE;
	check(!mprotect(guard, PAGE_SIZE, PROT_NONE), "mprotect: %m");
	return guard - size;
}

void guarded_del(void *memory)
{
	void *start = (char *)memory - (uintptr_t)memory % PAGE_SIZE - PAGE_SIZE;

	munmap(start, *(size_t *)start);
}

void *scratch(size_t size)
{
	void *memory = guarded_new(size);

	defer(guarded_del, memory);
	return memory;
}
