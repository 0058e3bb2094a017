// SPDX-License-Identifier: MIT
/* The device's short cuts for fragments and lookups, which piglit's draws are too small for. */
#include <math.h>
#include <stdio.h>

#include "common/random.h"
#include "lib.h"

/* Rows of this width end anywhere in a page. */
#define WIDTH	200
#define HEIGHT	70

static uint32_t texels[WIDTH * HEIGHT], pixels[WIDTH * HEIGHT];

static void open_target(void)
{
	draw_to(new_texture(WIDTH, HEIGHT, NULL), WIDTH, HEIGHT);
}

static void read_target(void)
{
	glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

struct lookup {
	int size[2];
	double scale[2], shift[2];	/* from a pixel's centre to texels */
	GLenum filter, wrap;
};

static double texel(const struct lookup *l, int x, int y, int channel)
{
	int at[2] = { x, y };

	for (int i = 0; i < 2; i++)
		at[i] = l->wrap == GL_REPEAT ? (at[i] % l->size[i] + l->size[i]) % l->size[i] :
					       (int)fmin(fmax(at[i], 0), l->size[i] - 1);
	return texels[at[1] * l->size[0] + at[0]] >> 8 * channel & 0xff;
}

/* Section 3.8.11 of OpenGL 3.3. */
static double filtered(const struct lookup *l, int x, int y, int channel)
{
	double u = (x + 0.5) * l->scale[0] + l->shift[0], v = (y + 0.5) * l->scale[1] + l->shift[1];
	int i = (int)floor(u - 0.5), j = (int)floor(v - 0.5);
	double a = u - 0.5 - i, b = v - 0.5 - j;

	if (l->filter == GL_NEAREST)
		return texel(l, (int)floor(u), (int)floor(v), channel);
	return (1 - b) * ((1 - a) * texel(l, i, j, channel) + a * texel(l, i + 1, j, channel)) +
	       b * ((1 - a) * texel(l, i, j + 1, channel) + a * texel(l, i + 1, j + 1, channel));
}

static void check_lookup(GLuint program, const struct lookup *l)
{
	GLuint texture = new_texture(l->size[0], l->size[1], texels);

	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, l->filter);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, l->filter);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, l->wrap);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, l->wrap);
	glUniform4f(glGetUniformLocation(program, "map"), l->scale[0] / l->size[0],
		    l->scale[1] / l->size[1], l->shift[0] / l->size[0], l->shift[1] / l->size[1]);
	draw_everywhere();
	read_target();
	glDeleteTextures(1, &texture);

	for (int i = 0; i < WIDTH * HEIGHT * 4; i++) {
		int x = i / 4 % WIDTH, y = i / 4 / WIDTH, got = pixels[i / 4] >> i % 4 * 8 & 0xff;
		double want = filtered(l, x, y, i % 4);

		if (fabs(got - want) > 2)
			fail_msg("channel %d at %d, %d is %d, not %.1f", i % 4, x, y, got, want);
	}
}

/* As an X server's. The fragment shader gives @color, in terms of "texel". */
static GLuint use_copying_shaders(const char *color)
{
	char vertex[256], fragment[256];

	snprintf(vertex, sizeof(vertex),
		 "uniform vec4 map; varying vec2 at; void main() { gl_Position = gl_Vertex;"
		 "at = (gl_Vertex.xy + 1.0) * vec2(%d, %d) * map.xy + map.zw; }",
		 WIDTH / 2, HEIGHT / 2);
	snprintf(fragment, sizeof(fragment),
		 "uniform sampler2D image; varying vec2 at;"
		 "void main() { vec4 texel = texture2D(image, at); gl_FragColor = %s; }", color);
	return test_use_shaders(vertex, fragment, NULL);
}

static void check_lookups(const struct lookup *lookups, size_t count)
{
	static const char source[] =
		"uniform sampler2D image; uniform vec4 map; void main() {"
		"gl_FragColor = texture2D(image, gl_FragCoord.xy * map.xy + map.zw); }";
	GLuint programs[2] = { use_fragment_shader(source, NULL), use_copying_shaders("texel") };

	test_random_fill(&(struct test_random){ test_random_seed(1) }, texels, sizeof(texels));
	open_target();
	for (size_t i = 0; i < 8 * count; i++) {
		GLuint program = programs[i / 4 % 2];
		struct lookup lookup = lookups[i / 8];

		lookup.filter = i & 1 ? GL_LINEAR : GL_NEAREST;
		lookup.wrap = i & 2 ? GL_REPEAT : GL_CLAMP_TO_EDGE;
		glUseProgram(program);
		check_lookup(program, &lookup);
	}
}

