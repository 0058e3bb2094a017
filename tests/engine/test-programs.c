// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The programmable pipeline: its validator, its limits, and that pictures depend
 * on the stream alone. piglit checks that they are the right ones.
 */
#include "check.h"
#include "disturb.h"
#include "engine/texel/texture.h"
#include "program-scene.h"

#define NONE	VGX_NO_OPERAND
#define SIDE	64

#define OP(name, index, dst, a, b) { VGX_I_##name, 0, index, dst, { a, b, NONE } }
#define FLOW(name, condition) OP(name, 0, NONE, condition, NONE)

static void run_scene(uint64_t seed, unsigned int threads, bool avx2, bool paused, uint8_t *memory)
{
	struct rig *rig = rig_new(threads, avx2);
	uint64_t base = rig_alloc(rig, PROGRAM_SCENE_BYTES, 0);
	uint32_t words[PROGRAM_SCENE_WORDS];
	size_t count = program_scene(&(struct test_random){ seed }, base, words);

	for (size_t i = 0; i < count; i++)
		rig_word(rig, words[i]);
	if (paused)
		run_disturbed(rig, &(struct disturbance){ .step_ns = 2000 });
	else if (rig_run(rig))
		fail_msg("seed %lu: fault %u at %#lx in packet %#x", seed, rig->job.fault.kind,
			 rig->job.fault.address, rig->job.fault.header);
	rig_read(rig, base, memory, PROGRAM_SCENE_BYTES);
	rig_free(rig);
}

static void compare_scenes(uint64_t first, unsigned int threads, bool avx2, bool paused)
{
	static uint8_t plain[PROGRAM_SCENE_BYTES], other[PROGRAM_SCENE_BYTES];
	unsigned int differing = 0;

	for (uint64_t seed = first; seed < first + SCENES; seed++) {
		size_t at = 0;

		run_scene(seed, 1, true, false, plain);
		run_scene(seed, threads, avx2, paused, other);
		while (at < sizeof(plain) && plain[at] == other[at])
			at++;
		if (at < sizeof(plain) && ++differing)
			print_error("seed %lu differs at %#zx\n", seed, at);
	}
	assert_int_equal(differing, 0);
}

static void kernels_draw_the_same(void **state)
{
	compare_scenes(test_random_seed(1000), 1, false, false);
}

static void threads_draw_the_same(void **state)
{
	compare_scenes(test_random_seed(2000), 3, true, false);
}

static void a_paused_job_draws_the_same(void **state)
{
	compare_scenes(test_random_seed(3000), 2, true, true);
}

/* It has four registers, and the uniforms 0, 1 and @limit as literals and one more. */
static uint64_t upload_program(struct rig *rig, enum vgx_stage stage, uint32_t limit,
			       const struct vgx_instruction *code, size_t count)
{
	struct {
		struct vgx_program header;
		uint32_t literals[3];
		uint16_t outputs[12];
		struct vgx_instruction code[2 * VGX_MAX_NESTING + 2];
	} program = {
		{ stage, 4, 4, 3, 12, 0, count }, { 0, 1, limit },
		{ NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE },
	};

	for (int i = 0; i < 4; i++)
		program.outputs[stage == VGX_STAGE_VERTEX ? i : VGX_OUTPUT_COLOR + i] = i;
	memcpy(program.code, code, count * sizeof(*code));
	return rig_upload(rig, &program, vgx_program_size(&program.header));
}

#define CODE_OFFSET (sizeof(struct vgx_program) + 12 + 24)

