// SPDX-License-Identifier: MIT
/*
 * Reads the driver's devcoredump, which is text. Lines pass through, some with
 * an explanation added, except that words of memory become packets.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "decode.h"
#include "fields.h"
#include "libdrm_vgx.h"

#define FORMAT_VERSION	1
/* The driver dumps 16 KiB. */
#define MAX_WORDS	65536

struct coredump {
	uint32_t fault_kind;
	uint64_t culprit;
	bool in_memory;			/* the section is [stream] or [packet] */
	uint64_t address;
	size_t count;
	uint32_t words[MAX_WORDS];
};

static const struct name control_flags[] = { NAME(VGX_CONTROL_, ENABLE), { 0 } };
static const struct name status_flags[] = {
	NAME(VGX_STATUS_, BUSY), NAME(VGX_STATUS_, HALTED), { 0 }
};
static const struct name irq_flags[] = {
	NAME(VGX_IRQ_, DONE), NAME(VGX_IRQ_, FAULT), NAME(VGX_IRQ_, HALT), { 0 }
};
static const struct name job_flags[] = { NAME(VGX_JOB_, NO_IRQ), NAME(VGX_JOB_, STALL), { 0 } };

static const struct {
	const char *key;
	const struct name *names;
} flag_keys[] = {
	{ "CONTROL", control_flags },
	{ "STATUS", status_flags },
	{ "IRQ_STATUS", irq_flags },
	{ "IRQ_ENABLE", irq_flags },
	{ "flags", job_flags },
};

static void explain(struct coredump *dump, const char *key, uint64_t value)
{
	if (!strcmp(key, "fault_kind"))
		dump->fault_kind = (uint32_t)value;
	if (!strcmp(key, "fault_packet") && dump->fault_kind)
		dump->culprit = value;
	if (!strcmp(key, "fault_address") && dump->fault_kind == VGX_FAULT_STATE)
		print_member(state_fields, (size_t)value);
	if (!value)
		return;

	if (!strcmp(key, "fault_kind") || !strcmp(key, "HALT_KIND"))
		printf(" %s", vgx_fault_name((uint32_t)value));
	if (!strcmp(key, "fault_header"))
		print_header((uint32_t)value);
	for (size_t i = 0; i < sizeof(flag_keys) / sizeof(flag_keys[0]); i++) {
		if (!strcmp(key, flag_keys[i].key))
			print_value(FLAGS, flag_keys[i].names, value);
	}
}

static void print_text(struct coredump *dump, char *line)
{
	char *colon = strchr(line, ':');

	/* A process chooses its own name, and a terminal would obey escapes in it. */
	for (const char *c = line; *c; c++)
		putchar(isprint((unsigned char)*c) ? *c : '?');
	if (colon) {
		*colon = '\0';
		explain(dump, line, strtoull(colon + 1, NULL, 0));
	}
	putchar('\n');
}

static const char *take_words(struct coredump *dump, const char *line)
{
	static const char damaged[] = "the devcoredump has a damaged line of memory";
	char *end;
	uint64_t address = strtoull(line, &end, 16);

	if (!dump->count)
		dump->address = address;
	if (*end != ':' || address != dump->address + dump->count * 4)
		return damaged;
	for (line = end + 1; *line; line = end) {
		uint64_t word = strtoull(line, &end, 16);

		if (end == line || word > UINT32_MAX || dump->count == MAX_WORDS)
			return damaged;
		dump->words[dump->count++] = (uint32_t)word;
	}
	return NULL;
}

static void flush_words(struct coredump *dump)
{
	print_stream(dump->words, dump->count, dump->address, dump->culprit);
	dump->count = 0;
}

static const char *take_line(struct coredump *dump, char *line)
{
	line[strcspn(line, "\n")] = '\0';
	if (dump->in_memory && !strncmp(line, "0x", 2))
		return take_words(dump, line);

	flush_words(dump);
	if (*line == '[')
		dump->in_memory = !strcmp(line, "[stream]") || !strcmp(line, "[packet]");
	print_text(dump, line);
	return NULL;
}

const char *print_coredump(FILE *file)
{
	static const char title[] = "devcoredump ";
	static struct coredump dump;
	const char *problem = NULL;
	char *line = NULL;
	size_t room = 0;

	memset(&dump, 0, sizeof(dump));
	dump.culprit = NO_PACKET;
	if (getline(&line, &room, file) < 0 || strncmp(line, title, strlen(title)))
		problem = "neither a stream dump nor a vgx devcoredump";
	else if (strtoul(line + strlen(title), NULL, 10) != FORMAT_VERSION)
		problem = "the devcoredump's version is unknown; a newer vgx-decode may read it";
	else
		printf("vgx %s%d\n", title, FORMAT_VERSION);

	while (!problem && getline(&line, &room, file) >= 0)
		problem = take_line(&dump, line);
	flush_words(&dump);
	free(line);
	return problem;
}
