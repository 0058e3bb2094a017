// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "rig.h"

#define PAGE ((size_t)VGX_PAGE_SIZE)
#define HUGE_PAGE (512 * PAGE)

static void *must(void *pointer, const char *what)
{
	if (!pointer) {
		fprintf(stderr, "rig: %s\n", what);
		abort();
	}
	return pointer;
}

/* Room for one more element, in an array that doubles. */
static void *grow(void *array, size_t count, size_t size)
{
	if (count & (count - 1))
		return array;
	return must(realloc(array, (count ? 2 * count : 1) * size), "out of memory");
}

static uint8_t *new_block(struct rig *rig, size_t alignment, size_t size)
{
	uint8_t *block = must(aligned_alloc(alignment, size), "out of memory");

	if (alignment == HUGE_PAGE)
		madvise(block, size, MADV_HUGEPAGE);
	rig->blocks = grow(rig->blocks, rig->block_count, sizeof(void *));
	rig->blocks[rig->block_count++] = block;
	return memset(block, 0, size);
}

/* Returns the bus address. */
static uint64_t add_page(struct rig *rig, uint8_t *page)
{
	rig->pages = grow(rig->pages, rig->page_count, sizeof(void *));
	rig->pages[rig->page_count++] = page ? page : new_block(rig, PAGE, PAGE);
	return rig->page_count * PAGE;
}

static uint8_t *bus_page(const struct rig *rig, uint64_t bus)
{
	uint64_t number = bus / PAGE - 1;

	return number < rig->page_count ? rig->pages[number] : NULL;
}

static void map(void *opaque, const uint64_t *bus, uint8_t **host, size_t count, bool write)
{
	struct rig *rig = opaque;

	rig->pages_mapped += count;
	for (size_t i = 0; i < count; i++)
		host[i] = bus_page(rig, bus[i]);
}

struct rig *rig_new(unsigned int threads, bool avx2)
{
	struct rig *rig = must(calloc(1, sizeof(*rig)), "out of memory");

	rig->config = (VgxEngineConfig) {
		.host = { .opaque = rig, .map = map }, .threads = threads, .avx2 = avx2,
	};
	rig->engine = must(vgx_engine_new(&rig->config), "no engine; the tests need AVX2");
	rig_clear_memory(rig);
	return rig;
}

void rig_clear_memory(struct rig *rig)
{
	rig->root = add_page(rig, NULL);
	rig->tag = 1;
	rig->stream_room = 0;
	/* Allocations soon cross a boundary of both lower levels. */
	rig->next_address = (1ULL << 30) - 16 * PAGE;
	rig->context = rig_alloc(rig, VGX_STATE_SIZE, 0);
}

void rig_free(struct rig *rig)
{
	vgx_engine_free(rig->engine);
	for (size_t i = 0; i < rig->block_count; i++)
		free(rig->blocks[i]);
	free(rig->blocks);
	free(rig->pages);
	free(rig->words);
	free(rig);
}

uint64_t *rig_entry(struct rig *rig, uint64_t address, int level)
{
	uint64_t table = rig->root;

	for (int at = VGX_TABLE_LEVELS - 1;; at--) {
		uint64_t index = address >> (VGX_PAGE_SHIFT + at * VGX_TABLE_SHIFT);
		uint64_t *entry = must(bus_page(rig, table), "broken page table");

		entry += index % VGX_TABLE_ENTRIES;
		if (at == level)
			return entry;
		if (!*entry)
			*entry = add_page(rig, NULL) | VGX_PTE_VALID;
		table = *entry;
	}
}