/* One triangle over all of a target of 32-bit texels. Returns the target. */
static uint64_t emit_draw(struct rig *rig, uint64_t fragment_program)
{
	static const struct vgx_instruction copy[] = {
		OP(ATTRIBUTE, 0, 0, NONE, NONE), OP(ATTRIBUTE, 1, 1, NONE, NONE),
		OP(ATTRIBUTE, 2, 2, NONE, NONE), OP(ATTRIBUTE, 3, 3, NONE, NONE),
	};
	const float corners[3][2] = { { -1, -1 }, { 3, -1 }, { -1, 3 } };
	uint64_t target = rig_alloc(rig, (size_t)SIDE * SIDE * 4, 0);

	RIG_SET(rig, programs.stage[0].program, upload_program(rig, VGX_STAGE_VERTEX, 0, copy, 4));
	RIG_SET(rig, programs.stage[1].program, fragment_program);
	RIG_SET(rig, arrays.enables, 1);
	rig_array(rig, 0, FLOATS(2), 8, rig_upload(rig, corners, sizeof(corners)));
	RIG_SET(rig, raster.polygon_mode, VGX_POLYGON_FILL, VGX_POLYGON_FILL);
	RIG_SET(rig, programs.window, .scale = { SIDE / 2.0f, SIDE / 2.0f },
		.offset = { SIDE / 2.0f, SIDE / 2.0f });
	RIG_SET(rig, programs.output, .width = SIDE, .height = SIDE, .color[0] = {
		{ target, SIDE * 4, VGX_TEXEL_FORMAT(VGX_LAYOUT_32, VGX_NUMBER_FLOAT, 0, 4, 4, 5) },
		{ .mask = 0xf },
	});
	RIG_PACKET(rig, VGX_OP_DRAW_PROGRAM, VGX_TRIANGLES, vgx_pkt_draw_program, .count = 3);
	return target;
}

static void expect_refusal(const struct vgx_instruction *code, size_t count, size_t culprit)
{
	struct rig *rig = rig_new(1, true);
	uint64_t program = upload_program(rig, VGX_STAGE_FRAGMENT, 0, code, count);

	emit_draw(rig, program);
	assert_int_equal(rig_run(rig), VGX_FAULT_PROGRAM);
	assert_int_equal(rig->job.fault.address - program, CODE_OFFSET + culprit * sizeof(*code));
	rig_free(rig);
}

static void bad_instructions_are_refused_where_they_stand(void **state)
{
	static const struct vgx_instruction bad[] = {
		{ 0x7f, 0, 0, NONE, { NONE, NONE, NONE } },
		{ VGX_I_MOV, 1, 0, 0, { 0, NONE, NONE } },
		OP(MOV, 1, 0, 0, NONE), OP(MOV, 0, 4, 0, NONE), OP(MOV, 0, 0, 4, NONE),
		OP(MOV, 0, 0, VGX_UNIFORM + 4, NONE), OP(MOV, 0, VGX_UNIFORM + 3, 0, NONE),
		OP(MOV, 0, 0, 0, 0), OP(ADD, 0, 0, 0, NONE), OP(ATTRIBUTE, 0, 0, NONE, NONE),
		OP(VARYING, VGX_MAX_VARYINGS, 0, NONE, NONE), OP(LOAD_INDEXED, 5, 0, 0, 0),
		OP(LOAD_INDEXED, 1, 0, VGX_UNIFORM, 0), OP(STORE_INDEXED, 2, 3, 0, 0),
		{ VGX_I_TEX, 0, 0, 1, { 0, 0, 0 } }, OP(SYSTEM, VGX_SYSTEM_VERTEX, 0, NONE, NONE),
		OP(INPUT, 0, 0, 0, NONE), FLOW(EMIT, NONE),
		FLOW(ELSE, NONE), FLOW(END_IF, NONE), FLOW(END_LOOP, NONE), FLOW(BREAK, 0),
	};
	struct vgx_instruction code[VGX_MAX_NESTING + 1] = { OP(MOV, 0, 0, VGX_UNIFORM, NONE) };

	for (size_t i = 0; i < VGX_COUNT(bad); i++) {
		code[1] = bad[i];
		expect_refusal(code, 2, 1);
	}
	for (size_t i = 0; i < VGX_COUNT(code); i++)
		code[i] = (struct vgx_instruction)FLOW(IF, 0);
	expect_refusal(code, 1, 1);
	expect_refusal(code, VGX_COUNT(code), VGX_MAX_NESTING);
	code[1] = (struct vgx_instruction)FLOW(END_LOOP, NONE);
	expect_refusal(code, 2, 1);
}

/* Leaves the number of its rounds in red. A round costs 4. */
static uint64_t emit_counting(struct rig *rig, uint32_t rounds)
{
	static const struct vgx_instruction code[] = {
		OP(MOV, 0, 0, VGX_UNIFORM, NONE), FLOW(LOOP, NONE),
		OP(IADD, 0, 0, 0, VGX_UNIFORM + 1), OP(IEQ, 0, 1, 0, VGX_UNIFORM + 2),
		FLOW(BREAK, 1),
		FLOW(END_LOOP, NONE), OP(I2F, 0, 0, 0, NONE),
	};

	return emit_draw(rig,
			 upload_program(rig, VGX_STAGE_FRAGMENT, rounds, code, VGX_COUNT(code)));
}

