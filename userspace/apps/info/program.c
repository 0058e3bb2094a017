// SPDX-License-Identifier: MIT
/* Applies the rule of userspace/choice to a program's files, without running it. */
#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "choice/choice.h"
#include "info/program.h"

#define LOADER "/lib64/ld-linux-x86-64.so.2"

static bool is_whole_elf(const Elf64_Ehdr *elf, size_t size)
{
	const Elf64_Phdr *headers;

	if (size < sizeof(*elf) || memcmp(elf->e_ident, ELFMAG, SELFMAG) != 0 ||
	    elf->e_ident[EI_CLASS] != ELFCLASS64 || elf->e_phoff > size || elf->e_phoff % 8 ||
	    elf->e_phnum > (size - elf->e_phoff) / sizeof(*headers))
		return false;

	headers = (const void *)((const char *)elf + elf->e_phoff);
	for (unsigned int i = 0; i < elf->e_phnum; i++) {
		if (headers[i].p_offset > size || headers[i].p_filesz > size - headers[i].p_offset)
			return false;
	}
	return true;
}

static bool report_evidence(const char *program, const char *path)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK);
	const Elf64_Ehdr *elf;
	const char *name;
	struct stat file;

	if (fd < 0 || fstat(fd, &file))
		err(EXIT_FAILURE, "%s", path);
	elf = mmap(NULL, file.st_size, PROT_READ, MAP_PRIVATE, fd, 0);
	close(fd);
	if (elf == MAP_FAILED || !is_whole_elf(elf, file.st_size))
		errx(EXIT_FAILURE, "%s is no 64-bit program; for a script, ask about what it runs",
		     path);

	name = choice_find_evidence((const char *)elf, false,
				    (const void *)((const char *)elf + elf->e_phoff), elf->e_phnum);
	if (name)
		printf("%s gets the native library: %s names %s\n", program, path, name);
	munmap((void *)elf, file.st_size);
	return name;
}

/* The dynamic loader lists them. */
static bool report_libraries(const char *program, const char *path)
{
	char *const command[] = { LOADER, "--list", (char *)path, NULL };
	posix_spawn_file_actions_t actions;
	FILE *list = tmpfile();
	char line[2 * PATH_MAX];
	bool found = false;
	pid_t child;

	if (!list || posix_spawn_file_actions_init(&actions) ||
	    posix_spawn_file_actions_adddup2(&actions, fileno(list), STDOUT_FILENO) ||
	    posix_spawn(&child, LOADER, &actions, NULL, command, environ))
		errx(EXIT_FAILURE, "cannot list the libraries of %s", path);
	posix_spawn_file_actions_destroy(&actions);
	waitpid(child, NULL, 0);

	rewind(list);
	while (!found && fgets(line, sizeof(line), list)) {
		char *start = strstr(line, " => "), *end = strrchr(line, '(');

		if (!start || !end)
			continue;
		end[-1] = '\0';
		found = choice_is_own_library(start + 4) && report_evidence(program, start + 4);
	}
	fclose(list);
	return found;
}

static void find_program(const char *name, char *path, size_t size)
{
	const char *next = strchr(name, '/') ? NULL : getenv("PATH");

	while (next && *next) {
		int length = (int)strcspn(next, ":");

		snprintf(path, size, "%.*s/%s", length, next, name);
		if (!access(path, X_OK))
			return;
		next += length + (next[length] == ':');
	}
	snprintf(path, size, "%s%s", strchr(name, '/') ? "" : "./", name);
}

void explain_program(const char *name)
{
	enum choice wanted = choice_from_environment();
	char path[PATH_MAX];

	find_program(name, path, sizeof(path));
	if (wanted != CHOICE_AUTO)
		printf("%s gets %s: VGX_GL says so\n", name,
		       wanted == CHOICE_NATIVE ? "the native library" : "Mesa");
	else if (!report_evidence(name, path) && !report_libraries(name, path))
		printf("%s gets Mesa: it names no entry point that only the native library has\n",
		       name);
}
