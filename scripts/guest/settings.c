// SPDX-License-Identifier: MIT
/* The launcher's settings: KEY=VALUE strings, each ended by a null byte. */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "init.h"

#define SETTINGS "/settings"

static char *first, *end;

void settings_load(void)
{
	int fd = open(SETTINGS, O_RDONLY);
	struct stat st;

	if (fd < 0 || fstat(fd, &st))
		fail("cannot open %s", SETTINGS);
	first = mmap(NULL, st.st_size, PROT_READ, MAP_PRIVATE, fd, 0);
	if (first == MAP_FAILED)
		fail("cannot map %s", SETTINGS);
	end = first + st.st_size;
	close(fd);
}

/* The next value of @key after the value @previous, or the first one. */
static char *next_value(const char *key, char *previous)
{
	char *entry = previous ? strchr(previous, '\0') + 1 : first;
	size_t length = strlen(key);

	for (; entry < end; entry = strchr(entry, '\0') + 1)
		if (!strncmp(entry, key, length) && entry[length] == '=')
			return entry + length + 1;
	return NULL;
}

char *setting(const char *key)
{
	return next_value(key, NULL);
}

long setting_number(const char *key)
{
	const char *value = setting(key);

	return value ? strtol(value, NULL, 10) : 0;
}

/* Every value of @key, then NULL.  The caller frees the array. */
char **setting_list(const char *key)
{
	size_t count = 0;
	char **list;

	for (char *value = setting(key); value; value = next_value(key, value))
		count++;
	list = calloc(count + 1, sizeof(*list));
	if (!list)
		fail("cannot list the setting %s", key);
	for (size_t i = 0; i < count; i++)
		list[i] = next_value(key, i ? list[i - 1] : NULL);
	return list;
}
