// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libFuzzer target for the registers, the ring, save areas and saved state.
 *
 * The input is a script that interleaves a guest with the worker's steps. The
 * engine is replaced by one whose outcomes the script picks, since the decoder
 * has a target of its own. Besides the sanitizers, what the specification
 * promises is checked after every step.
 */
#include <stdlib.h>
#include <string.h>

#include "registers.h"
#include "ring.h"
#include "save-area.h"
#include "script.h"

#define RAM_PAGES	4

enum phase { IDLE, BEGUN, RUN };

struct machine {
	struct script script;
	VgxRegs regs;
	VgxRing ring;
	enum phase phase;
	bool bus_is_off;
	uint32_t unannounced;		/* causes for which the guest is owed a message */
	uint64_t progress;		/* the engine's */
	bool asked[VGX_RING_MAX_ENTRIES];	/* which entries are to yield */
	bool must_yield;		/* as this turn began */
};

static const VgxInfo info;

/* An allocation for each page, so that ASan sees an access that leaves one. */
static uint8_t *pages[RAM_PAGES];

static uint8_t take_byte(struct machine *m)
{
	uint8_t byte;

	take(&m->script, &byte, 1);
	return byte;
}

static uint32_t take_word(struct machine *m)
{
	uint32_t word;

	take(&m->script, &word, 4);
	return word;
}

static uint32_t read_register(const struct machine *m, uint32_t offset)
{
	uint32_t value = 0;

	REQUIRE(vgx_regs_read(&m->regs, &info, offset, &value));
	return value;
}

static uint32_t pending(const struct machine *m)
{
	return read_register(m, VGX_REG_IRQ_STATUS) & read_register(m, VGX_REG_IRQ_ENABLE);
}

/* RAM repeats through the address space, with a hole after each copy. */
static uint8_t *map_page(void *opaque, uint64_t bus)
{
	const struct machine *m = opaque;
	uint64_t page = bus / VGX_PAGE_SIZE % (RAM_PAGES + 1);

	REQUIRE(bus % VGX_PAGE_SIZE == 0);
	REQUIRE((m->ring.work.save && m->ring.work.save - bus < VGX_PAGE_SIZE) ||
		bus - m->regs.ring_base < m->regs.ring_entries * sizeof(struct vgx_ring_entry));
	return m->bus_is_off || page == RAM_PAGES ? NULL : pages[page];
}

uint64_t vgx_engine_progress(VgxEngine *engine)
{
	return ((struct machine *)engine)->progress;
}

VgxOutcome vgx_engine_run(VgxEngine *engine, VgxJob *job)
{
	struct machine *m = (struct machine *)engine;
	uint8_t choice = take_byte(m);

	REQUIRE(!vgx_work_check(&m->ring.work));
	REQUIRE(!(m->ring.work.flags & VGX_JOB_STALL));
	REQUIRE(!m->must_yield || !m->ring.work.save);
	m->progress++;
	if (choice & 0x40)
		vgx_ring_blame(&m->ring, 0);
	if (choice & 0x80)
		m->bus_is_off = true;
	switch (choice & 3) {
	case 0:
		return VGX_JOB_FINISHED;
	case 1:
		job->fault.kind = VGX_FAULT_BUS;
		return VGX_JOB_FINISHED;
	case 2:
		job->depth = (choice >> 2) % (VGX_MAX_CALL_DEPTH + 1);
		memset(&job->stream[job->depth], 0, sizeof(job->stream[0]));
		memset(&job->stream[job->depth / 2], 0, sizeof(job->stream[0]));
		return VGX_JOB_PAUSED;
	default:
		return VGX_JOB_ABORTED;
	}
}

static void reset(struct machine *m)
{
	vgx_ring_reset(&m->ring, &m->regs);
	memset(m->asked, 0, sizeof(m->asked));
	m->phase = IDLE;
}

static void write_register(struct machine *m, uint32_t offset, uint32_t value)
{
	VgxRegs before;
	VgxWriteResult result;

	memcpy(&before, &m->regs, sizeof(before));
	result = vgx_regs_write(&m->regs, offset, value);
	if (result != VGX_WRITE_DONE)
		REQUIRE(!memcmp(&before, &m->regs, sizeof(before)));
	REQUIRE(m->regs.tail == before.tail && m->regs.seqno == before.seqno);
	REQUIRE(!before.halt_kind || m->regs.halt_kind == before.halt_kind);
	if (offset == VGX_REG_YIELD && value - before.tail < VGX_RING_MAX_ENTRIES &&
	    (value - before.tail < before.head - before.tail ||
	     (value == before.tail && before.active)))
		m->asked[value % VGX_RING_MAX_ENTRIES] = true;
	if (result == VGX_WRITE_RESET)
		reset(m);
}

/* A save area must read as it was written. */
static void check_yield(struct machine *m)
{
	const VgxWork *work = &m->ring.work;
	uint8_t area[VGX_SAVE_SIZE];
	VgxJob job = { 0 };

	REQUIRE(m->must_yield && work->save && !(work->flags & VGX_JOB_STALL));
	vgx_save_area_write(area, &work->job);
	REQUIRE(vgx_save_area_read(area, &job));
	REQUIRE(job.depth == work->job.depth && job.progress == work->job.progress);
	REQUIRE(job.has_context == work->job.has_context && job.context == work->job.context);
	for (unsigned int i = 0; i <= job.depth; i++)
		REQUIRE(job.stream[i].address == work->job.stream[i].address &&
			job.stream[i].remaining == work->job.stream[i].remaining);
}

