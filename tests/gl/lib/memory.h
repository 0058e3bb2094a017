/* SPDX-License-Identifier: MIT */
/* Memory that shows up an overrun. */
#ifndef MEMORY_H
#define MEMORY_H

#include <stddef.h>

/* Zeroed bytes whose last is the last of a page, before one that cannot be accessed. */
void *guarded_new(size_t size);
void guarded_del(void *memory);
/* The same, released when the test ends. */
void *scratch(size_t size);

#endif
