// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "fields.h"

#define INDENT		"\t\t"
#define MAX_PATH	128

/* The bytes from @start to @end of the outermost structure. */
struct window {
	const uint8_t *data;
	size_t start;
	size_t end;
};

static void print_enum(const struct name *names, uint64_t value)
{
	while (names->text && names->value != value)
		names++;
	if (names->text)
		printf(" %s", names->text);
	else
		printf(" %" PRIu64 "?", value);
}

static void print_flags(const struct name *names, uint64_t value)
{
	char separator = ' ';

	for (; names->text; names++) {
		if (value & names->value) {
			printf("%c%s", separator, names->text);
			value &= ~(uint64_t)names->value;
			separator = '|';
		}
	}
	if (value || separator == ' ')
		printf("%c%#" PRIx64 "%s", separator, value, value ? "?" : "");
}

static void print_texel_format(uint64_t format)
{
	if (!format) {
		printf(" none");
		return;
	}
	print_enum(layout_names, VGX_TEXEL_LAYOUT(format));
	print_enum(number_names, VGX_TEXEL_NUMBER(format));
	putchar(' ');
	for (int i = 0; i < 4; i++)
		putchar("xyzw01??????????"[VGX_TEXEL_SWIZZLE(format, i)]);
}

void print_value(enum field_kind kind, const struct name *names, uint64_t value)
{
	switch (kind) {
	case UNSIGNED:
		printf(" %" PRIu64, value);
		break;
	case SIGNED:
		printf(" %" PRId64, (int64_t)value);
		break;
	case ENUM:
		print_enum(names, value);
		break;
	case FLAGS:
		print_flags(names, value);
		break;
	case FORMAT:
		print_enum(type_names, VGX_FORMAT_TYPE(value));
		printf("x%" PRIu64 "%s", VGX_FORMAT_SIZE(value),
		       value & VGX_FORMAT_NORMALIZED ? " normalized" : "");
		if (value & ~VGX_FORMAT_MASK)
			printf(" %#" PRIx64 "?", value & ~VGX_FORMAT_MASK);
		break;
	case TEXEL_FORMAT:
		print_texel_format(value);
		break;
	default:
		printf(" %#" PRIx64, value);
	}
}

static void print_stored(enum field_kind kind, const struct name *names, const uint8_t *data,
			 size_t unit)
{
	union {
		uint64_t bits;
		float single;
		double real;
	} value = { 0 };

	memcpy(&value, data, unit);
	if (kind == REAL) {
		printf(" %g", unit == sizeof(float) ? value.single : value.real);
		return;
	}
	if (kind == SIGNED && unit < sizeof(value) && data[unit - 1] & 0x80)
		value.bits |= UINT64_MAX << unit * 8;
	print_value(kind, names, value.bits);
}

static void print_line(const char *label, enum field_kind kind, const struct name *names,
		       const uint8_t *data, size_t size, size_t unit)
{
	size_t count = size / unit, per_line = kind == REAL ? 4 : 8;

	printf(INDENT "%s =", label);
	for (size_t i = 0; i < count; i++) {
		if (count > per_line && i % per_line == 0)
			printf("\n" INDENT "\t");
		print_stored(kind, names, data + i * unit, unit);
	}
	putchar('\n');
}

void print_values(const char *label, enum field_kind kind, const void *data, size_t size,
		  size_t unit)
{
	print_line(label, kind, NULL, data, size, unit);
}

/* Reserved bytes are of interest only when they are not zero. */
static void print_gap(const struct window *window, size_t start, size_t end)
{
	for (size_t at = MAX(start, window->start); at < MIN(end, window->end); at++) {
		if (window->data[at - window->start])
			printf(INDENT "reserved byte %zu = %#x?\n", at,
			       window->data[at - window->start]);
	}
}

static void print_row(const struct field *field, const char *path, size_t start, size_t size,
		      const struct window *window)
{
	size_t from = MAX(start, window->start), to = MIN(start + size, window->end);
	const uint8_t *data = window->data + (from - window->start);
	char label[MAX_PATH + 32];

	if ((from - start) % field->unit || (to - start) % field->unit) {
		snprintf(label, sizeof(label), "%s from byte %zu", path, from - start);
		print_values(label, HEX, data, to - from, 1);
		return;
	}
	if (to - from < size)
		snprintf(label, sizeof(label), "%s[%zu]", path, (from - start) / field->unit);
	print_line(to - from < size ? label : path, field->kind, field->table, data, to - from,
		   field->unit);
}

static void print_record(const struct field *fields, const char *prefix, size_t start, size_t end,
			 const struct window *window)
{
	size_t done = start;

	for (const struct field *field = fields; field->name; field++) {
		size_t row = field->row ? field->row : field->size;

		print_gap(window, done, start + field->offset);
		done = start + field->offset;
		for (size_t i = 0; i < field->size / row; i++, done += row) {
			char path[MAX_PATH], index[24] = "";

			if (done >= window->end || done + row <= window->start)
				continue;
			if (field->row)
				snprintf(index, sizeof(index), "[%zu]", i);
			snprintf(path, sizeof(path), "%s%s%s%s", prefix, *prefix ? "." : "",
				 field->name, index);
			if (field->kind == RECORD)
				print_record(field->table, path, done, done + row, window);
			else
				print_row(field, path, done, row, window);
		}
	}
	print_gap(window, done, end);
}

void print_fields(const struct field *fields, size_t offset, const void *data, size_t size)
{
	const struct window window = { data, offset, offset + size };

	print_record(fields, "", 0, window.end, &window);
}

void print_member(const struct field *fields, size_t offset)
{
	const struct field *field = fields;
	char separator = ' ';

	while (field->name) {
		if (offset - field->offset >= field->size) {
			field++;
			continue;
		}
		offset -= field->offset;
		printf("%c%s", separator, field->name);
		if (field->row) {
			printf("[%zu]", offset / field->row);
			offset %= field->row;
		}
		if (field->kind != RECORD) {
			if (offset)
				printf("+%zu", offset);
			return;
		}
		field = field->table;
		separator = '.';
	}
	printf("%creserved byte %zu", separator, offset);
}
