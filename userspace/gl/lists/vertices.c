// SPDX-License-Identifier: MIT
/*
 * The device fetches an array many times faster than it decodes a packet for
 * each attribute of each vertex. So where a display list has long stretches of
 * vertices, they are rewritten at compile time as draws from one array.
 */
#include <stdlib.h>

#include "lists/vertices.h"
#include "state/descriptors.h"

/* With fewer vertices in a draw, on average, the packets are as fast. */
#define MIN_DRAW_VERTICES	12
#define NO_MODE			UINT32_MAX

/* Vertices in one primitive, for the modes in which each stands alone. */
static const uint8_t independent_size[VGX_POLYGON + 1] = {
	[VGX_POINTS] = 1, [VGX_LINES] = 2, [VGX_TRIANGLES] = 3, [VGX_QUADS] = 4,
};

struct rewriter {
	uint32_t format[VGX_ATTRIB_SLOTS];
	uint32_t varying;		/* the attributes in the array; bits, as in the next two */
	uint32_t known;			/* a packet has given it a value */
	uint32_t unsent;		/* the device's current value is older than that */
	const uint32_t *latest[VGX_ATTRIB_SLOTS];

	uint32_t *packet;
	uint32_t *element;
	uint32_t elements;
	uint32_t drawn;			/* of the elements */
	uint32_t draws;

	bool open;			/* a primitive is known to be */
	bool ending;			/* its END is held back, in case a like one follows */
	uint32_t mode;			/* NO_MODE unless @count is known too */
	uint32_t count;			/* of its vertices */
};

static size_t packet_words(const uint32_t *packet)
{
	return 1 + VGX_HEADER_WORDS(*packet);
}

/* The attribute that a packet sets, or VGX_ATTRIB_SLOTS or more. */
static uint32_t attrib_of(uint32_t header)
{
	if (VGX_HEADER_OP(header) != VGX_OP_VALUE)
		return VGX_ATTRIB_SLOTS;
	return VGX_VALUE_TARGET(VGX_HEADER_ARG(header));
}

/* Finds what varies between vertices, and returns how many there are, or zero to give up. */
static uint32_t survey(struct rewriter *rewriter, const uint32_t *packet, const uint32_t *end)
{
	uint32_t seen = 0, mixed = 0, recent = 0, vertices = 0;

	for (; packet < end; packet += packet_words(packet)) {
		uint32_t format = VGX_HEADER_ARG(*packet) & VGX_FORMAT_MASK;
		uint32_t attrib = attrib_of(*packet);

		if (attrib >= VGX_ATTRIB_SLOTS)
			continue;
		if (rewriter->format[attrib] != format)
			mixed |= seen & BIT(attrib);
		rewriter->format[attrib] = format;
		seen |= BIT(attrib);
		recent |= BIT(attrib);
		if (attrib != VGX_ATTRIB_POSITION)
			continue;
		if (vertices++)
			rewriter->varying |= recent;
		recent = 0;
	}
	return mixed & rewriter->varying ? 0 : vertices;
}

/* Lays the attributes out in their order, each in whole words, and returns the stride. */
static uint32_t lay_out(const struct rewriter *rewriter, struct vgl_layout *layout)
{
	uint32_t offset[VGX_ATTRIB_SLOTS], stride = 0;

	for (uint32_t attrib = 0; attrib < VGX_ATTRIB_SLOTS; attrib++) {
		offset[attrib] = stride;
		if (rewriter->varying & BIT(attrib))
			stride += vgl_align(vgl_format_bytes(rewriter->format[attrib]), 4);
	}
	*layout = (struct vgl_layout){ .spans = 1 };
	for (uint32_t id = 0; id < VGL_ARRAYS; id++) {
		uint32_t attrib = vgl_array_info[id].attrib, format = rewriter->format[attrib];

		if (!(rewriter->varying & BIT(attrib)))
			continue;
		layout->enables |= BIT(id);
		layout->array[id].format = format;
		for (uint32_t i = 0; i < VGX_FORMAT_SIZE(format); i++)
			layout->array[id].offset[i] =
				offset[attrib] + i * vgx_type_size(VGX_FORMAT_TYPE(format));
	}
	return stride;
}

static uint32_t *append(uint32_t *dst, const uint32_t *src, size_t words)
{
	while (words--)
		*dst++ = *src++;
	return dst;
}

