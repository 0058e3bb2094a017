// SPDX-License-Identifier: MIT
/* The state tables of chapter 6: initial values, conversions, attribute groups and minima. */
#include "lib/state-table.h"
#include "lib/util.h"

#define SERVER_GROUPS 20

static void describe_variable(const struct state_variable *variable, uint64_t groups)
{
	describe("%s (%#x of %#x), groups %#jx", variable->name, variable->pname, variable->target,
		 (uintmax_t)groups);
}

/* Variables in one of @groups must have their initial values, and the others their changed ones. */
static void check_variables(uint64_t groups, bool all_initial)
{
	static const GLfloat white[STATE_MAX_VALUES] = { 1, 1, 1, 1 };
	int count;
	const struct state_variable *variable = state_variables(&count);

	for (; count--; variable++) {
		bool initial = all_initial || variable->groups & groups;
		const GLfloat *expected = initial ? variable->initial : variable->changed;
		GLfloat actual[STATE_MAX_VALUES];

		/* ColorMaterial stays on, so this follows the colour that the pop restores. */
		if (groups == GL_CURRENT_BIT && variable->pname == GL_EMISSION &&
		    variable->target == GL_BACK)
			expected = white;

		describe_variable(variable, groups);
		state_read(variable, actual);
		check_error(GL_NO_ERROR);
		if (*expected == ALL_ONES)
			check_equal(get_integer(variable->pname) & 0x7f, 0x7f);
		else
			check_floats(actual, expected, STATE_MAX_VALUES, 1e-6);
	}
}

GL_TEST(initial_values)
{
	check_variables(0, true);
}

GL_TEST(changed_values)
{
	state_change();
	check_variables(0, false);
}

static void check_groups(GLbitfield server, GLbitfield client)
{
	renew_context();
	glPushAttrib(server);
	glPushClientAttrib(client);
	state_change();
	glPopClientAttrib();
	glPopAttrib();
	check_variables(server | CLIENT(client), false);
}

GL_TEST(pop_restores_each_group_and_no_more)
{
	for (int bit = 0; bit < SERVER_GROUPS; bit++)
		check_groups(1U << bit, 0);
	check_groups(0, GL_CLIENT_PIXEL_STORE_BIT);
	check_groups(0, GL_CLIENT_VERTEX_ARRAY_BIT);
	check_groups(0, 0);
	check_groups(GL_ALL_ATTRIB_BITS, GL_CLIENT_ALL_ATTRIB_BITS);
}

/* Lights and planes are saved in eye coordinates, which a pop must not transform again. */
GL_TEST(push_and_pop_change_nothing)
{
	state_change();
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
	glPopClientAttrib();
	glPopAttrib();
	check_variables(0, false);
}

GL_TEST(pop_reaches_the_device)
{
	clear_to(CLEAR);
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
	state_change();
	draw_point(0, 0, 0);
	glPopClientAttrib();
	glPopAttrib();

	glLoadIdentity();
	use_window_space();
	glRecti(0, 0, 10, 20);
	check_equal(count_pixels(WHITE), 200);
}

GL_TEST(draw_and_read_buffers)
{
	GLint initial = get_integer(GL_DOUBLEBUFFER) ? GL_BACK : GL_FRONT;

	for (GLbitfield group = 1; group < 1 << SERVER_GROUPS; group <<= 1) {
		check_equal(get_integer(GL_DRAW_BUFFER), initial);
		check_equal(get_integer(GL_READ_BUFFER), initial);
		glPushAttrib(group);
		glDrawBuffer(GL_NONE);
		glReadBuffer(GL_FRONT_LEFT);
		glPopAttrib();
		check_equal(get_integer(GL_DRAW_BUFFER) == initial, group == GL_COLOR_BUFFER_BIT);
		check_equal(get_integer(GL_READ_BUFFER) == initial, group == GL_PIXEL_MODE_BIT);
		glDrawBuffer(initial);
		glReadBuffer(initial);
	}
}

/* glGetIntegerv spreads these from -1 to 1 over the whole range. */
static bool is_scaled(GLenum pname)
{
	static const GLenum scaled[] = {
		GL_CURRENT_COLOR, GL_CURRENT_NORMAL, GL_CURRENT_RASTER_COLOR, GL_DEPTH_RANGE,
		GL_FOG_COLOR, GL_LIGHT_MODEL_AMBIENT, GL_ALPHA_TEST_REF, GL_COLOR_CLEAR_VALUE,
		GL_DEPTH_CLEAR_VALUE, GL_ACCUM_CLEAR_VALUE,
	};

	for (int i = 0; i < ARRAY_SIZE(scaled); i++) {
		if (scaled[i] == pname)
			return true;
	}
	return false;
}

