// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Mutations that keep a stream's framing, so that most inputs get past the
 * decoder's first checks. The rest of the time libFuzzer mutates freely.
 */
#include <string.h>

#include "common/random.h"
#include "decoder.h"
#include "engine/core.h"
#include "engine/program-scene.h"

#define MAX_PACKETS 8192

#define BELOW(limit) test_random_below(random, limit)

/* The parts of the record that have a meaning: from one member up to another. */
#define SPAN(from, to) { VGX_STATE_WORD(from), VGX_STATE_WORD(to) - VGX_STATE_WORD(from) }

static const struct {
	uint32_t word, words;
} fields[] = {
	SPAN(arrays.enables, arrays.reserved),
	SPAN(arrays.array[0], arrays.array[VGX_ATTRIB_EDGE_FLAG + 1]),
	SPAN(arrays.array[VGX_ATTRIB_TEXCOORD0], arrays.array[VGX_ATTRIB_TEXCOORD0 + 1]),
	SPAN(current.raster, current.raster.reserved),
	SPAN(transform, transform.flags),
	SPAN(transform.flags, transform.reserved),
	SPAN(lighting, lighting.ambient),
	SPAN(lighting.material, lighting.light[1]),
	SPAN(texcoord[0].gen_mode, texcoord[0].reserved),
	SPAN(eval, eval.map),
	SPAN(eval.map, eval.reserved),
	SPAN(feedback, feedback.reserved),
	SPAN(raster.flags, raster.polygon_mode),
	SPAN(raster, raster.reserved),
	SPAN(fragment.flags, fragment.fog_mode),
	SPAN(fragment, fragment.reserved),
	SPAN(framebuffer.draw, framebuffer.draw.reserved1),
	SPAN(framebuffer.read, framebuffer.read.reserved1),
	SPAN(texture[0], texture[0].reserved),
	SPAN(texture[0].level[0], texture[0].level[4]),
	SPAN(pixel, pixel.reserved1),
	SPAN(programs.stage[0].textures, programs.stage[0].reserved1),
	SPAN(programs.stage[1].buffer[0], programs.stage[1].buffer[1]),
	SPAN(programs.window, programs.window.reserved),
	SPAN(programs.link[0], programs.link[SCENE_VARYINGS]),
	SPAN(programs.output, programs.output.reserved),
	SPAN(programs.output.depth_stencil, programs.output.depth_stencil.reserved),
	SPAN(programs.output.color[0], programs.output.color[0].reserved),
	SPAN(programs.primitives.input[0], programs.primitives.input[16]),
	SPAN(programs.primitives.capture[0], programs.primitives.capture[0].output[4]),
};

static uint32_t any_word(struct test_random *random)
{
	static const uint32_t edges[] = {
		0x7fc00000, 0x7f800000, 0xff800000, 0x7f7fffff, 0x80000000, 0x7fffffff, 0xffffffff,
		0x4f000000, 0x3f800000, 0xbf800000, 4096, 4097, 0x100000,
	};
	float number = test_random_float(random, -2, 2) * (BELOW(2) ? 1 : 50);
	uint32_t word;

	memcpy(&word, &number, sizeof(word));
	switch (BELOW(6)) {
	case 0:
		return edges[BELOW(VGX_COUNT(edges))];
	case 1:
		return BELOW(1u << BELOW(16));
	case 2:
	case 3:
		return BELOW(1 + BELOW(12));
	default:
		return word;
	}
}

/* A format and a type must suit each other, as must a surface's size and its start. */
static void vary_image(struct test_random *random, uint32_t *words, size_t length)
{
	uint32_t op = VGX_HEADER_OP(words[0]);
	bool has_surface = op == VGX_OP_TEX_IMAGE || op == VGX_OP_READ_SURFACE;
	size_t at = 4 + (has_surface ? sizeof(struct vgx_surface_at) : 0);
	struct vgx_image image;

	if (length < at + sizeof(image))
		return;
	memcpy(&image, (uint8_t *)words + at, sizeof(image));
	image.type = BELOW(VGX_TYPE_UINT_2_10_10_10_REV + 1);
	image.flags = BELOW(4);
	if (vgx_packed_components(image.type))
		image.format = (BELOW(2) ? VGX_IMAGE_RGB : VGX_IMAGE_BGR) +
			       vgx_packed_components(image.type) - 3;
	if (has_surface && BELOW(2)) {
		struct vgx_surface_at surface;

		memcpy(&surface, &words[1], sizeof(surface));
		surface.address &= ~VGX_PAGE_MASK;
		surface.address += vgx_tile_offset(BELOW(VGX_TILE_SIZE), BELOW(VGX_TILE_SIZE));
		image.width = surface.width = 1 + BELOW(16);
		image.height = surface.height = 1 + BELOW(16);
		surface.x = surface.y = 0;
		memcpy(&words[1], &surface, sizeof(surface));
	}
	memcpy((uint8_t *)words + at, &image, sizeof(image));
}