uint64_t rig_alloc(struct rig *rig, size_t size, unsigned int flags)
{
	uint64_t bits = VGX_PTE_VALID | (flags & RIG_READ_ONLY ? 0 : VGX_PTE_WRITE);
	size_t count = (size + PAGE - 1) / PAGE;
	uint64_t address = rig->next_address;
	uint8_t *arena = NULL;
	uint64_t seed = 1;

	if (flags & RIG_ARENA)
		arena = new_block(rig, HUGE_PAGE, (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE);
	for (size_t i = 0; i < count; i++) {
		uint64_t *entry = rig_entry(rig, address + i * PAGE, 0);
		uint64_t *other;

		seed = seed * 6364136223846793005ULL + 1442695040888963407ULL;
		other = rig_entry(rig, address + (seed >> 33) % (i + 1) * PAGE, 0);
		*entry = *other;
		*other = add_page(rig, arena ? arena + i * PAGE : NULL) | bits;
	}
	if (arena)
		rig->arena = arena;
	rig->next_address += (count + 1) * PAGE;
	return address;
}

uint8_t *rig_pointer(struct rig *rig, uint64_t address)
{
	uint8_t *page = must(bus_page(rig, *rig_entry(rig, address, 0)), "unmapped address");

	return page + address % PAGE;
}

static size_t in_page(uint64_t address, size_t size)
{
	size_t room = PAGE - address % PAGE;

	return size < room ? size : room;
}

void rig_write(struct rig *rig, uint64_t address, const void *data, size_t size)
{
	for (size_t done = 0, part; done < size; done += part) {
		part = in_page(address + done, size - done);
		memcpy(rig_pointer(rig, address + done), (const uint8_t *)data + done, part);
	}
}

void rig_read(struct rig *rig, uint64_t address, void *data, size_t size)
{
	for (size_t done = 0, part; done < size; done += part) {
		part = in_page(address + done, size - done);
		memcpy((uint8_t *)data + done, rig_pointer(rig, address + done), part);
	}
}

uint64_t rig_upload(struct rig *rig, const void *data, size_t size)
{
	uint64_t address = rig_alloc(rig, size, RIG_READ_ONLY) + (PAGE - size % PAGE) % PAGE;

	rig_write(rig, address, data, size);
	return address;
}

void rig_word(struct rig *rig, uint32_t word)
{
	if (rig->word_count == rig->word_room) {
		rig->word_room = 2 * rig->word_room + 1024;
		rig->words = must(realloc(rig->words, rig->word_room * 4), "out of memory");
	}
	rig->words[rig->word_count++] = word;
}

void rig_emit(struct rig *rig, enum vgx_opcode op, uint32_t arg, const void *payload, size_t size)
{
	rig_word(rig, VGX_HEADER(op, (size + 3) / 4, arg));
	for (size_t at = 0; at < size; at += 4) {
		uint32_t word = 0;

		memcpy(&word, (const uint8_t *)payload + at, size - at < 4 ? size - at : 4);
		rig_word(rig, word);
	}
}

void rig_submit(struct rig *rig)
{
	uint32_t head[] = {
		VGX_HEADER(rig->context ? VGX_OP_CONTEXT : VGX_OP_NOP, 2, 0),
		(uint32_t)rig->context, rig->context >> 32,
	};
	size_t size = sizeof(head) + rig->word_count * 4;
	uint64_t start;

	if (size > rig->stream_room) {
		rig->stream_room = (2 * size + PAGE - 1) / PAGE * PAGE;
		rig->stream = rig_alloc(rig, rig->stream_room, RIG_READ_ONLY);
	}
	start = rig->stream + rig->stream_room - size;
	rig_write(rig, start, head, sizeof(head));
	rig_write(rig, start + sizeof(head), rig->words, rig->word_count * 4);
	rig->word_count = 0;
	rig->job = (VgxJob) {
		.root = rig->root, .tlb_tag = rig->tag, .stream[0] = { start, size },
	};
}

uint32_t rig_run(struct rig *rig)
{
	rig_submit(rig);
	if (vgx_engine_run(rig->engine, &rig->job) != VGX_JOB_FINISHED)
		must(NULL, "the job stopped unasked");
	return rig->job.fault.kind;
}
