// SPDX-License-Identifier: MIT
/* A table of objects by name. Names are mostly consecutive, so they are their own hash. */
#include <stdlib.h>

#include "base/names.h"

#define FIRST_BUCKETS 64

static struct vgl_object **bucket_of(const struct vgl_names *names, GLuint name)
{
	return &names->bucket[(name + (name >> 16)) & (names->buckets - 1)];
}

static void push(struct vgl_object **chain, struct vgl_object *object)
{
	object->next = *chain;
	*chain = object;
}

void *vgl_names_find(const struct vgl_names *names, GLuint name)
{
	struct vgl_object *object = names->count ? *bucket_of(names, name) : NULL;

	while (object && object->name != name)
		object = object->next;
	return object;
}

static void grow(struct vgl_names *names)
{
	struct vgl_names old = *names;

	names->buckets = MAX(2 * old.buckets, FIRST_BUCKETS);
	names->bucket = calloc(names->buckets, sizeof(struct vgl_object *));
	if (!names->bucket) {
		*names = old;
		return;
	}
	for (uint32_t i = 0; i < old.buckets; i++) {
		for (struct vgl_object *object = old.bucket[i], *next; object; object = next) {
			next = object->next;
			push(bucket_of(names, object->name), object);
		}
	}
	free(old.bucket);
}

bool vgl_names_add(struct vgl_names *names, struct vgl_object *object)
{
	if (names->count >= names->buckets)
		grow(names);
	if (!names->buckets)
		return false;
	push(bucket_of(names, object->name), object);
	names->count++;
	names->greatest = MAX(names->greatest, object->name);
	return true;
}

static void remove_from(struct vgl_names *names, struct vgl_object **link, GLuint first,
			GLuint last, struct vgl_object **removed)
{
	while (*link) {
		struct vgl_object *object = *link;

		if (object->name < first || object->name > last) {
			link = &object->next;
			continue;
		}
		*link = object->next;
		push(removed, object);
		names->count--;
	}
}

struct vgl_object *vgl_names_remove(struct vgl_names *names, GLuint first, GLuint last)
{
	struct vgl_object *removed = NULL;

	if (last - first < names->buckets) {
		for (uint32_t i = 0; i <= last - first; i++)
			remove_from(names, bucket_of(names, first + i), first, last, &removed);
	} else {
		for (uint32_t i = 0; i < names->buckets; i++)
			remove_from(names, &names->bucket[i], first, last, &removed);
	}
	return removed;
}

GLuint vgl_names_unused(const struct vgl_names *names, uint32_t count)
{
	uint32_t found = 0;

	if (count <= UINT32_MAX - names->greatest)
		return names->greatest + 1;
	for (GLuint name = 1; name; name++) {
		found = vgl_names_find(names, name) ? 0 : found + 1;
		if (found == count)
			return name - count + 1;
	}
	return 0;
}