/* Replaces @old bytes at @at with @new ones, if there is room. */
static size_t splice(uint8_t *input, size_t size, size_t room, size_t at, size_t old,
		     const void *bytes, size_t new)
{
	if (size - old + new > room)
		return size;
	memmove(input + at + new, input + at + old, size - at - old);
	memmove(input + at, bytes, new);
	return size - old + new;
}

/* Lists where packets start, and where the last ends. Returns how many there are. */
static size_t find_packets(const uint8_t *input, size_t size, size_t *start)
{
	struct fuzz_header header;
	size_t count = 0;

	if (size < sizeof(header))
		return 0;
	memcpy(&header, input, sizeof(header));
	start[0] = sizeof(header) + (size_t)header.data_words * 4;
	while (count < MAX_PACKETS && start[count] + 4 <= size) {
		uint32_t word;

		memcpy(&word, input + start[count], sizeof(word));
		start[count + 1] = start[count] + 4 + (size_t)VGX_HEADER_WORDS(word) * 4;
		if (start[count + 1] > size)
			break;
		count++;
	}
	return count;
}

/* No chain of small changes leads to valid programs, so some inputs start from a whole scene. */
static size_t start_afresh(struct test_random *random, uint8_t *input)
{
	static uint32_t words[PROGRAM_SCENE_WORDS];
	struct fuzz_header header = { .flags = BELOW(FUZZ_TAMPER) };
	size_t size = program_scene(random, FUZZ_PLAIN_MEMORY, words) * sizeof(*words);

	memcpy(input, &header, sizeof(header));
	memcpy(input + sizeof(header), words, size);
	return sizeof(header) + size;
}

size_t LLVMFuzzerCustomMutator(uint8_t *input, size_t size, size_t room, unsigned int seed)
{
	static size_t start[MAX_PACKETS + 1];
	static uint32_t words[VGX_MAX_PAYLOAD + 1];
	struct test_random generator = { seed }, *random = &generator;
	size_t count = find_packets(input, size, start), which, at, length;

	if (!BELOW(32) && room > PROGRAM_SCENE_WORDS * sizeof(*words))
		return start_afresh(random, input);
	if (!count)
		return LLVMFuzzerMutate(input, size, room);
	which = BELOW(count);
	at = start[which];
	length = start[which + 1] - at;
	memcpy(words, input + at, length);

	switch (BELOW(13)) {
	case 0:
		return LLVMFuzzerMutate(input, size, room);
	case 1:
		input[0] ^= 1u << BELOW(6);
		return size;
	case 2:
		length = start[which + 1 + BELOW(count - which) / 4] - at;
		return splice(input, size, room, at, length, words, 0);
	case 3:
		return splice(input, size, room, start[BELOW(count + 1)], 0, words, length);
	case 4:
		words[0] ^= 1u << (20 + BELOW(12));
		break;
	case 5:
	case 6:
		if (length > 4)
			LLVMFuzzerMutate((uint8_t *)&words[1], length - 4, length - 4);
		break;
	case 7:
	case 8:
		words[1 + BELOW(MAX(length / 4 - 1, 1))] = any_word(random);
		break;
	case 9:
		vary_image(random, words, length);
		break;
	default:
		which = BELOW(VGX_COUNT(fields));
		words[0] = VGX_HEADER(VGX_OP_SET_STATE, 1,
				      fields[which].word + BELOW(fields[which].words));
		words[1] = any_word(random);
		return splice(input, size, room, at, 0, words, 8);
	}
	return splice(input, size, room, at, length, words, length);
}