GL_TEST(conversions_of_each_get)
{
	int count;
	const struct state_variable *variable = state_variables(&count);

	state_change();
	for (; count--; variable++) {
		GLboolean booleans[STATE_MAX_VALUES + 1];
		GLint integers[STATE_MAX_VALUES + 1];
		GLdouble doubles[STATE_MAX_VALUES + 1];

		if (variable->access >= LIGHT)
			continue;
		describe_variable(variable, 0);
		booleans[variable->count] = 99;
		integers[variable->count] = 99;
		doubles[variable->count] = 99;
		glGetBooleanv(variable->pname, booleans);
		glGetIntegerv(variable->pname, integers);
		glGetDoublev(variable->pname, doubles);
		check(booleans[variable->count] == 99 && integers[variable->count] == 99 &&
		      doubles[variable->count] == 99, "too many values were written");

		for (int i = 0; i < variable->count; i++) {
			double value = variable->changed[i];

			check_equal(booleans[i], value != 0);
			check_near(doubles[i], value, 1e-6);
			if (is_scaled(variable->pname))
				check_near(integers[i], value * INT32_MAX, 256);
			else
				check_near(integers[i], value, 0.5);
		}
	}
}

GL_TEST(integer_colors_are_scaled_both_ways)
{
	static const GLint color[] = { INT32_MAX, INT32_MAX / 2, 0, INT32_MAX / 4 };
	GLfloat reals[6][4];
	GLint integers[6][4];

	glLightiv(GL_LIGHT0, GL_AMBIENT, color);
	glMaterialiv(GL_BACK, GL_EMISSION, color);
	glTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, color);
	glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, color);
	glFogiv(GL_FOG_COLOR, color);
	glLightModeliv(GL_LIGHT_MODEL_AMBIENT, color);

	glGetLightfv(GL_LIGHT0, GL_AMBIENT, reals[0]);
	glGetLightiv(GL_LIGHT0, GL_AMBIENT, integers[0]);
	glGetMaterialfv(GL_BACK, GL_EMISSION, reals[1]);
	glGetMaterialiv(GL_BACK, GL_EMISSION, integers[1]);
	glGetTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, reals[2]);
	glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, integers[2]);
	glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, reals[3]);
	glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, integers[3]);
	glGetFloatv(GL_FOG_COLOR, reals[4]);
	glGetIntegerv(GL_FOG_COLOR, integers[4]);
	glGetFloatv(GL_LIGHT_MODEL_AMBIENT, reals[5]);
	glGetIntegerv(GL_LIGHT_MODEL_AMBIENT, integers[5]);

	for (int i = 0; i < ARRAY_SIZE(reals); i++) {
		describe("colour %d", i);
		check_floats(reals[i], VEC(1, 0.5f, 0, 0.25f), 4, 1e-6);
		for (int c = 0; c < 4; c++)
			check_near(integers[i][c], color[c], 256);
	}

	/* Positions are not. */
	glLightiv(GL_LIGHT0, GL_POSITION, (GLint[]){ 7, -8, 9, 1 });
	glGetLightiv(GL_LIGHT0, GL_POSITION, integers[0]);
	check_equal(integers[0][1], -8);
}

GL_TEST(huge_values_saturate)
{
	glFogf(GL_FOG_START, -1e30f);
	glFogf(GL_FOG_END, 1e30f);
	check_equal(get_integer(GL_FOG_START), INT32_MIN);
	check_equal(get_integer(GL_FOG_END), INT32_MAX);
}

/* Tables 6.19 to 6.21. */
GL_TEST(implementation_minima)
{
	static const struct {
		GLenum pname;
		GLfloat least;
	} minima[] = {
		{ GL_MAX_LIGHTS, 8 }, { GL_MAX_CLIP_PLANES, 6 },
		{ GL_MAX_MODELVIEW_STACK_DEPTH, 32 }, { GL_MAX_PROJECTION_STACK_DEPTH, 2 },
		{ GL_MAX_TEXTURE_STACK_DEPTH, 2 }, { GL_SUBPIXEL_BITS, 4 },
		{ GL_MAX_TEXTURE_SIZE, 64 }, { GL_MAX_PIXEL_MAP_TABLE, 32 },
		{ GL_MAX_NAME_STACK_DEPTH, 64 }, { GL_MAX_LIST_NESTING, 64 },
		{ GL_MAX_EVAL_ORDER, 8 }, { GL_MAX_VIEWPORT_DIMS, WINDOW_SIZE },
		{ GL_MAX_ATTRIB_STACK_DEPTH, 16 }, { GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, 16 },
		{ GL_AUX_BUFFERS, 0 }, { GL_RGBA_MODE, 1 }, { GL_INDEX_MODE, 0 },
		{ GL_DOUBLEBUFFER, 0 }, { GL_STEREO, 0 },
		{ GL_POINT_SIZE_RANGE, 0 }, { GL_POINT_SIZE_GRANULARITY, 0 },
		{ GL_LINE_WIDTH_RANGE, 0 }, { GL_LINE_WIDTH_GRANULARITY, 0 },
		{ GL_RED_BITS, 8 }, { GL_GREEN_BITS, 8 }, { GL_BLUE_BITS, 8 }, { GL_ALPHA_BITS, 8 },
		{ GL_INDEX_BITS, 0 }, { GL_DEPTH_BITS, 24 }, { GL_STENCIL_BITS, 8 },
		{ GL_ACCUM_RED_BITS, 0 }, { GL_ACCUM_GREEN_BITS, 0 }, { GL_ACCUM_BLUE_BITS, 0 },
		{ GL_ACCUM_ALPHA_BITS, 0 },
	};

	for (int i = 0; i < ARRAY_SIZE(minima); i++)
		check(get_float(minima[i].pname) >= minima[i].least, "%#x is %g", minima[i].pname,
		      get_float(minima[i].pname));
}
