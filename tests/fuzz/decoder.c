// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Fuzz target: the command decoder, the page-table walker and the whole engine.
 *
 * The page tables fold the whole address space onto a little RAM, so a stream
 * that a real program made runs here with its addresses as they were. Only the
 * first 2 MiB are special: they hold the context record, the stream, a
 * read-only page, a hole, and the page tables themselves.
 */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include "decoder.h"
#include "engine/core.h"

/* Bus pages. The first ones have the same numbers in the device's address space. */
enum {
	CONTEXT_PAGE,
	STREAM_PAGE = CONTEXT_PAGE + VGX_STATE_SIZE / VGX_PAGE_SIZE,
	STREAM_PAGES = 8,
	TABLE_PAGE = STREAM_PAGE + STREAM_PAGES,
	TOP = TABLE_PAGE, LOW_MIDDLE, LOW_LEAF, MIDDLE, LEAF,
	DATA_PAGE,
	DATA_PAGES = 61,
	PAGES = DATA_PAGE + DATA_PAGES,
	READ_ONLY_PAGE = PAGES,
	HOLE_PAGE,
};

#define WORDS (VGX_PAGE_SIZE / 4)
#define MAX_STEPS 200
/* So that a job pauses inside primitives even on small surfaces. */
#define SHORT_STEP_NS 4000
/* CPU time after which a job is aborted. libFuzzer reports one that goes on. */
#define BUDGET_US 30000

/* Separate allocations, so that leaving a page is an error. */
static uint8_t *ram[PAGES];
static VgxEngine *engines[8];
static VgxEngine *_Atomic running;

static void map(void *opaque, const uint64_t *bus, uint8_t **host, size_t count, bool write)
{
	for (size_t i = 0; i < count; i++)
		host[i] = bus[i] / VGX_PAGE_SIZE < PAGES ? ram[bus[i] / VGX_PAGE_SIZE] : NULL;
}

static void out_of_time(int signal)
{
	/* NOLINTNEXTLINE(bugprone-signal-handler): it is one atomic store */
	vgx_engine_request(running, VGX_REQUEST_ABORT);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const struct sigaction action = { .sa_handler = out_of_time, .sa_flags = SA_RESTART };

	for (size_t i = 0; i < PAGES; i++)
		ram[i] = aligned_alloc(VGX_PAGE_SIZE, VGX_PAGE_SIZE);
	for (size_t i = 0; i < VGX_COUNT(engines); i++) {
		engines[i] = vgx_engine_new(&(VgxEngineConfig) {
			.host.map = map,
			.threads = i & FUZZ_THREADS ? 3 : 1,
			.avx2 = (i & FUZZ_AVX2) && vgx_host_has_avx2(),
			.step_ns = i & FUZZ_PAUSE ? SHORT_STEP_NS : 0,
		});
	}
	return sigaction(SIGVTALRM, &action, NULL);
}

static uint64_t entry(uint64_t page)
{
	return page * VGX_PAGE_SIZE | VGX_PTE_VALID;
}

static uint64_t *table(size_t page)
{
	return (uint64_t *)ram[page];
}

__attribute__((no_sanitize("coverage")))
static void build_tables(const uint32_t *edits, size_t count)
{
	for (size_t i = 0; i < VGX_TABLE_ENTRIES; i++) {
		table(TOP)[i] = entry(i ? MIDDLE : LOW_MIDDLE);
		table(LOW_MIDDLE)[i] = entry(i ? LEAF : LOW_LEAF);
		table(MIDDLE)[i] = entry(LEAF);
		table(LEAF)[i] = entry(DATA_PAGE + i % DATA_PAGES) | VGX_PTE_WRITE;
		table(LOW_LEAF)[i] = i < PAGES ? entry(i) | VGX_PTE_WRITE : table(LEAF)[i];
	}
	table(LOW_LEAF)[READ_ONLY_PAGE] &= ~VGX_PTE_WRITE;
	table(LOW_LEAF)[HOLE_PAGE] = 0;

	for (size_t i = 0; i < count; i++)
		table(TABLE_PAGE + (edits[i] >> 16) % (DATA_PAGE - TABLE_PAGE))
			[edits[i] % VGX_TABLE_ENTRIES] ^= 1ULL << (edits[i] >> 9) % 64;
}