static void images_are_shown_texel_for_pixel_or_nearly(void **state)
{
	static const struct lookup lookups[] = {
		{ .size = { WIDTH, HEIGHT }, .scale = { 1, 1 } },
		{ .size = { WIDTH, HEIGHT }, .scale = { 1, -1 }, .shift = { 0, HEIGHT } },
		{ .size = { WIDTH, HEIGHT }, .scale = { -1, 1 }, .shift = { WIDTH, 0 } },
		{ .size = { WIDTH, HEIGHT }, .scale = { 1, -1 }, .shift = { 5, HEIGHT + 3 } },
		{ .size = { WIDTH, HEIGHT }, .scale = { 1, 1 }, .shift = { -1, -1 } },
		{ .size = { WIDTH, HEIGHT }, .scale = { 1, 1 }, .shift = { 1 / 32.0, 0 } },
		{ .size = { WIDTH, HEIGHT }, .scale = { 1, 1 }, .shift = { 0, -1 / 32.0 } },
		{ .size = { WIDTH, HEIGHT }, .scale = { 1 + 1 / 128.0, 1 } },
		{ .size = { 31, HEIGHT }, .scale = { 1, 1 } },
	};

	check_lookups(lookups, sizeof(lookups) / sizeof(lookups[0]));
}

static void small_images_are_filtered_across_their_edges(void **state)
{
	static const struct lookup lookups[] = {
		{ .size = { 13, 5 }, .scale = { 0.125, 0.25 }, .shift = { -4, -6 } },
		{ .size = { 1, 1 }, .scale = { 0.125, 0.25 } },
		{ .size = { 300, 3 }, .scale = { 1.75, -0.125 }, .shift = { -20, 5 } },
	};

	check_lookups(lookups, sizeof(lookups) / sizeof(lookups[0]));
}

/* Draws the texels over blue. Each pixel is to be its texel's bits of @kept, and @set. */
static void check_copy(const char *color, uint32_t kept, uint32_t set)
{
	GLuint program = use_copying_shaders(color);

	glUniform4f(glGetUniformLocation(program, "map"), 1.0f / WIDTH, 1.0f / HEIGHT, 0, 0);
	glPushAttrib(GL_COLOR_BUFFER_BIT);
	glColorMask(1, 1, 1, 1);
	clear_to(BLUE);
	glPopAttrib();
	draw_everywhere();
	read_target();
	for (int i = 0; i < WIDTH * HEIGHT; i++)
		assert_int_equal(pixels[i], (texels[i] & kept) | set);
}

static void a_copy_by_drawing_obeys_the_state(void **state)
{
	GLuint query, samples;

	test_random_fill(&(struct test_random){ test_random_seed(1) }, texels, sizeof(texels));
	open_target();
	new_texture(WIDTH, HEIGHT, texels);
	check_copy("vec4(texel.rgb, 1.0)", 0x00ffffff, 0xff000000);
	check_copy("vec4(texel.r, 0.2, texel.ba)", 0xffff00ff, 0x00003300);

	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_BLUE);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_G, GL_ZERO);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_B, GL_RED);
	check_copy("texel.bgra", 0xffff00ff, 0);
	new_texture(WIDTH, HEIGHT, texels);

	glGenQueries(1, &query);
	glBeginQuery(GL_SAMPLES_PASSED, query);
	check_copy("texel", ~0U, 0);
	glEndQuery(GL_SAMPLES_PASSED);
	glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
	assert_int_equal(samples, WIDTH * HEIGHT);

	glColorMask(1, 1, 0, 0);
	check_copy("texel", 0x0000ffff, BLUE);
	glColorMask(1, 1, 1, 1);
	glEnable(GL_BLEND);
	glBlendFunc(GL_ONE, GL_ONE);
	check_copy("texel", ~0U, BLUE);
}

/* Only the second of the two rectangles shows the image texel for pixel. */
static void a_copy_by_drawing_keeps_its_turn(void **state)
{
	static const char vertex[] =
		"varying vec2 at; void main() { gl_Position = gl_Vertex;"
		"at = (gl_Vertex.xy + 1.0) * gl_MultiTexCoord0.x; }";
	static const char fragment[] =
		"uniform sampler2D image; varying vec2 at;"
		"void main() { gl_FragColor = texture2D(image, at); }";

	test_random_fill(&(struct test_random){ test_random_seed(1) }, texels, sizeof(texels));
	open_target();
	new_texture(WIDTH, HEIGHT, texels);
	test_use_shaders(vertex, fragment, NULL);
	glBegin(GL_QUADS);
	for (int i = 0; i < 8; i++) {
		glTexCoord1f(i < 4 ? 0.25f : 0.5f);
		glVertex2i((i + 1) & 2 ? 1 : -1, i & 2 ? 1 : -1);
	}
	glEnd();
	read_target();
	assert_memory_equal(pixels, texels, sizeof(pixels));
}

