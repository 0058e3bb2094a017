// SPDX-License-Identifier: MIT
/*
 * Every command of OpenGL 1.0 and 1.1 in gl.xml.
 *
 * glvnd turns a command that a vendor lacks into one that does nothing. So
 * each must also be seen to act: most by their error between Begin and End,
 * and those that are legal there by what they set.
 */
#include "lib/arrays.h"
#include "lib/commands.h"
#include "lib/feedback.h"
#include "lib/process.h"
#include "lib/state-table.h"

/* Section 2.6.3. */
static const char *const legal_in_primitive[] = {
	"gl@(Vertex|Color|Normal|TexCoord)[1-4]*", "glIndex?(u)[bsifd]?(v)", "glEdgeFlag?(v)",
	"glArrayElement", "glEvalCoord*", "glEvalPoint*", "glMaterial*", "glCallList*", "glEnd",
	NULL
};

/* An error there "may or may not be generated". */
static const char *const unchecked_in_primitive[] = {
	"*ClientState", "*ClientAttrib", "*Pointer", "glInterleavedArrays", "glPixelStore*", NULL
};

/* Section 5.4. */
static const char *const never_compiled[] = {
	"glIs*", "glGen*", "glDelete*", "glGet*", "glFeedbackBuffer", "glSelectBuffer",
	"glRenderMode", "*Pointer", "glInterleavedArrays", "*ClientState", "*ClientAttrib",
	"glReadPixels", "glPixelStore*", "glAreTexturesResident", "glFlush", "glFinish", NULL
};

/* What has to come before and after a command for it to be legal. */
static const struct {
	const char *pattern, *before, *after;
} settings[] = {
	{ "glBegin", NULL, "glEnd" },
	{ "glEnd", "glBegin", NULL },
	{ "gl@(Vertex[234]*|ArrayElement|EvalCoord*|EvalPoint*)", "glBegin", "glEnd" },
	{ "glNewList", NULL, "glEndList" },
	{ "glEndList", "glNewList", NULL },
	{ "glPopAttrib", "glPushAttrib", NULL },
	{ "glPopClientAttrib", "glPushClientAttrib", NULL },
	{ "glPopMatrix", "glPushMatrix", NULL },
	{ "gl?(Copy)TexSubImage1D", "glTexImage1D", NULL },
	{ "gl?(Copy)TexSubImage2D", "glTexImage2D", NULL },
};

static void call_named(const char *name)
{
	for (int i = 0; name && i < command_count; i++) {
		if (!strcmp(commands[i].name, name))
			commands[i].call(NO_ARGUMENT);
	}
}

static void call_in_setting(const struct command *command)
{
	int i = 0;

	while (i < ARRAY_SIZE(settings) && !command_matches(command, settings[i].pattern))
		i++;
	if (i < ARRAY_SIZE(settings))
		call_named(settings[i].before);
	command->call(NO_ARGUMENT);
	if (i < ARRAY_SIZE(settings))
		call_named(settings[i].after);
}

GL_TEST(none_is_unbuilt)
{
	const char *complaints;

	check_equal(command_count, 336);
	glBindTexture(GL_TEXTURE_1D, COMMAND_TEXTURE);
	capture_stderr();
	for (const struct command *c = commands; c < commands + command_count; c++) {
		describe("%s", c->name);
		check_raises(GL_NO_ERROR, call_in_setting(c));
	}
	glFinish();
	complaints = captured_stderr();
	check(!*complaints, "standard error has: %s", complaints);
}

static void call_in_primitives(bool legal)
{
	for (const struct command *c = commands; c < commands + command_count; c++) {
		if (command_is_among(c, legal_in_primitive) != legal ||
		    command_is_among(c, unchecked_in_primitive))
			continue;
		describe("%s", c->name);
		glBegin(GL_TRIANGLES);
		c->call(NO_ARGUMENT);
		if (!command_matches(c, "glEnd"))
			glEnd();
		check_error(legal ? GL_NO_ERROR : GL_INVALID_OPERATION);
	}
}

GL_TEST(between_begin_and_end)
{
	struct snapshot *state;

	clear_to(BLUE);
	state = snapshot_take();
	defer(free, state);
	call_in_primitives(false);
	snapshot_check(state, "after the illegal commands");
	call_in_primitives(true);
}

/* Section 2.5: any command checks its enums and sizes, and does nothing if one is bad. */
GL_TEST(bad_enums_and_negative_sizes)
{
	struct snapshot *state;

	call_named("glBindTexture");
	call_named("glTexImage1D");
	call_named("glTexImage2D");
	clear_to(BLUE);
	state = snapshot_take();
	defer(free, state);

	for (const struct command *c = commands; c < commands + command_count; c++) {
		for (int i = 0; (c->enums | c->sizes) >> i; i++) {
			describe("%s, argument %d", c->name, i);
			/* Section 3.8 makes a bad internal format a bad value, even as an enum. */
			if (c->sizes >> i & 1 || (i == 2 && command_matches(c, "glCopyTexImage*")))
				check_raises(GL_INVALID_VALUE, c->call(i));
			else if (c->enums >> i & 1)
				check_raises(GL_INVALID_ENUM, c->call(i));
		}
	}
	snapshot_check(state, "after the errors");
}

