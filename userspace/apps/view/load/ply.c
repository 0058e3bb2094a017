// SPDX-License-Identifier: MIT
/* Looks in a PLY header for what Assimp would hang on, or pass over in silence. */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "view/load/load.h"

/* Photogrammetry programs call a vertex's red diffuse_red, which Assimp ignores. */
#define PREFIX		"diffuse_"
#define PREFIX_LENGTH	((long)sizeof(PREFIX) - 1)

struct word {
	char text[64];
};

struct header {
	struct ply_edits edits;
	struct word element;
	double count;		/* of that element */
	double least_size;	/* of binary data, if every list were empty */
	bool is_binary;
	bool has_edges;
	bool has_faces;
};

static struct word next_word(FILE *stream, const char *path)
{
	struct word word;

	if (fscanf(stream, "%63s", word.text) != 1)
		errx(EXIT_FAILURE, "%s: the PLY header is cut short", path);
	return word;
}

/* Assimp skips a line that it does not know, and then misreads the data. */
static struct word next_keyword(FILE *stream, const char *path)
{
	struct word word = next_word(stream, path);

	for (const char *c = word.text; *c; c++) {
		if (*c < ' ' || *c > '~')
			errx(EXIT_FAILURE,
			     "%s: a keyword of the PLY header has the byte %#x, which is not plain ASCII",
			     path, (unsigned char)*c);
	}
	return word;
}

static bool is(struct word word, const char *text)
{
	return !strcmp(word.text, text);
}

static int size_of(struct word type)
{
	static const struct {
		const char *mark;
		int size;
	} types[] = {
		{ "char", 1 }, { "8", 1 }, { "short", 2 }, { "16", 2 },
		{ "double", 8 }, { "64", 8 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		if (strstr(type.text, types[i].mark))
			return types[i].size;
	}
	return 4;
}

static void read_element(struct header *header, FILE *stream, const char *path)
{
	header->element = next_keyword(stream, path);
	header->count = strtod(next_word(stream, path).text, NULL);
	header->has_edges |= is(header->element, "edge") && header->count > 0;
	header->has_faces |= is(header->element, "face") && header->count > 0;
}

static void read_property(struct header *header, FILE *stream, const char *path)
{
	struct word type = next_keyword(stream, path), next = next_word(stream, path);
	struct ply_edits *edits = &header->edits;

	header->least_size += header->count * size_of(is(type, "list") ? next : type);
	if (is(header->element, "vertex") && edits->count < ARRAY_SIZE(edits->prefixes) &&
	    (is(next, PREFIX "red") || is(next, PREFIX "green") || is(next, PREFIX "blue")))
		edits->prefixes[edits->count++] = ftell(stream) - (long)strlen(next.text);
}

static void skip_line(FILE *stream)
{
	int c;

	do {
		c = getc(stream);
	} while (c != EOF && c != '\n' && c != '\r');
}

struct ply_edits ply_check(FILE *stream, size_t size, const char *path)
{
	/* Assimp opens a file several times. */
	static bool warned;
	struct header header = { };
	struct word word;
	double missing;

	if (fscanf(stream, "%63s", word.text) != 1 || strcasecmp(word.text, "ply") != 0) {
		rewind(stream);
		return header.edits;
	}

	/* Assimp never returns from a header that has no end. */
	while (!is(word, "end_header")) {
		if (is(word, "format"))
			header.is_binary = !is(next_word(stream, path), "ascii");
		else if (is(word, "element"))
			read_element(&header, stream, path);
		else if (is(word, "property"))
			read_property(&header, stream, path);
		skip_line(stream);
		word = next_keyword(stream, path);
	}

	missing = (double)ftell(stream) + 1 + header.least_size - (double)size;
	if (!warned && header.is_binary && missing > 0)
		warnx("%s: warning: the file is damaged, and lacks at least %.0f bytes", path,
		      missing);
	if (!warned && header.has_edges && !header.has_faces)
		warnx("%s: warning: Assimp does not read PLY edges, so only their ends are drawn",
		      path);
	warned = true;
	rewind(stream);
	return header.edits;
}

void ply_edit(const struct ply_edits *edits, char *buffer, long start, size_t size)
{
	for (size_t i = 0; i < edits->count; i++) {
		for (long at = edits->prefixes[i]; at < edits->prefixes[i] + PREFIX_LENGTH; at++) {
			if (at >= start && (size_t)(at - start) < size)
				buffer[at - start] = ' ';
		}
	}
}
