// SPDX-License-Identifier: GPL-2.0-or-later
/* Bad streams and page tables end in the right fault, and the memory packets work. */
#include "check.h"

#define H(op, words, arg)	VGX_HEADER(VGX_OP_##op, words, arg)
#define BEGIN			H(BEGIN, 0, VGX_POINTS)
#define END			H(END, 0, 0)

static int set_up(void **state)
{
	*state = rig_new(2, true);
	return 0;
}

static int tear_down(void **state)
{
	rig_free(*state);
	return 0;
}

static void assert_fault(struct rig *rig, uint32_t kind, uint64_t address)
{
	assert_int_equal(rig_run(rig), kind);
	assert_int_equal(rig->job.fault.address, address);
}

static void emit_write(struct rig *rig, uint64_t address, uint32_t value)
{
	const uint32_t payload[] = { (uint32_t)address, address >> 32, value };

	rig_emit(rig, VGX_OP_WRITE, 0, payload, sizeof(payload));
}

static uint32_t word_at(struct rig *rig, uint64_t address)
{
	uint32_t word;

	rig_read(rig, address, &word, sizeof(word));
	return word;
}

static void bad_packets_fault(void **state)
{
	static const struct {
		uint32_t kind;
		unsigned int count, culprit;
		uint32_t words[8];
	} cases[] = {
		{ VGX_FAULT_OPCODE, 1, 0, { 0 } },
		{ VGX_FAULT_OPCODE, 2, 1, { H(NOP, 0, 0), 0xff } },
		{ VGX_FAULT_LENGTH, 2, 0, { H(NOP, 2, 0) } },
		{ VGX_FAULT_LENGTH, 2, 0, { H(BEGIN, 1, 0) } },
		{ VGX_FAULT_LENGTH, 2, 0, { H(WRITE, 1, 0) } },
		{ VGX_FAULT_LENGTH, 3, 0, { H(VALUE, 2, VGX_VALUE(0, FLOATS(3))) } },
		{ VGX_FAULT_LENGTH, 2, 0, { H(MATRIX, 1, MODELVIEW), 0x601 } },
		{ VGX_FAULT_ARGUMENT, 2, 0, { H(MATRIX, 1, MODELVIEW), 0x608 } },
		{ VGX_FAULT_ARGUMENT, 1, 0, { H(NOP, 0, 1) } },
		{ VGX_FAULT_ARGUMENT, 1, 0, { H(BEGIN, 0, VGX_POLYGON + 1) } },
		{ VGX_FAULT_ARGUMENT, 2, 0, { H(VALUE, 1, VGX_VALUE(5, FLOATS(1))) } },
		{ VGX_FAULT_ARGUMENT, 2, 0, { H(SET_STATE, 1, VGX_STATE_WORD(assembly.open)), 1 } },
		{ VGX_FAULT_ARGUMENT, 3, 0, { H(SET_STATE, 2, 0xfff) } },
		{ VGX_FAULT_ARGUMENT, 5, 0, { H(STORE_STATE, 4, 0), 0, 0, VGX_STATE_SIZE + 4 } },
		{ VGX_FAULT_ARGUMENT, 5, 0, { H(CALL, 4, 0), 0, 0, 6 } },
		{ VGX_FAULT_ARGUMENT, 3, 0, { H(CONTEXT, 2, 0), 8 } },
		{ VGX_FAULT_ARGUMENT, 7, 0, { H(CONVERT, 6, 0), [5] = VGX_MAX_PIXEL_MAP + 1 } },
		{ VGX_FAULT_ARGUMENT, 7, 0, { H(DRAW_INDEXED, 6, 0), [4] = VGX_TYPE_INT } },
		{ VGX_FAULT_ARGUMENT, 6, 0, { H(EVAL_MESH, 5, 1), [4] = INT32_MAX } },
		{ VGX_FAULT_SEQUENCE, 1, 0, { END } },
		{ VGX_FAULT_SEQUENCE, 2, 1, { BEGIN, BEGIN } },
		{ VGX_FAULT_SEQUENCE, 3, 0, { H(DRAW, 2, VGX_DRAW_END) } },
		{ VGX_FAULT_SEQUENCE, 4, 1, { BEGIN, H(DRAW, 2, VGX_DRAW_BEGIN) } },
		{ VGX_FAULT_SEQUENCE, 3, 1, { BEGIN, H(MATRIX, 1, MODELVIEW), 0x600 } },
	};
	struct rig *rig = *state;

	for (size_t i = 0; i < VGX_COUNT(cases); i++) {
		for (unsigned int k = 0; k < cases[i].count; k++)
			rig_word(rig, cases[i].words[k]);
		if (rig_run(rig) != cases[i].kind)
			fail_msg("case %zu gave fault %u", i, rig->job.fault.kind);
		assert_int_equal(rig->job.fault.header, cases[i].words[cases[i].culprit]);
		assert_int_equal(word_at(rig, rig->job.fault.packet), rig->job.fault.header);
		assert_fault(rig, VGX_FAULT_NONE, 0);
	}
}