/* The device leaves out the components that nothing reads. */
static void a_lookup_gives_each_component_that_is_read(void **state)
{
	static const char *const uses[] = {
		"gl_FragColor = vec4(texel.g, 0.0, 0.0, 1.0);",
		"gl_FragColor = vec4(texel.r + texel.a - 0.6, 0.0, 0.0, 1.0);",
		"gl_FragColor = vec4(0.0, 0.0, 0.0, 1.0);"
		"for (float f = 0.0; f < place.x + 2.0; f++) gl_FragColor.r = texel.b - 0.2;",
		"gl_FragColor = vec4(texel[int(place.x + 2.9)], 0.0, 0.0, 1.0);",
	};

	new_texture(1, 1, &(uint32_t){ 0xcc996633 });
	for (size_t i = 0; i < sizeof(uses) / sizeof(uses[0]); i++) {
		char source[512];

		snprintf(source, sizeof(source),
			 "uniform sampler2D image; varying vec2 place;"
			 "void main() { vec4 texel = texture2D(image, place); %s }", uses[i]);
		use_fragment_shader(source, NULL);
		clear_to(BLUE);
		draw_everywhere();
		assert_int_equal(pixel_at(0, 0), 0xff000066);
	}
}

/* Both halves are drawn in one job, and nothing binds the texture again. */
static void a_texture_is_read_anew_after_an_upload(void **state)
{
	open_target();
	use_fragment_shader("uniform sampler2D image; varying vec2 place;"
			    "void main() { gl_FragColor = texture2D(image, place.xy); }", NULL);
	new_texture(1, 1, &(uint32_t){ RED });
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
	draw_everywhere();
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
			&(uint32_t){ GREEN });
	glViewport(0, 0, WIDTH / 2, HEIGHT);
	draw_everywhere();
	assert_int_equal(pixel_at(0, 0), GREEN);
	assert_int_equal(pixel_at(WIDTH - 1, 0), RED);
}

/* Squares of @side pixels, each of two triangles, with its number as a third coordinate. */
static void draw_cells(int side)
{
	static const int corners[6] = { 0, 1, 3, 0, 3, 2 };
	int across = (WIDTH + side - 1) / side, up = (HEIGHT + side - 1) / side;

	glBegin(GL_TRIANGLES);
	for (int i = 0; i < across * up * 6; i++) {
		int cell = i / 6, corner = corners[i % 6];

		glVertex3i((cell % across + corner % 2) * side, (cell / across + corner / 2) * side,
			   cell % 256);
	}
	glEnd();
}

static const char cell_vertices[] =
	"#version 130\n"
	"out vec2 at; flat out float cell; void main() { at = gl_Vertex.xy; cell = gl_Vertex.z;"
	"gl_Position = vec4(at * 2.0 / vec2(%d, %d) - 1.0, 0, 1); }";

static const char cell_fragments[] =
	"#version 130\n"
	"in vec2 at; flat in float cell; void main() { float slope = %s;"
	"if ((int(at.x) + 2 * int(gl_FragCoord.y)) %% 7 == 0) discard;"
	"gl_FragColor = vec4(floor(vec2(gl_FragCoord.x, at.y)), cell, floor(slope / 2.0)) / 255.0;"
	"}";

/* With derivatives their pixels are packed in quads, and otherwise one by one. */
static void small_triangles_keep_their_own_inputs(void **state)
{
	static const char *const slopes[] = { "2.0 * at.x", "dFdx(at.x * at.x) + dFdy(at.y)" };
	char vertex[256], fragment[512];

	snprintf(vertex, sizeof(vertex), cell_vertices, WIDTH, HEIGHT);
	open_target();
	for (int n = 0; n < 2 * 17; n++) {
		int side = n / 2 + 1, quads = n % 2;

		snprintf(fragment, sizeof(fragment), cell_fragments, slopes[quads]);
		test_use_shaders(vertex, fragment, NULL);
		clear_to(BLUE);
		draw_cells(side);
		read_target();
		for (uint32_t i = 0; i < WIDTH * HEIGHT; i++) {
			uint32_t x = i % WIDTH, y = i / WIDTH;
			uint32_t cell = (y / side * ((WIDTH + side - 1) / side) + x / side) % 256;
			/* The difference of two squares is twice their roots' mean. */
			uint32_t slope = quads ? x | 1 : x;
			uint32_t drawn = x | y << 8 | cell << 16 | slope << 24;
			uint32_t want = (x + 2 * y) % 7 ? drawn : BLUE;

			if (pixels[i] != want)
				fail_msg("side %d: %u, %u is %08x, not %08x", side, x, y, pixels[i],
					 want);
		}
	}
}

int run_fragment_tests(void)
{
	const struct CMUnitTest tests[] = {
		GL_TEST(images_are_shown_texel_for_pixel_or_nearly),
		GL_TEST(small_images_are_filtered_across_their_edges),
		GL_TEST(a_copy_by_drawing_obeys_the_state),
		GL_TEST(a_copy_by_drawing_keeps_its_turn),
		GL_TEST(a_lookup_gives_each_component_that_is_read),
		GL_TEST(a_texture_is_read_anew_after_an_upload),
		GL_TEST(small_triangles_keep_their_own_inputs),
	};

	return cmocka_run_group_tests_name("fragments", tests, NULL, NULL);
}
