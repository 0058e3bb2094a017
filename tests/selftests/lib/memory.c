// SPDX-License-Identifier: MIT
#include <err.h>
#include <fcntl.h>
#include <linux/udmabuf.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "client.h"
#include "machine.h"
#include "memory.h"

#define HUGE_PAGE	(2 * MIB)
#define PATTERN_STEP	0x9e3779b97f4a7c15ULL
#define PAGEMAP_PFN	((1ULL << 55) - 1)

static uint8_t *map_or_die(size_t size, int flags, int fd, off_t offset)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, fd, offset);

	if (memory == MAP_FAILED)
		err(EXIT_FAILURE, "map %zu bytes", size);
	return memory;
}

uint64_t physical_address(const void *memory)
{
	int fd = open("/proc/self/pagemap", O_RDONLY);
	uint64_t entry;

	if (pread(fd, &entry, 8, (off_t)((uintptr_t)memory / PAGE) * 8) != 8)
		err(EXIT_FAILURE, "pagemap");
	close(fd);
	return (entry & PAGEMAP_PFN) * PAGE;
}

uint8_t *small_pages(size_t size)
{
	return map_or_die(size, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
}

uint8_t *scattered_pages(size_t size)
{
	uint8_t *memory = map_or_die(size, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	size_t adjacent = 0;

	madvise(memory, size, MADV_NOHUGEPAGE);
	for (size_t phase = 0; phase < 7; phase++)
		for (size_t at = phase * PAGE; at < size; at += 7 * PAGE)
			memory[at] = 0;

	for (size_t at = 0; at < 64 * PAGE && at + PAGE < size; at += PAGE)
		adjacent += physical_address(memory + at) + PAGE ==
			    physical_address(memory + at + PAGE);
	if (adjacent > 32)
		errx(EXIT_FAILURE, "the pages are not scattered");
	return memory;
}

uint8_t *transparent_huge_pages(size_t size)
{
	uint8_t *memory = map_or_die(size + HUGE_PAGE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	memory += -(uintptr_t)memory % HUGE_PAGE;
	madvise(memory, size, MADV_HUGEPAGE);
	for (size_t at = 0; at < size; at += PAGE)
		memory[at] = 0;

	if (file_value("/proc/self/smaps_rollup", "AnonHugePages:") * 1024 < size)
		errx(EXIT_FAILURE, "the kernel gave no transparent huge pages");
	return memory;
}

uint8_t *shuffled_huge_pages(size_t size)
{
	uint8_t *memory = transparent_huge_pages(size);
	uint8_t *spare = small_pages(PAGE);

	for (uint8_t *page = memory + PAGE; page < memory + size; page += 100 * PAGE) {
		uint8_t *moves[] = { spare, page, page + 2 * PAGE, spare };

		for (int i = 0; i < 3 && page + 2 * PAGE < memory + size; i++)
			if (mremap(moves[i + 1], PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED,
				   moves[i]) == MAP_FAILED)
				err(EXIT_FAILURE, "mremap");
	}

	return memory;
}

uint8_t *hugetlb_pages(size_t size)
{
	file_set("/proc/sys/vm/nr_overcommit_hugepages", 64);
	return map_or_die(size, MAP_PRIVATE | MAP_ANONYMOUS | MAP_HUGETLB | MAP_POPULATE, -1, 0);
}

int udmabuf_new(size_t size, uint8_t **map)
{
	int memfd = memfd_create("udmabuf", MFD_ALLOW_SEALING);
	struct udmabuf_create args = { .memfd = memfd, .size = size };
	int device = open("/dev/udmabuf", O_RDWR), dma_buf;

	if (device < 0 || ftruncate(memfd, size) || fcntl(memfd, F_ADD_SEALS, F_SEAL_SHRINK))
		err(EXIT_FAILURE, "udmabuf");

	dma_buf = must(xioctl(device, UDMABUF_CREATE, &args), "UDMABUF_CREATE");
	*map = map_or_die(size, MAP_SHARED, memfd, 0);
	close(device);
	close(memfd);
	return dma_buf;
}

int vgem_buffer_new(size_t size, uint8_t **map)
{
	struct drm_mode_create_dumb dumb = { .width = PAGE, .height = size / PAGE, .bpp = 8 };
	int vgem = must(node_open(VGEM, "card"), "open vgem");
	struct drm_prime_handle prime = { .flags = DRM_RDWR };
	struct drm_mode_map_dumb offset = {};

	must(xioctl(vgem, DRM_IOCTL_MODE_CREATE_DUMB, &dumb), "MODE_CREATE_DUMB");
	offset.handle = dumb.handle;
	prime.handle = dumb.handle;
	must(xioctl(vgem, DRM_IOCTL_MODE_MAP_DUMB, &offset), "MODE_MAP_DUMB");
	must(xioctl(vgem, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime), "PRIME_HANDLE_TO_FD");

	*map = map_or_die(size, MAP_SHARED, vgem, offset.offset);
	close(vgem);
	return prime.fd;
}

static uint64_t pattern_start(uint32_t seed)
{
	return (seed + 1ULL) * 0xd1342543de82ef95ULL;
}

void pattern_fill(void *memory, size_t size, uint32_t seed)
{
	uint64_t *word = memory, *end = word + size / 8;

	for (uint64_t value = pattern_start(seed); word < end; value += PATTERN_STEP)
		*word++ = value;
}

bool pattern_holds(const void *memory, size_t size, uint32_t seed)
{
	const uint64_t *word = memory, *end = word + size / 8;

	for (uint64_t value = pattern_start(seed); word < end; value += PATTERN_STEP, word++) {
		if (*word != value) {
			warnx("wrong word at offset %#zx", size - (end - word) * 8);
			return false;
		}
	}

	return true;
}

bool is_zero(const void *memory, size_t size)
{
	const uint64_t *word = memory, *end = word + size / 8;

	while (word < end && !*word)
		word++;
	return word == end;
}
