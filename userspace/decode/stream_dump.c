// SPDX-License-Identifier: MIT
/* Reads the file that libdrm_vgx writes to $VGX_DUMP. */
#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>

#include "decode.h"
#include "dump.h"

/* Far more than the library puts in a job. */
#define MAX_STREAM_SIZE	(64 << 20)
#define MAX_RECORD_SIZE	4096

static const char cut_short[] = "the dump ends in the middle of a job";
static const char damaged[] = "the dump has a damaged job record";

/* The magic number has been read. */
static const char *print_job(FILE *file)
{
	struct vgx_dump_record record;
	size_t record_size, size, count;
	uint32_t *words;

	if (!fread((char *)&record + sizeof(record.magic), sizeof(record) - sizeof(record.magic), 1,
		   file))
		return cut_short;
	record_size = le32toh(record.record_size);
	size = le32toh(record.stream_size);
	if (record_size < sizeof(record) || record_size > MAX_RECORD_SIZE ||
	    size > MAX_STREAM_SIZE || size % 4)
		return damaged;
	for (size_t i = sizeof(record); i < record_size; i++)
		getc(file);

	words = malloc(size + 1);
	if (!words)
		return "out of memory";
	count = fread(words, 4, size / 4, file);
	if (le32toh(record.kind) == VGX_DUMP_PROGRAM) {
		const char *problem = print_program(words, count * 4, le64toh(record.address));

		free(words);
		return problem;
	}
	printf("job %" PRIu64 " of context %u in process %u, %zu bytes\n", le64toh(record.point),
	       le32toh(record.ctx_id), le32toh(record.pid), size);
	print_stream(words, count, le64toh(record.address), NO_PACKET);
	free(words);
	return count < size / 4 ? cut_short : NULL;
}

const char *print_stream_dump(FILE *file)
{
	for (;;) {
		const char *problem = print_job(file);
		uint32_t magic;
		size_t got;

		if (problem)
			return problem;
		got = fread(&magic, 1, sizeof(magic), file);
		if (got < sizeof(magic))
			return got ? cut_short : NULL;
		if (le32toh(magic) != VGX_DUMP_MAGIC)
			return damaged;
		putchar('\n');
	}
}