static void add_element(struct rewriter *rewriter)
{
	for (uint32_t left = rewriter->varying; left; left &= left - 1) {
		const uint32_t *value = rewriter->latest[__builtin_ctz(left)];

		rewriter->element = append(rewriter->element, value + 1, VGX_HEADER_WORDS(*value));
	}
	rewriter->elements++;
	rewriter->count++;
}

/* Writes the draw and the END that have been held back. */
static void catch_up(struct rewriter *rewriter)
{
	const uint32_t draw[] = {
		VGX_HEADER(VGX_OP_DRAW, 2, 0),
		rewriter->drawn, rewriter->elements - rewriter->drawn,
	};

	if (rewriter->drawn < rewriter->elements) {
		rewriter->packet = append(rewriter->packet, draw, ARRAY_SIZE(draw));
		rewriter->drawn = rewriter->elements;
		rewriter->draws++;
	}
	if (rewriter->ending)
		*rewriter->packet++ = VGX_HEADER(VGX_OP_END, 0, 0);
	rewriter->ending = false;
}

/* A draw leaves the current attributes alone, but what follows may depend on them. */
static void send_current(struct rewriter *rewriter)
{
	catch_up(rewriter);
	for (; rewriter->unsent; rewriter->unsent &= rewriter->unsent - 1) {
		const uint32_t *value = rewriter->latest[__builtin_ctz(rewriter->unsent)];

		rewriter->packet = append(rewriter->packet, value, packet_words(value));
	}
}

static void begin(struct rewriter *rewriter, uint32_t header)
{
	uint32_t mode = VGX_HEADER_ARG(header);

	rewriter->open = true;
	if (rewriter->ending && mode == rewriter->mode && independent_size[mode] &&
	    rewriter->count % independent_size[mode] == 0) {
		rewriter->ending = false;
		return;
	}
	catch_up(rewriter);
	*rewriter->packet++ = header;
	rewriter->mode = mode;
	rewriter->count = 0;
}

/* Returns false if the packet has to be kept. */
static bool take_value(struct rewriter *rewriter, const uint32_t *packet)
{
	uint32_t attrib = attrib_of(*packet);

	if (attrib >= VGX_ATTRIB_SLOTS || !(rewriter->varying & BIT(attrib)))
		return false;
	rewriter->latest[attrib] = packet;
	rewriter->known |= BIT(attrib);
	if (attrib != VGX_ATTRIB_POSITION)
		rewriter->unsent |= BIT(attrib);
	else if (rewriter->open && rewriter->known == rewriter->varying)
		add_element(rewriter);
	else
		return false;
	return true;
}

static void rewrite(struct rewriter *rewriter, const uint32_t *packet, const uint32_t *end)
{
	for (; packet < end; packet += packet_words(packet)) {
		if (VGX_HEADER_OP(*packet) == VGX_OP_BEGIN) {
			begin(rewriter, *packet);
		} else if (VGX_HEADER_OP(*packet) == VGX_OP_END) {
			rewriter->open = false;
			rewriter->ending = true;
		} else if (!take_value(rewriter, packet)) {
			send_current(rewriter);
			rewriter->packet = append(rewriter->packet, packet, packet_words(packet));
			rewriter->mode = NO_MODE;
		}
	}
	send_current(rewriter);
}

void *vgl_make_list_arrays(struct vgl_run *run, bool open)
{
	const uint32_t *packets = (const uint32_t *)run->packets.client;
	size_t words = run->packets.row_size / 4;
	struct rewriter rewriter = { .open = open, .mode = NO_MODE };
	uint32_t vertices = survey(&rewriter, packets, packets + words);
	struct vgl_layout layout;
	uint32_t *memory, stride;

	if (vertices < MIN_DRAW_VERTICES)
		return NULL;
	stride = lay_out(&rewriter, &layout);
	/* Only a draw is longer than what it replaces, and by half at most. */
	memory = malloc(2 * words * 4 + (size_t)vertices * stride);
	if (!memory)
		return NULL;
	rewriter.packet = memory;
	rewriter.element = memory + 2 * words;
	rewrite(&rewriter, packets, packets + words);
	if (!rewriter.draws || rewriter.elements < MIN_DRAW_VERTICES * rewriter.draws) {
		free(memory);
		return NULL;
	}

	run->packets.client = (uint8_t *)memory;
	run->packets.row_size = (rewriter.packet - memory) * sizeof(*memory);
	run->layout = layout;
	run->elements = (struct vgl_block){
		.client = (uint8_t *)(memory + 2 * words),
		.stride = stride,
		.row_size = stride,
		.rows = rewriter.elements,
	};
	return memory;
}