/* Two contexts keep in step: one is given each command, and the other a list of it. */
GL_TEST(in_display_lists)
{
	struct test_context *direct = another_context(NULL);
	struct snapshot *state;

	glBindTexture(GL_TEXTURE_1D, COMMAND_TEXTURE);
	clear_to(BLUE);
	state = snapshot_take();
	test_context_bind(harness_context);
	glBindTexture(GL_TEXTURE_1D, COMMAND_TEXTURE);
	clear_to(BLUE);

	for (const struct command *c = commands; c < commands + command_count; c++) {
		bool compiled = !command_is_among(c, never_compiled);

		if (command_matches(c, "gl@(New|End)List"))
			continue;
		describe("%s", c->name);
		glNewList(1000, GL_COMPILE);
		call_in_setting(c);
		glEndList();
		if (compiled) {
			snapshot_check(state, "after compiling");
			check_raises(GL_NO_ERROR, glCallList(1000));
		}

		test_context_bind(direct);
		check_raises(GL_NO_ERROR, call_in_setting(c));
		free(state);
		state = snapshot_take();
		test_context_bind(harness_context);
		snapshot_check(state, compiled ? "after the call" : "after compiling");
	}
	free(state);
}

static void check_current_value(const struct variant *variant, const void *data,
				const GLfloat *value)
{
	static const struct {
		GLenum pname;
		int count;
	} states[] = {
		[FAMILY_NORMAL] = { GL_CURRENT_NORMAL, 3 },
		[FAMILY_COLOR] = { GL_CURRENT_COLOR, 4 },
		[FAMILY_INDEX] = { GL_CURRENT_INDEX, 1 },
		[FAMILY_TEXCOORD] = { GL_CURRENT_TEXTURE_COORDS, 4 },
		[FAMILY_RASTERPOS] = { GL_CURRENT_RASTER_POSITION, 4 },
		[FAMILY_LOADMATRIX] = { GL_TEXTURE_MATRIX, 16 },
		[FAMILY_MULTMATRIX] = { GL_TEXTURE_MATRIX, 16 },
	};
	GLfloat actual[16];

	glMatrixMode(GL_TEXTURE);
	glLoadIdentity();
	variant->call(data);
	glGetFloatv(states[variant->family].pname, actual);
	glLoadIdentity();
	check_floats(actual, value, states[variant->family].count,
		     variant->family == FAMILY_RASTERPOS ? 1e-4 : 1e-7);
}

static void check_drawn(const struct variant *variant, const void *data, const GLfloat *value)
{
	feedback_begin(8);
	if (variant->family == FAMILY_RECT) {
		variant->call(data);
		feedback_end();
		check_near(feedback_area(), (value[2] - value[0]) * (value[3] - value[1]), 1e-2);
	} else {
		glBegin(GL_POINTS);
		variant->call(data);
		glEnd();
		feedback_end();
		check_floats(feedback_point()->position, value, 4, 1e-4);
	}
}

static void check_variant(const struct variant *variant)
{
	bool normalized = variant->family == FAMILY_NORMAL || variant->family == FAMILY_COLOR;
	GLfloat value[16] = { 0, 0, 0, 1 };
	GLdouble data[16];

	for (int c = 0; c < variant->size; c++) {
		double raw = 1 + test_random_below(&rng, 60);

		if (normalized)
			raw = type_spread(variant->type, test_random_float(&rng, 0, 1));
		type_store(variant->type, (char *)data + (size_t)c * type_size(variant->type), raw);
		value[c] = (GLfloat)(normalized ? type_normalize(variant->type, raw) : raw);
	}

	if (variant->family == FAMILY_VERTEX || variant->family == FAMILY_RASTERPOS) {
		for (int c = 0; c < 3; c++)
			value[c] /= value[3] * (c == 2 ? WINDOW_SIZE : 1);
	}

	if (variant->family == FAMILY_EDGEFLAG) {
		variant->call(&(GLboolean){ 0 });
		check_equal(get_integer(GL_EDGE_FLAG), GL_FALSE);
		variant->call(data);
		check_equal(get_integer(GL_EDGE_FLAG), GL_TRUE);
	} else if (variant->family == FAMILY_VERTEX || variant->family == FAMILY_RECT ||
		   variant->family == FAMILY_EVALCOORD) {
		check_drawn(variant, data, value);
	} else {
		check_current_value(variant, data, value);
	}
}

GL_TEST(each_size_and_type_of_the_vertex_commands)
{
	static const GLfloat corners[] = { 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0 };

	use_window_space();
	glScalef(1, 1, 1.0f / WINDOW_SIZE);
	glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, corners);
	glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, corners);
	glEnable(GL_MAP1_VERTEX_3);
	glEnable(GL_MAP2_VERTEX_3);

	for (int i = 0; i < variant_count; i++) {
		describe("%s", variants[i].name);
		check_variant(&variants[i]);
	}
}

GL_TEST(each_form_of_material)
{
	for (const struct command *c = commands; c < commands + command_count; c++) {
		GLfloat shininess = 99;

		if (!command_matches(c, "glMaterial*"))
			continue;
		glMaterialfv(GL_BACK, GL_SHININESS, &shininess);
		glBegin(GL_POINTS);
		c->call(NO_ARGUMENT);
		glEnd();
		glGetMaterialfv(GL_BACK, GL_SHININESS, &shininess);
		check(shininess > 0 && shininess <= 2, "%s left %g", c->name, shininess);
	}
}
