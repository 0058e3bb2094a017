// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libFuzzer target for the display's registers, its reading of planes, and the
 * checks on its saved state.
 *
 * The input is a script that interleaves a guest with the host's clock and
 * console. Besides the sanitizers, each picture is compared with one that is
 * worked out pixel by pixel, wherever the guest has reported its changes.
 */
#include <stdlib.h>
#include <string.h>

#include "display/compose.h"
#include "registers.h"
#include "script.h"

#define RAM_PAGES	6
/* Larger screens would only slow the search down. */
#define MAX_PIXELS	8192

struct machine {
	struct script script;
	int64_t now;
	VgxScanout scanout;
	uint32_t *picture;
	uint32_t picture_size;
	bool unreported;		/* pixels may have changed without damage */
	unsigned int reset_in;		/* reads until one resets the device */
};

/* An allocation for each page, so that ASan sees an access that leaves one. */
static uint8_t *pages[RAM_PAGES];

static uint32_t take_number(struct machine *m, size_t size)
{
	uint32_t number = 0;

	take(&m->script, &number, size);
	return number;
}

static uint32_t take_pair(struct machine *m)
{
	uint32_t x = take_number(m, 1);

	return VGX_XY(x, take_number(m, 1));
}

/* RAM repeats through the address space, with a hole after each copy. */
static const uint8_t *page_at(uint64_t bus)
{
	uint64_t page = bus / VGX_PAGE_SIZE % (RAM_PAGES + 1);

	return page == RAM_PAGES ? NULL : pages[page];
}

static const uint8_t *read_page(void *opaque, uint64_t bus)
{
	struct machine *m = opaque;

	REQUIRE(bus % VGX_PAGE_SIZE == 0);
	if (m->reset_in && !--m->reset_in)
		vgx_scanout_reset(&m->scanout);
	return page_at(bus);
}

static uint32_t plane_pixel(const VgxPlane *plane, uint32_t x, uint32_t y)
{
	uint64_t address = plane->address + (uint64_t)y * plane->pitch + x * 4ULL;
	uint64_t entry = plane->root;
	uint32_t pixel;

	for (int shift = 30; shift >= 12; shift -= 9)
		memcpy(&entry, page_at(entry) + (address >> shift) % 512 * 8, sizeof(entry));
	memcpy(&pixel, page_at(entry) + address % VGX_PAGE_SIZE, sizeof(pixel));
	return plane->format == VGX_PLANE_XRGB8888 ? pixel | 0xff000000 : pixel;
}

static uint32_t expected_channel(const VgxScreen *screen, uint32_t x, uint32_t y, int shift)
{
	uint32_t value = 0;

	for (unsigned int i = 0; i < VGX_PLANE_COUNT; i++) {
		const VgxPlane *plane = &screen->planes[i];
		uint32_t column = x - VGX_X(plane->position), row = y - VGX_Y(plane->position);
		uint32_t pixel;

		if (!plane->format || column >= VGX_X(plane->size) || row >= VGX_Y(plane->size))
			continue;
		pixel = plane_pixel(plane, column, row);
		value = (pixel >> shift & 255) + (2 * value * (255 - (pixel >> 24)) + 255) / 510;
		value = value < 255 ? value : 255;
	}
	return value;
}

static void check_picture(const struct machine *m)
{
	const VgxScreen *screen = &m->scanout.regs.shown;
	const uint32_t *pixel = m->picture;

	for (uint32_t y = 0; y < VGX_Y(screen->size); y++)
		for (uint32_t x = 0; x < VGX_X(screen->size); x++, pixel++)
			REQUIRE((*pixel >> x % 3 * 8 & 255) ==
				expected_channel(screen, x, y, x % 3 * 8));
}

static void update_console(struct machine *m)
{
	uint32_t size = m->scanout.regs.shown.size;
	size_t pixels = (size_t)VGX_X(size) * VGX_Y(size);

	if (!pixels || pixels > MAX_PIXELS)
		return;
	if (size != m->picture_size) {
		free(m->picture);
		m->picture = calloc(pixels, sizeof(*m->picture));
		m->picture_size = size;
		m->unreported = false;
	}
	if (!vgx_compose(&m->scanout, m->picture, read_page, m)) {
		REQUIRE(m->scanout.regs.irq_status & VGX_DISPLAY_IRQ_FAULT);
		m->unreported = true;
	}
	REQUIRE(!m->scanout.damage.count);
	if (!m->unreported)
		check_picture(m);
}

static void write_register(struct machine *m, uint32_t offset, uint32_t value)
{
	VgxScanoutRegs *regs = &m->scanout.regs, before;

	memcpy(&before, regs, sizeof(before));
	if (vgx_scanout_write(&m->scanout, m->now, offset, value)) {
		before.error = regs->error;
		REQUIRE(!memcmp(&before, regs, sizeof(before)));
	}
	for (unsigned int i = 0; i < VGX_PLANE_COUNT; i++) {
		const VgxPlane *was = &before.shown.planes[i], *is = &regs->shown.planes[i];

		m->unreported |= was->root != is->root || was->address != is->address ||
				 was->pitch != is->pitch;
	}
}

static void stage_plane(struct machine *m, uint32_t base)
{
	write_register(m, base + VGX_PLANE_FORMAT, take_number(m, 1) % 3);
	write_register(m, base + VGX_PLANE_POSITION, take_pair(m));
	write_register(m, base + VGX_PLANE_SIZE, take_pair(m));
}

