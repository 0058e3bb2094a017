// SPDX-License-Identifier: MIT
/* The kinds of scene, and how closely each must match the reference. */
#include "scene.h"

static void polygons(void)
{
	for (int i = 0; i < 3; i++) {
		vary_view();
		vary_polygons();
		draw_polygons();
	}
}

static void meshes(void)
{
	vary_view();
	vary_polygons();
	glEnable(GL_DEPTH_TEST);
	if (chance(50))
		vary_lighting();
	draw_mesh();
}

static void ties(void)
{
	use_window_coordinates();
	draw_on_grid(GL_TRIANGLES);
	glPointSize((float)roll(1, 6));
	draw_on_grid(GL_POINTS);
}

static void clipping(void)
{
	vary_view();
	vary_clip_planes();
	draw_polygons();
	draw_mesh();
}

static void lighting(void)
{
	vary_view();
	vary_lighting();
	draw_polygons();
}

static void evaluators(void)
{
	vary_view();
	glShadeModel(GL_SMOOTH);
	draw_patch();
}

static void lines(void)
{
	vary_view();
	draw_lines();
}

static void wide_lines(void)
{
	vary_view();
	glShadeModel(GL_FLAT);
	glLineWidth((float)roll(2, 7));
	draw_lines();
}

/* Along the axes, both renderers count the stipple alike. */
static void stipples(void)
{
	use_window_coordinates();
	glEnable(GL_LINE_STIPPLE);
	for (int i = 0; i < 10; i++) {
		int at[2] = { 0, 0 };

		glLineStipple(roll(1, 4), roll(0, 0xffff));
		glColor4fv(uniform4(0, 1));
		glBegin(PICK(GL_LINES, GL_LINE_STRIP));
		at[1] = roll(2, SCENE_HEIGHT - 3);
		for (int vertex = 0; vertex < 4; vertex++) {
			at[vertex % 2] = roll(2, (vertex % 2 ? SCENE_HEIGHT : SCENE_WIDTH) - 3);
			glVertex2f((float)at[0] + 0.5f, (float)at[1] + 0.5f);
		}
		glEnd();
	}
}

static void points(void)
{
	vary_view();
	vary_lines_and_points();
	glViewport(10, 10, SCENE_WIDTH - 20, SCENE_HEIGHT - 20);
	glScalef(0.35f, 0.35f, 0.35f);
	draw_points();
}

static void outlines(void)
{
	vary_view();
	glScalef(0.5f, 0.5f, 0.5f);
	glPointSize((float)roll(1, 5));
	glPolygonMode(GL_FRONT, roll(GL_POINT, GL_FILL));
	glPolygonMode(GL_BACK, roll(GL_POINT, GL_LINE));
	draw_polygons();
}

static void antialiasing(void)
{
	vary_view();
	glDisable(GL_DEPTH_TEST);
	glScalef(0.5f, 0.5f, 0.5f);
	vary_lines_and_points();
	glEnable(GL_POINT_SMOOTH);
	glEnable(GL_LINE_SMOOTH);
	glEnable(GL_BLEND);
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	draw_lines();
	draw_points();
}

static void draw_surfaces(void)
{
	draw_polygons();
	if (chance(30))
		draw_mesh();
}

static void textures(void)
{
	vary_view();
	if (chance(20))
		vary_scale_and_bias();
	if (chance(20))
		vary_color_maps();
	vary_texture(false);
	draw_surfaces();
}

static void mipmaps(void)
{
	vary_view();
	vary_texture(true);
	draw_surfaces();
}

static void texgen(void)
{
	vary_view();
	vary_texture(false);
	vary_texgen();
	glEnable(GL_NORMALIZE);
	draw_surfaces();
}

static void texture_copies(void)
{
	draw_background();
	copy_into_texture();
	vary_view();
	draw_polygons();
}

static void fog(void)
{
	vary_view();
	vary_fog();
	draw_surfaces();
}

static void tests(void)
{
	draw_background();
	vary_view();
	vary_tests();
	vary_scissor_and_masks();
	draw_surfaces();
}

static void blending(void)
{
	draw_background();
	vary_view();
	vary_blending();
	vary_scissor_and_masks();
	draw_surfaces();
}

