// SPDX-License-Identifier: MIT
/* vgx-decode prints command streams and devcoredumps. */
#include <endian.h>
#include <err.h>
#include <getopt.h>
#include <stdbool.h>
#include <string.h>

#include "decode.h"
#include "dump.h"

static const char usage[] =
	"Usage: vgx-decode [FILE]...\n"
	"Print the packets in a dump that VGX_DUMP=FILE made, or a vgx devcoredump.\n"
	"With no FILE, or when FILE is -, read standard input.\n";

static const char *print_file(FILE *file)
{
	uint32_t magic = 0;

	if (!fread(&magic, 1, sizeof(magic), file))
		return "the file is empty";
	if (le32toh(magic) == VGX_DUMP_MAGIC)
		return print_stream_dump(file);
	if (!memcmp(&magic, "vgx ", sizeof(magic)))
		return print_coredump(file);
	return "neither a stream dump nor a vgx devcoredump";
}

static bool decode(const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	const char *problem;
	bool failed;

	if (!file) {
		warn("%s", path);
		return false;
	}
	problem = print_file(file);
	failed = ferror(file);
	fflush(stdout);
	if (failed)
		warn("%s", path);
	else if (problem)
		warnx("%s: %s", path, problem);
	if (file != stdin)
		fclose(file);
	return !failed && !problem;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{ 0 }
	};
	bool ok = true;

	switch (getopt_long(argc, argv, "h", options, NULL)) {
	case -1:
		break;
	case 'h':
		fputs(usage, stdout);
		return 0;
	case 'v':
		puts("vgx-decode " VGX_VERSION);
		return 0;
	default:
		fputs(usage, stderr);
		return 2;
	}

	if (optind == argc)
		ok = decode("-");
	for (int i = optind; i < argc; i++)
		ok &= decode(argv[i]);
	if (fflush(stdout) || ferror(stdout))
		errx(1, "cannot write to standard output");
	return !ok;
}