/* Any bytes that pass the checks must be safe to go on from. */
static void migrate(struct machine *m, unsigned int changes)
{
	VgxScanoutRegs regs;
	uint32_t phase;

	vgx_scanout_save(&m->scanout, m->now, &regs, &phase);
	while (changes--) {
		uint32_t at = take_number(m, 1);

		take(&m->script,
		     at < sizeof(regs) ? (uint8_t *)&regs + at : (uint8_t *)&phase + at % 4, 1);
	}
	if (!vgx_scanout_load(&m->scanout, m->now, &regs, phase))
		m->picture_size = 0;
}

static void pass_time(struct machine *m)
{
	int64_t next = vgx_scanout_next_vblank(&m->scanout, m->now);
	uint32_t before, after;

	if (next == VGX_SCANOUT_NEVER) {
		m->now += take_number(m, 4);
		return;
	}
	REQUIRE(next > m->now && next - m->now <= VGX_DISPLAY_MAX_PERIOD);
	vgx_scanout_read(&m->scanout, next - 1, VGX_DISPLAY_FRAME, &before);
	vgx_scanout_read(&m->scanout, next, VGX_DISPLAY_FRAME, &after);
	REQUIRE(after == before + 1);
	m->now = next + take_number(m, 4);
	vgx_scanout_vblank(&m->scanout, m->now, 0);
}

static void step(struct machine *m)
{
	uint32_t command = take_number(m, 1), argument = command >> 4, offset, value;

	switch (command & 15) {
	case 0:
	case 1:
		offset = take_number(m, 1) * 4;
		write_register(m, offset, take_number(m, command & 1 ? 4 : 1));
		break;
	case 2:
		write_register(m, VGX_DISPLAY_SIZE, take_pair(m));
		break;
	case 3:
		stage_plane(m, VGX_DISPLAY_PLANE(argument & 1));
		break;
	case 4:
		write_register(m, VGX_DISPLAY_DAMAGE_POSITION, take_pair(m));
		write_register(m, VGX_DISPLAY_DAMAGE_SIZE, take_pair(m));
		break;
	case 5:
		write_register(m, VGX_DISPLAY_COMMIT, VGX_COMMIT_NOW);
		break;
	case 6:
		update_console(m);
		break;
	case 7:
		take(&m->script, pages[argument % RAM_PAGES] + take_number(m, 1) * 8UL, 8);
		m->unreported = true;
		break;
	case 8:
		pass_time(m);
		break;
	case 9:
		value = take_number(m, 4);
		vgx_scanout_prefer(&m->scanout, value, take_number(m, 2));
		break;
	case 10:
		if (vgx_scanout_take_message(&m->scanout))
			REQUIRE(m->scanout.regs.irq_status & m->scanout.regs.irq_enable);
		break;
	case 11:
		migrate(m, argument % 4);
		break;
	case 12:
		m->reset_in = argument;
		break;
	default:
		vgx_scanout_read(&m->scanout, m->now, take_number(m, 1) * 4UL, &value);
	}
}

static void check_state(const struct machine *m)
{
	const VgxDamage *damage = &m->scanout.damage;
	uint32_t size = m->scanout.regs.shown.size, phase;
	VgxScanout destination;
	VgxScanoutRegs regs;

	for (uint32_t i = 0; i < damage->count; i++) {
		REQUIRE(damage->rects[i].right <= VGX_X(size));
		REQUIRE(damage->rects[i].bottom <= VGX_Y(size));
		for (uint32_t j = 0; j < i; j++) {
			VgxScreenRect common = damage->rects[i];

			REQUIRE(!vgx_screen_rect_clip(&common, damage->rects[j]));
		}
	}

	/* Whatever a guest can bring about, a destination must accept. */
	vgx_scanout_save(&m->scanout, m->now, &regs, &phase);
	REQUIRE(!vgx_scanout_load(&destination, 0, &regs, phase));
}

/* Pages 0 to 2 are tables that map every address to the pages of noise after them. */
static void fill_ram(void)
{
	for (uint64_t page = 0; page < RAM_PAGES; page++) {
		if (!pages[page])
			pages[page] = malloc(VGX_PAGE_SIZE);
		if (!pages[page])
			abort();
		for (uint64_t i = 0; i < VGX_TABLE_ENTRIES; i++) {
			uint64_t word = (page + 1 + (page == 2) * i % 3) * VGX_PAGE_SIZE + 1;

			if (page >= VGX_TABLE_LEVELS)
				word = (page * VGX_TABLE_ENTRIES + i) * 0x9e3779b97f4a7c15;
			memcpy(pages[page] + i * sizeof(word), &word, sizeof(word));
		}
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct machine m = { .script = { data, size } };

	fill_ram();
	vgx_scanout_prefer(&m.scanout, 0, 0);
	write_register(&m, VGX_DISPLAY_PERIOD, VGX_DISPLAY_MIN_PERIOD);
	for (unsigned int i = 0; i < VGX_PLANE_COUNT; i++)
		write_register(&m, VGX_DISPLAY_PLANE(i) + VGX_PLANE_PITCH, 1028 + 4 * i);
	while (m.script.left) {
		step(&m);
		check_state(&m);
	}
	free(m.picture);
	return 0;
}