static void copy_in(size_t page, size_t pages, const void *bytes, size_t size)
{
	for (size_t i = 0, at = 0; i < pages; i++, at += VGX_PAGE_SIZE) {
		memset(ram[page + i], 0, VGX_PAGE_SIZE);
		if (at < size)
			memcpy(ram[page + i], (const uint8_t *)bytes + at,
			       MIN(size - at, VGX_PAGE_SIZE));
	}
}

/* Each pair of data words is a place in the record and a value for it. */
static void tamper(VgxJob *job, const uint32_t *data, size_t step)
{
	size_t word = data[2 * step] % (VGX_STATE_SIZE / 4);

	if (data[2 * step] >> 30 & 1)
		word = word & 1 ? VGX_STATE_WORD(assembly) + word / 2 % 6 :
				  VGX_STATE_WORD(programs.tally.run_length) + word / 2 % 16;
	((uint32_t *)ram[CONTEXT_PAGE + word / WORDS])[word % WORDS] = data[2 * step + 1];
	if (data[2 * step] >> 31)
		job->progress ^= 1ULL << data[2 * step + 1] % 64;
}

static void run(VgxJob *job, uint8_t flags, const uint32_t *data)
{
	struct itimerval budget = { .it_value.tv_usec = BUDGET_US, .it_interval.tv_usec = 1000 };
	VgxOutcome outcome = VGX_JOB_PAUSED;

	running = engines[flags & (FUZZ_AVX2 | FUZZ_THREADS | FUZZ_PAUSE)];
	setitimer(ITIMER_VIRTUAL, &budget, NULL);
	for (size_t step = 0; outcome == VGX_JOB_PAUSED; step++) {
		bool pause = (flags & FUZZ_PAUSE) && step < MAX_STEPS;

		vgx_engine_request(running, pause ? VGX_REQUEST_PAUSE : VGX_REQUEST_NONE);
		outcome = vgx_engine_run(running, job);
		if (flags & FUZZ_TAMPER)
			tamper(job, data, step % MAX_STEPS);
	}
	setitimer(ITIMER_VIRTUAL, &(struct itimerval){ 0 }, NULL);
	if (outcome == VGX_JOB_FINISHED && job->fault.kind > VGX_FAULT_BUDGET)
		abort();
	vgx_engine_forget(running);
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size)
{
	VgxJob job = { .root = TOP * VGX_PAGE_SIZE, .tlb_tag = 1 };
	uint32_t data[WORDS] = { 0 };
	struct fuzz_header header;
	size_t bytes;

	if (size < sizeof(header))
		return 0;
	memcpy(&header, input, sizeof(header));
	input += sizeof(header);
	size -= sizeof(header);
	bytes = MIN((size_t)header.data_words * 4, size / 4 * 4);

	for (size_t at = 0; bytes && at < sizeof(data); at += bytes)
		memcpy((uint8_t *)data + at, input, MIN(bytes, sizeof(data) - at));
	for (size_t i = 0; i < DATA_PAGES; i++)
		memcpy(ram[DATA_PAGE + i], data, sizeof(data));
	build_tables(data, header.table_edits % 8);
	copy_in(CONTEXT_PAGE, STREAM_PAGE, input, header.flags & FUZZ_RECORD ? bytes : 0);
	copy_in(STREAM_PAGE, STREAM_PAGES, input + bytes, size - bytes);

	job.has_context = !(header.flags & FUZZ_NO_CONTEXT);
	job.stream[0].address = STREAM_PAGE * VGX_PAGE_SIZE;
	job.stream[0].remaining = MIN(size - bytes, STREAM_PAGES * VGX_PAGE_SIZE) / 4 * 4;
	run(&job, header.flags, data);
	return 0;
}