/* Flat colours, since one level of difference can change every bit. */
static void logic_ops(void)
{
	draw_background();
	vary_view();
	glShadeModel(GL_FLAT);
	glEnable(GL_COLOR_LOGIC_OP);
	for (int i = 0; i < 2; i++) {
		glLogicOp(roll(GL_CLEAR, GL_SET));
		draw_polygons();
	}
}

static void clears(void)
{
	draw_background();
	for (int i = 0; i < 4; i++) {
		const GLfloat *value = uniform4(0, 1);

		glClearColor(value[0], value[1], value[2], value[3]);
		glClearDepth(uniform(0, 1));
		glClearStencil(roll(0, 255));
		vary_scissor_and_masks();
		glEnable(GL_SCISSOR_TEST);
		glDepthMask(chance(70));
		glClear(PICK(GL_COLOR_BUFFER_BIT, 0) | PICK(GL_DEPTH_BUFFER_BIT, 0) |
			PICK(GL_STENCIL_BUFFER_BIT, 0));
	}
}

static void repeat_in_window(void (*draw)(void))
{
	use_window_coordinates();
	for (int i = 0; i < 4; i++)
		draw();
}

static void images(void)
{
	draw_background();
	if (chance(50))
		vary_scale_and_bias();
	if (chance(30))
		vary_blending();
	vary_scissor_and_masks();
	maybe_enable(GL_DEPTH_TEST, 30);
	repeat_in_window(draw_image);
}

static void depth_and_stencil_images(void)
{
	draw_background();
	if (chance(50))
		vary_scale_and_bias();
	glEnable(GL_DEPTH_TEST);
	repeat_in_window(draw_depth_or_stencil);
}

static void bitmaps(void)
{
	draw_background();
	vary_tests();
	glDisable(GL_ALPHA_TEST);
	if (chance(30))
		vary_blending();
	repeat_in_window(draw_bitmap);
}

static void copies(void)
{
	draw_background();
	if (chance(30))
		vary_scale_and_bias();
	maybe_enable(GL_DEPTH_TEST, 40);
	repeat_in_window(copy_pixels);
}

static void reads(void)
{
	draw_background();
	if (chance(30))
		vary_scale_and_bias();
	repeat_in_window(read_and_draw);
}

static void everything(void)
{
	static void (*const parts[])(void) = {
		vary_clip_planes, vary_lighting, vary_polygons, vary_fog, vary_tests,
		vary_blending, vary_scissor_and_masks, vary_texgen,
	};

	draw_background();
	vary_view();
	vary_texture(chance(50));
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		if (chance(50))
			parts[i]();
	}
	draw_surfaces();
}

#define FAMILY(name, scenes, levels, percent) { #name, name, scenes, { levels, (percent) / 100.0 } }

const struct family families[] = {
	FAMILY(polygons, 12, 2, 0.2),
	FAMILY(meshes, 8, 2, 0.2),
	FAMILY(ties, 6, 1, 0),
	FAMILY(clipping, 6, 2, 0.2),
	FAMILY(lighting, 12, 2, 0.2),
	FAMILY(evaluators, 4, 2, 0.2),
	FAMILY(lines, 8, 2, 0.2),
	FAMILY(wide_lines, 8, 2, 1),
	FAMILY(stipples, 4, 2, 0.5),
	FAMILY(points, 6, 2, 0.2),
	FAMILY(outlines, 8, 2, 0.2),
	FAMILY(antialiasing, 4, 48, 1),
	FAMILY(textures, 24, 3, 0.2),
	FAMILY(mipmaps, 16, 3, 2),
	FAMILY(texgen, 8, 3, 0.2),
	FAMILY(texture_copies, 8, 3, 0.2),
	FAMILY(fog, 8, 3, 0.2),
	FAMILY(tests, 24, 2, 0.2),
	FAMILY(blending, 24, 3, 0.2),
	FAMILY(logic_ops, 12, 2, 0.2),
	FAMILY(clears, 6, 2, 0.2),
	FAMILY(images, 16, 2, 0.2),
	FAMILY(depth_and_stencil_images, 8, 2, 0.2),
	FAMILY(bitmaps, 8, 2, 0.2),
	FAMILY(copies, 8, 2, 0.2),
	FAMILY(reads, 12, 2, 0.2),
	FAMILY(everything, 16, 3, 0.5),
	{ 0 },
};