static void bad_state_faults_when_it_is_used(void **state)
{
	static const struct {
		uint32_t word, value;
	} cases[] = {
		{ VGX_STATE_WORD(arrays.enables), 1 << 5 },
		{ VGX_STATE_WORD(arrays.array[0].format), 0x40 },
		{ VGX_STATE_WORD(transform.flags), 2 },
		{ VGX_STATE_WORD(transform.clip_enables), 1 << VGX_MAX_CLIP_PLANES },
		{ VGX_STATE_WORD(lighting.flags), 8 },
		{ VGX_STATE_WORD(lighting.light_enables), 1 << VGX_MAX_LIGHTS },
		{ VGX_STATE_WORD(lighting.color_material), 0x100 },
		{ VGX_STATE_WORD(texcoord[0].gen_enables), 0x10 },
		{ VGX_STATE_WORD(texcoord[0].gen_mode[2]), VGX_TEXGEN_SPHERE_MAP },
		{ VGX_STATE_WORD(raster.polygon_mode[1]), 3 },
		{ VGX_STATE_WORD(feedback.render_mode), 3 },
		{ VGX_STATE_WORD(feedback.type), 5 },
	};
	struct rig *rig = *state;

	rig_set_target(rig, 8, 8);
	RIG_SET(rig, arrays.enables, 1);
	assert_fault(rig, VGX_FAULT_NONE, 0);
	for (size_t i = 0; i < VGX_COUNT(cases); i++) {
		rig_emit(rig, VGX_OP_SET_STATE, cases[i].word, &cases[i].value, 4);
		RIG_PACKET(rig, VGX_OP_DRAW, WHOLE_DRAW, vgx_pkt_draw, 0, 1);
		assert_fault(rig, VGX_FAULT_STATE, cases[i].word * 4);
	}
	/* A job that faults does not store the record. */
	RIG_PACKET(rig, VGX_OP_DRAW, WHOLE_DRAW, vgx_pkt_draw, 0, 1);
	assert_fault(rig, VGX_FAULT_NONE, 0);
}

static void state_packets_need_a_context(void **state)
{
	struct rig *rig = *state;

	rig->context = 0;
	RIG_SET(rig, raster.flags, 0);
	assert_fault(rig, VGX_FAULT_SEQUENCE, 0);
}

static void page_tables_protect_memory(void **state)
{
	struct rig *rig = *state;
	uint64_t page = rig_alloc(rig, 1, 0), fixed = rig_alloc(rig, 1, RIG_READ_ONLY);
	uint64_t *entry = rig_entry(rig, page, 0), good = *entry;

	emit_write(rig, page + VGX_PAGE_SIZE - 2, 1);
	assert_fault(rig, VGX_FAULT_UNMAPPED, page + VGX_PAGE_SIZE);
	emit_write(rig, page + (1ULL << VGX_ADDRESS_BITS), 1);
	assert_fault(rig, VGX_FAULT_UNMAPPED, page + (1ULL << VGX_ADDRESS_BITS));
	emit_write(rig, 5ULL << 30, 1);
	assert_fault(rig, VGX_FAULT_UNMAPPED, 5ULL << 30);
	emit_write(rig, fixed + 8, 1);
	assert_fault(rig, VGX_FAULT_READ_ONLY, fixed + 8);
	assert_int_equal(word_at(rig, fixed + 8), 0);

	rig->tag = 0;
	*entry = good | 0x10;
	emit_write(rig, page, 1);
	assert_fault(rig, VGX_FAULT_PAGE_TABLE, page);
	*entry = 1ULL << 40 | VGX_PTE_VALID | VGX_PTE_WRITE;
	emit_write(rig, page, 1);
	assert_fault(rig, VGX_FAULT_BUS, 1ULL << 40);
	*rig_entry(rig, 5ULL << 30, 2) = 1ULL << 41 | VGX_PTE_VALID;
	emit_write(rig, 5ULL << 30, 1);
	assert_fault(rig, VGX_FAULT_BUS, 1ULL << 41);
	assert_int_equal(word_at(rig, fixed), 0);
}

static void a_new_tag_drops_translations(void **state)
{
	struct rig *rig = *state;
	uint64_t page = rig_alloc(rig, 1, 0), late;

	emit_write(rig, page, 1);
	assert_fault(rig, VGX_FAULT_NONE, 0);
	/* A new mapping needs no new tag. */
	late = rig_alloc(rig, 1, 0);
	emit_write(rig, late, 2);
	assert_fault(rig, VGX_FAULT_NONE, 0);
	assert_int_equal(word_at(rig, late), 2);

	*rig_entry(rig, page, 0) = 0;
	rig->tag++;
	emit_write(rig, page, 1);
	assert_fault(rig, VGX_FAULT_UNMAPPED, page);
}

