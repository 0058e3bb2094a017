/* SPDX-License-Identifier: MIT */
/*
 * Seeded random scenes. A scene depends on its seed alone, so every renderer is
 * given the same commands. Scenes stay away from what the specification leaves
 * open, and from the places where llvmpipe departs from it.
 */
#ifndef SCENE_H
#define SCENE_H

#include <stddef.h>

#include <GL/gl.h>

#include "common/picture.h"

/* Neither is a multiple of a tile. */
#define SCENE_WIDTH 150
#define SCENE_HEIGHT 110

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

struct family {
	const char *name;
	void (*draw)(void);
	int scenes;
	struct test_tolerance tolerance;
};

/* The last has no name. */
extern const struct family families[];

/* dice.c */
void dice_seed(uint64_t seed);
int roll(int low, int high);
float uniform(float low, float high);
bool chance(int percent);
/* Four values, which the next call replaces. */
const GLfloat *uniform4(float low, float high);
GLenum pick(const GLenum *choices, size_t count);
#define PICK(...) \
	pick((const GLenum[]){ __VA_ARGS__ }, ARRAY_SIZE(((const GLenum[]){ __VA_ARGS__ })))
void maybe_enable(GLenum capability, int percent);

/* state.c: each picks one part of the state. */
void vary_view(void);
void vary_clip_planes(void);
void vary_lighting(void);
void vary_polygons(void);
void vary_lines_and_points(void);
void vary_fog(void);
void vary_tests(void);
void vary_blending(void);
void vary_scissor_and_masks(void);

/* textures.c */
void vary_texture(bool mipmaps);
void vary_texgen(void);
void copy_into_texture(void);

/* shapes.c */
void use_window_coordinates(void);
void draw_background(void);
void draw_polygons(void);
void draw_mesh(void);
void draw_lines(void);
void draw_points(void);
void draw_patch(void);
void draw_on_grid(GLenum mode);

/* pixels.c */
void vary_scale_and_bias(void);
void vary_color_maps(void);
void draw_image(void);
void draw_depth_or_stencil(void);
void draw_bitmap(void);
void copy_pixels(void);
void read_and_draw(void);

#endif
