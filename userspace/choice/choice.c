// SPDX-License-Identifier: MIT
/*
 * A program gets the native library if it names an entry point that only that
 * has. Whether it links it or looks it up, the name is in its read-only data.
 */
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "choice/choice.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The names are found by a part, which GLEW's and epoxy's symbols for them have too. */
static const struct {
	const char *part;
	bool in_loaders;
} entry_points[] = {
	{ "glDataPipeAllocVGX", false },
	{ "glDataPipeLockVGX", false },
	{ "glDataPipeImportVGX", false },
	{ "glGetCounterVGX", false },
	{ "glDataPipe", true },
	{ "glewDataPipe", true },
	{ "glAddressSpace", true },
	{ "glewAddressSpace", true },
	{ "PointervINTEL", true },
};

/* Nothing but a table of all of Khronos's names has this one. */
#define LOADER_MARK "glFragmentLightModelfvSGIX"

enum choice choice_from_environment(void)
{
	static atomic_bool warned;
	const char *value = getenv("VGX_GL");

	if (!value || !*value || !strcmp(value, "auto"))
		return CHOICE_AUTO;
	if (!strcmp(value, "native"))
		return CHOICE_NATIVE;
	if (!strcmp(value, "gallium"))
		return CHOICE_GALLIUM;
	if (!atomic_exchange(&warned, true))
		fprintf(stderr, "vgx: ignoring VGX_GL=%s, which is neither native nor gallium\n",
			value);
	return CHOICE_AUTO;
}

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* The distribution's libraries are large, and none of them knows vgx. */
bool choice_is_own_library(const char *path)
{
	static const char *const ours[] = {
		"libvgx_gl.", "libdrm_vgx.", "libEGL_vgx.", "libGLX_vgx.", "vgx_dri.",
		"linux-vdso.",
	};

	for (size_t i = 0; i < COUNT(ours); i++) {
		if (starts_with(basename(path), ours[i]))
			return false;
	}
	return !starts_with(path, "/lib") && !starts_with(path, "/usr/lib");
}

static const char *search(const char *base, bool loaded, const Elf64_Phdr *headers,
			  unsigned int count, const char *text)
{
	unsigned int data_segments = 0;
	const char *found = NULL;

	for (unsigned int i = 0; i < count; i++)
		data_segments += headers[i].p_type == PT_LOAD && headers[i].p_flags == PF_R;

	/* Some linkers put the constants with the code. */
	for (const Elf64_Phdr *h = headers; h < headers + count && !found; h++) {
		if (h->p_type == PT_LOAD &&
		    (h->p_flags == PF_R || (h->p_flags == (PF_R | PF_X) && data_segments < 2)))
			found = memmem(base + (loaded ? h->p_vaddr : h->p_offset), h->p_filesz,
				       text, strlen(text));
	}
	return found;
}

const char *choice_find_evidence(const char *base, bool loaded, const Elf64_Phdr *headers,
				 unsigned int count)
{
	for (size_t i = 0; i < COUNT(entry_points); i++) {
		if (!search(base, loaded, headers, count, entry_points[i].part))
			continue;
		if (entry_points[i].in_loaders && search(base, loaded, headers, count, LOADER_MARK))
			return NULL;
		return entry_points[i].part;
	}
	return NULL;
}

static int has_evidence(struct dl_phdr_info *object, size_t size, void *data)
{
	return choice_is_own_library(object->dlpi_name) &&
	       choice_find_evidence((const char *)object->dlpi_addr, true, object->dlpi_phdr,
				    object->dlpi_phnum);
}

static int count_loads(struct dl_phdr_info *object, size_t size, void *loads)
{
	*(unsigned long long *)loads = object->dlpi_adds;
	return 1;
}

bool choice_is_native(void)
{
	static atomic_ullong searched_at;
	static atomic_bool native;
	enum choice wanted = choice_from_environment();
	unsigned long long loads = 0;

	if (wanted != CHOICE_AUTO)
		return wanted == CHOICE_NATIVE;

	dl_iterate_phdr(count_loads, &loads);
	if (!native && searched_at != loads && dl_iterate_phdr(has_evidence, NULL))
		native = true;
	searched_at = loads;
	return native;
}
