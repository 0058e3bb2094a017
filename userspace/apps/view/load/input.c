// SPDX-License-Identifier: MIT
/* Serves files to Assimp, whose text parsers know nothing of byte-order marks. */
#include <err.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <assimp/cfileio.h>

#include "view/load/load.h"

struct input {
	struct aiFile base;
	FILE *stream;
	char *text;	/* what the stream reads, if the file was decoded */
	size_t size;
	struct ply_edits edits;
};

static const struct encoding {
	const char *mark;
	const char *name;
} encodings[] = {
	{ "\xef\xbb\xbf", "UTF-8" },
	{ "\xff\xfe", "UTF-16LE" },
	{ "\xfe\xff", "UTF-16BE" },
};

static const char *mesh_path;

/* Leaves the stream after the mark, or at its start if it has none. */
static const struct encoding *read_mark(FILE *stream)
{
	char start[4] = "";
	size_t size = fread(start, 1, sizeof(start), stream);

	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++) {
		size_t length = strlen(encodings[i].mark);

		if (size > length && !memcmp(start, encodings[i].mark, length) &&
		    !fseek(stream, length, SEEK_SET))
			return &encodings[i];
	}
	rewind(stream);
	return NULL;
}

/* Returns UTF-8, or NULL if the rest of the stream is not text in that encoding. */
static char *decode(FILE *stream, size_t size, const struct encoding *encoding)
{
	char *raw = app_calloc(size, 1), *text = app_calloc(size + 1, 2);
	size_t unread = fread(raw, 1, size, stream), room = size * 2;
	iconv_t converter = iconv_open("UTF-8", encoding->name);
	char *in = raw, *out = text;

	if (converter == (iconv_t)-1)
		err(EXIT_FAILURE, "%s: cannot decode %s", mesh_path, encoding->name);
	if (iconv(converter, &in, &unread, &out, &room) || text + strlen(text) != out) {
		free(text);
		text = NULL;
	}
	iconv_close(converter);
	free(raw);
	return text;
}

static void decode_if_marked(struct input *input)
{
	const struct encoding *encoding = read_mark(input->stream);

	if (!encoding)
		return;
	input->text = decode(input->stream, input->size, encoding);
	if (!input->text) {
		rewind(input->stream);
		return;
	}

	fclose(input->stream);
	input->size = strlen(input->text);
	input->stream = fmemopen(input->text, input->size, "r");
	if (!input->stream)
		err(EXIT_FAILURE, "%s", mesh_path);
}

static size_t input_read(struct aiFile *file, char *buffer, size_t size, size_t count)
{
	struct input *input = (struct input *)file;
	long start = ftell(input->stream);

	count = fread(buffer, size, count, input->stream);
	ply_edit(&input->edits, buffer, start, size * count);
	return count;
}

static size_t input_tell(struct aiFile *file)
{
	return ftell(((struct input *)file)->stream);
}

static size_t input_size(struct aiFile *file)
{
	return ((struct input *)file)->size;
}

/* Assimp's origins have the values of stdio's. */
static enum aiReturn input_seek(struct aiFile *file, size_t offset, enum aiOrigin origin)
{
	return fseek(((struct input *)file)->stream, offset, origin) ? AI_FAILURE : AI_SUCCESS;
}

static struct aiFile *input_open(struct aiFileIO *io, const char *path, const char *mode)
{
	const char *suffix = strrchr(path, '.');
	struct input *input;
	struct stat status;
	FILE *stream;

	if (stat(path, &status) || !S_ISREG(status.st_mode))
		return NULL;
	stream = fopen(path, "re");
	if (!stream)
		return NULL;

	input = app_calloc(1, sizeof(*input));
	input->base.ReadProc = input_read;
	input->base.TellProc = input_tell;
	input->base.FileSizeProc = input_size;
	input->base.SeekProc = input_seek;
	input->stream = stream;
	input->size = status.st_size;

	/* Other companion files hold raw numbers, which may look like a mark. */
	if (!strcmp(path, mesh_path) || (suffix && !strcasecmp(suffix, ".mtl")))
		decode_if_marked(input);
	if (!strcmp(path, mesh_path))
		input->edits = ply_check(input->stream, input->size, mesh_path);
	return &input->base;
}

static void input_close(struct aiFileIO *io, struct aiFile *file)
{
	struct input *input = (struct input *)file;

	fclose(input->stream);
	free(input->text);
	free(input);
}

struct aiFileIO *input_files(const char *path)
{
	static struct aiFileIO io = { .OpenProc = input_open, .CloseProc = input_close };
	struct stat status;

	if (stat(path, &status) || access(path, R_OK))
		err(EXIT_FAILURE, "%s", path);
	if (!S_ISREG(status.st_mode))
		errx(EXIT_FAILURE, "%s: not a regular file", path);
	if (!status.st_size)
		errx(EXIT_FAILURE, "%s: the file is empty", path);

	mesh_path = path;
	return &io;
}