/* More leaf tables than the translation cache has room for, all onto one page. */
static void a_sparse_address_space_still_works(void **state)
{
	struct rig *rig = *state;
	uint64_t page = rig_alloc(rig, 1, 0), entry = *rig_entry(rig, page, 0);
	const uint32_t leaves = 4500;

	for (uint64_t i = 0; i < leaves; i++) {
		uint64_t address = (2ULL << 30) + (i << 21);

		*rig_entry(rig, address, 0) = entry;
		emit_write(rig, address + i % 1024 * 4, i);
	}
	assert_fault(rig, VGX_FAULT_NONE, 0);
	for (uint32_t i = leaves - 1024; i < leaves; i++)
		assert_int_equal(word_at(rig, page + i % 1024 * 4), i);
}

static void calls_return_and_do_not_nest_for_ever(void **state)
{
	struct rig *rig = *state;
	uint64_t page = rig_alloc(rig, 1, 0);
	const uint32_t write[] = { H(WRITE, 3, 0), (uint32_t)page + 64, page >> 32, 7 };
	const uint32_t again[] = { H(CALL, 4, 0), (uint32_t)page, page >> 32, 20, 0 };

	RIG_PACKET(rig, VGX_OP_CALL, 0, vgx_pkt_range,
		   .address = rig_upload(rig, write, sizeof(write)), .size = sizeof(write));
	RIG_PACKET(rig, VGX_OP_COPY, 0, vgx_pkt_copy, page + 68, page + 64, 4);
	assert_fault(rig, VGX_FAULT_NONE, 0);
	assert_int_equal(word_at(rig, page + 68), 7);

	rig_write(rig, page, again, sizeof(again));
	rig_emit(rig, VGX_OP_CALL, 0, &again[1], 16);
	assert_fault(rig, VGX_FAULT_SEQUENCE, 0);
}

static void long_memory_packets_survive_pauses(void **state)
{
	static uint16_t source[50001], copy[VGX_COUNT(source)];
	struct test_random random = { 1 };
	struct rig *rig = *state;
	uint64_t to = rig_alloc(rig, sizeof(source) + 16, 0), from;
	unsigned int pauses = 0;

	for (size_t i = 0; i < VGX_COUNT(source); i++)
		source[i] = 100 + test_random_below(&random, 1000);
	source[20000] = 7;
	source[30000] = 60000;
	from = rig_upload(rig, source, sizeof(source));
	RIG_PACKET(rig, VGX_OP_COPY, 0, vgx_pkt_copy, to + 11, from, sizeof(source));
	RIG_PACKET(rig, VGX_OP_INDEX_RANGE, 0, vgx_pkt_index_range, to, from, VGX_COUNT(source),
		   VGX_TYPE_USHORT);
	rig_submit(rig);
	vgx_engine_request(rig->engine, VGX_REQUEST_PAUSE);
	while (vgx_engine_run(rig->engine, &rig->job) == VGX_JOB_PAUSED)
		pauses++;

	assert_int_equal(rig->job.fault.kind, VGX_FAULT_NONE);
	assert_true(pauses > sizeof(source) / VGX_PAGE_SIZE);
	rig_read(rig, to + 11, copy, sizeof(copy));
	assert_memory_equal(copy, source, sizeof(source));
	assert_int_equal(word_at(rig, to), 7);
	assert_int_equal(word_at(rig, to + 4), 60000);
}

static void a_damaged_job_faults(void **state)
{
	struct rig *rig = *state;

	for (int i = 0; i < 3; i++) {
		rig_submit(rig);
		rig->job.depth = i == 0 ? VGX_MAX_CALL_DEPTH + 1 : 0;
		rig->job.stream[0].address += i == 1;
		rig->job.root += i == 2;
		assert_int_equal(vgx_engine_run(rig->engine, &rig->job), VGX_JOB_FINISHED);
		assert_int_equal(rig->job.fault.kind, VGX_FAULT_RING);
	}
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(bad_packets_fault),
		TEST(bad_state_faults_when_it_is_used),
		TEST(state_packets_need_a_context),
		TEST(page_tables_protect_memory),
		TEST(a_new_tag_drops_translations),
		TEST(a_sparse_address_space_still_works),
		TEST(calls_return_and_do_not_nest_for_ever),
		TEST(long_memory_packets_survive_pauses),
		TEST(a_damaged_job_faults),
	};

	return cmocka_run_group_tests_name("engine decoder", tests, NULL, NULL);
}