static void a_loop_past_the_budget_is_a_fault(void **state)
{
	struct rig *rig = rig_new(2, true);

	emit_counting(rig, VGX_PROGRAM_BUDGET / 4 + 1);
	assert_int_equal(rig_run(rig), VGX_FAULT_BUDGET);
	rig_free(rig);
}

static void a_heavy_program_pauses_inside_a_triangle(void **state)
{
	struct rig *rig = rig_new(2, true);
	uint64_t target = emit_counting(rig, 20000);
	float red[SIDE * SIDE];

	assert_true(run_disturbed(rig, &(struct disturbance){ .step_ns = 100000 }) >= 16);
	rig_read(rig, target, red, sizeof(red));
	for (size_t i = 0; i < VGX_COUNT(red); i++)
		assert_near(red[i], 20000, 0);
	rig_free(rig);
}

/* Copies the last texel of a view's first level, from so many bytes of memory. */
static uint32_t blit_from(struct vgx_view view, size_t bytes, uint32_t flags)
{
	struct rig *rig = rig_new(1, true);
	uint32_t fault;

	view.plane.address = rig_alloc(rig, bytes, 0);
	view.plane.format = VGX_TEXEL_FORMAT(VGX_LAYOUT_8_8_8_8, VGX_NUMBER_UNORM, 0, 1, 2, 3);
	RIG_PACKET(rig, VGX_OP_BLIT, VGX_BLIT_CHANNELS | flags, vgx_pkt_blit,
		   { rig_alloc(rig, 4, 0), 4, view.plane.format }, view, 1, 1, { 1e5f, 1e5f, 1e5f },
		   { 1, 1 });
	fault = rig_run(rig);
	rig_free(rig);
	return fault;
}

/* With no pitch, level 1 starts where level 0 does, and ends sooner. */
static void every_level_of_a_view_must_be_mapped(void **state)
{
	const struct vgx_view view = { .size = { 8192, 2, 1 }, VGX_VIEW_2D, .last_level = 1 };

	assert_int_equal(blit_from(view, 8192 * 4, 0), VGX_FAULT_NONE);
	assert_int_equal(blit_from(view, 4096 * 4, 0), VGX_FAULT_UNMAPPED);
}

static void a_resolve_needs_four_layers_in_its_own_level(void **state)
{
	struct vgx_view view = { { .pitch = 8192 }, { 2048, 2, 7 }, VGX_VIEW_3D, 1, 1 };

	assert_int_equal(blit_from(view, 1 << 20, VGX_BLIT_RESOLVE), VGX_FAULT_ARGUMENT);
	view.size[2] = 8;
	assert_int_equal(blit_from(view, 1 << 20, VGX_BLIT_RESOLVE), VGX_FAULT_NONE);
}

/* Across the edge of any other, a lane's result would depend on its neighbours'. */
static void the_faces_of_a_cube_are_square(void **state)
{
	struct vgx_texture cube = { .view = {
		{ .pitch = 32, VGX_TEXEL_FORMAT(VGX_LAYOUT_32, VGX_NUMBER_FLOAT, 0, 4, 4, 5) },
		{ 8, 8, VGX_CUBE_FACES }, VGX_VIEW_CUBE,
	} };
	VgxTexture checked;
	uint32_t bytes;

	assert_true(vgx_texture_init(&checked, &cube, &bytes));
	cube.view.size[1] = 4;
	assert_false(vgx_texture_init(&checked, &cube, &bytes));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bad_instructions_are_refused_where_they_stand),
		cmocka_unit_test(a_loop_past_the_budget_is_a_fault),
		cmocka_unit_test(a_heavy_program_pauses_inside_a_triangle),
		cmocka_unit_test(every_level_of_a_view_must_be_mapped),
		cmocka_unit_test(a_resolve_needs_four_layers_in_its_own_level),
		cmocka_unit_test(the_faces_of_a_cube_are_square),
		cmocka_unit_test(kernels_draw_the_same),
		cmocka_unit_test(threads_draw_the_same),
		cmocka_unit_test(a_paused_job_draws_the_same),
	};

	return cmocka_run_group_tests_name("engine programs", tests, NULL, NULL);
}
