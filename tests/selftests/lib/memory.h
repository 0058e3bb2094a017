/* SPDX-License-Identifier: MIT */
/* Memory of many kinds, and contents that show where each byte came from. */
#ifndef SELFTEST_MEMORY_H
#define SELFTEST_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A platform device in older kernels, and a faux one in newer. */
#define VGEM "/sys/devices/*/vgem"

/* Those that return a pointer give memory that is present and writable. */
uint8_t *small_pages(size_t size);
/* Hardly any page follows its neighbour in physical memory. */
uint8_t *scattered_pages(size_t size);
uint8_t *transparent_huge_pages(size_t size);
/* Transparent huge pages in which some small pages have changed places. */
uint8_t *shuffled_huge_pages(size_t size);
uint8_t *hugetlb_pages(size_t size);

/* These return a dma-buf, and the exporter's own mapping of it. */
int udmabuf_new(size_t size, uint8_t **map);
int vgem_buffer_new(size_t size, uint8_t **map);

uint64_t physical_address(const void *memory);

/* @memory is aligned to 8 bytes and @size is a multiple of 8. No two words are the same. */
void pattern_fill(void *memory, size_t size, uint32_t seed);
bool pattern_holds(const void *memory, size_t size, uint32_t seed);
bool is_zero(const void *memory, size_t size);

#endif