static void check_progress(struct machine *m)
{
	uint32_t before = read_register(m, VGX_REG_PROGRESS);
	bool advanced = m->progress != m->ring.counted;

	vgx_ring_count_progress(&m->ring, &m->regs);
	REQUIRE((read_register(m, VGX_REG_PROGRESS) != before) == advanced);
}

static void end_turn(struct machine *m)
{
	bool ends = m->ring.turn == VGX_TURN_FINISHED || m->ring.turn == VGX_TURN_YIELDED;
	uint32_t tail = m->regs.tail;

	vgx_ring_end(&m->ring, &m->regs);
	REQUIRE(m->regs.tail == tail + ends);
	if (m->ring.turn == VGX_TURN_UNREACHABLE)
		REQUIRE(read_register(m, VGX_REG_STATUS) == VGX_STATUS_HALTED);
	if (!ends)
		return;
	if (m->ring.turn == VGX_TURN_YIELDED)
		check_yield(m);
	m->asked[tail % VGX_RING_MAX_ENTRIES] = false;
	REQUIRE(m->regs.seqno == m->ring.work.seqno);
	if (!(m->ring.work.flags & VGX_JOB_NO_IRQ))
		m->unannounced |= VGX_IRQ_DONE & m->regs.irq_enable;
}

static void step_worker(struct machine *m)
{
	uint32_t status = read_register(m, VGX_REG_STATUS);
	bool was_active = m->regs.active;

	switch (m->phase) {
	case IDLE:
		if (!vgx_ring_begin(&m->ring, &m->regs)) {
			REQUIRE(!(status & VGX_STATUS_BUSY) ||
				(m->ring.work.flags & VGX_JOB_STALL));
			break;
		}
		REQUIRE(was_active ||
			(status == VGX_STATUS_BUSY && m->regs.control == VGX_CONTROL_ENABLE &&
			 m->regs.head - m->regs.tail - 1 < m->regs.ring_entries));
		m->must_yield = m->asked[m->regs.tail % VGX_RING_MAX_ENTRIES];
		m->phase = BEGUN;
		break;
	case BEGUN:
		vgx_ring_run(&m->ring);
		m->phase = RUN;
		break;
	default:
		end_turn(m);
		m->phase = IDLE;
	}
}

/* Any bytes that pass the checks must be safe to go on from. */
static void load_state(struct machine *m)
{
	VgxRegs regs;
	VgxWork work;

	take(&m->script, &regs, sizeof(regs));
	take(&m->script, &work, sizeof(work));
	memset(&work.job.fault, 0, sizeof(work.job.fault));
	if (vgx_regs_check(&regs) || vgx_work_check(&work))
		return;
	reset(m);
	m->regs = regs;
	m->ring.work = work;
	m->unannounced = 0;
	for (unsigned int i = 0; i < VGX_RING_MAX_ENTRIES; i++)
		m->asked[i] = regs.yields[i / 8] >> i % 8 & 1;
}

static void step(struct machine *m)
{
	uint32_t before = pending(m), offset, value;
	uint8_t command = take_byte(m);

	switch (command & 7) {
	case 0:
		offset = take_byte(m);
		write_register(m, offset, take_word(m));
		break;
	case 1:
		write_register(m, command >> 3 << 2, take_byte(m));
		break;
	case 2:
		write_register(m, VGX_REG_RING_HEAD, m->regs.head + (command >> 3));
		break;
	case 3:
		offset = take_byte(m) * 64 + (command >> 3 & 15) * 4;
		take(&m->script, pages[offset / VGX_PAGE_SIZE] + offset % VGX_PAGE_SIZE, 4);
		break;
	case 4:
		step_worker(m);
		break;
	case 5:
		if (vgx_regs_take_message(&m->regs))
			REQUIRE(pending(m));
		else
			REQUIRE(!m->unannounced);
		m->unannounced = 0;
		break;
	case 6:
		m->bus_is_off = command & 8;
		check_progress(m);
		vgx_regs_read(&m->regs, &info, take_byte(m), &value);
		break;
	default:
		load_state(m);
		before = pending(m);
	}
	m->unannounced = (m->unannounced | ~before) & pending(m);

	/* Whatever a guest can bring about, a destination must accept. */
	REQUIRE(!vgx_regs_check(&m->regs));
	if (m->phase == IDLE && m->regs.active)
		REQUIRE(!vgx_work_check(&m->ring.work) && !m->ring.work.job.fault.kind);
	if (m->phase != IDLE)
		REQUIRE(read_register(m, VGX_REG_STATUS) & VGX_STATUS_BUSY);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct machine m = { .script = { data, size } };

	for (unsigned int i = 0; i < RAM_PAGES; i++) {
		if (!pages[i])
			pages[i] = malloc(VGX_PAGE_SIZE);
		if (!pages[i])
			abort();
		memset(pages[i], 0, VGX_PAGE_SIZE);
	}
	m.ring.engine = (VgxEngine *)&m;
	m.ring.map = map_page;
	m.ring.opaque = &m;
	while (m.script.left)
		step(&m);
	return 0;
}
