/* SPDX-License-Identifier: MIT */
/* Whether a program gets the native library, or is left to Mesa. */
#ifndef VGX_CHOICE_H
#define VGX_CHOICE_H

#include <link.h>
#include <stdbool.h>

enum choice {
	CHOICE_AUTO,
	CHOICE_NATIVE,
	CHOICE_GALLIUM,
};

/* What $VGX_GL asks for. */
enum choice choice_from_environment(void);

/* Whether a library of that path counts as part of the program. */
bool choice_is_own_library(const char *path);

/*
 * The name, in one ELF object, of an entry point that only the native library
 * has, or NULL. @base is where the object is loaded, or where its file is mapped.
 */
const char *choice_find_evidence(const char *base, bool loaded, const Elf64_Phdr *headers,
				 unsigned int count);

/* For this process, as it is loaded now. Once true, it stays so. */
bool choice_is_native(void);

#endif
