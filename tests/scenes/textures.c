// SPDX-License-Identifier: MIT
/* Random textures, and the state that applies them. */
#include <math.h>

#include "scene.h"

#define MAX_LOG2 7

static GLenum any_base_format(void)
{
	return PICK(GL_ALPHA8, GL_LUMINANCE8, GL_LUMINANCE8_ALPHA8, GL_INTENSITY8, GL_RGB8,
		    GL_RGBA8);
}

/*
 * Each level samples the same waves, with noise and a tint of its own, so that
 * a wrong texel or level shows but a level of detail that is a hair off does not.
 */
static void load_level(GLenum target, GLenum format, int level, int width, int height,
		       const GLfloat phase[4])
{
	static GLubyte texels[4 << 2 * MAX_LOG2];
	const GLfloat *tint = uniform4(-25, 25);
	GLubyte *next = texels;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			double s = (x + 0.5) / width, t = (y + 0.5) / height;

			for (int c = 0; c < 4; c++)
				*next++ = (GLubyte)(128 + (double)tint[c] + roll(-20, 20) + 80 *
						    sin(2 * M_PI * (s + t * (c - 1)) + phase[c]));
		}
	}
	if (target == GL_TEXTURE_1D)
		glTexImage1D(target, level, (GLint)format, width, 0, GL_RGBA, GL_UNSIGNED_BYTE,
			     texels);
	else
		glTexImage2D(target, level, (GLint)format, width, height, 0, GL_RGBA,
			     GL_UNSIGNED_BYTE, texels);
}

static void load_levels(GLenum target, GLenum format, bool mipmaps)
{
	int width = 1 << roll(mipmaps ? 3 : 0, MAX_LOG2);
	int height = target == GL_TEXTURE_1D ? 1 : 1 << roll(0, MAX_LOG2);
	GLfloat phase[4];

	for (int c = 0; c < 4; c++)
		phase[c] = uniform(0, 6);
	for (int level = 0;; level++) {
		load_level(target, format, level, width, height, phase);
		if (!mipmaps || (width == 1 && height == 1))
			break;
		width -= width / 2;
		height -= height / 2;
	}
}

static void vary_environment(GLenum format)
{
	GLenum mode = PICK(GL_MODULATE, GL_REPLACE, GL_BLEND, GL_DECAL);

	if (mode == GL_DECAL && format != GL_RGB8 && format != GL_RGBA8)
		mode = GL_MODULATE;
	glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, (GLint)mode);
	glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, uniform4(0, 1));
}

void vary_texture(bool mipmaps)
{
	GLenum target = chance(20) ? GL_TEXTURE_1D : GL_TEXTURE_2D;
	GLenum format = any_base_format();
	GLenum mag = PICK(GL_NEAREST, GL_LINEAR);
	GLenum min = mipmaps ? (GLenum)roll(GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR) :
			       mag;
	/* llvmpipe's GL_CLAMP reaches the border only if both filters are linear. */
	bool can_clamp = (min & 1) == (mag & 1);

	/* llvmpipe always magnifies up to a level of detail of 0, where 3.8.2 can ask for 0.5. */
	if (!(min & 1))
		mag = GL_NEAREST;
	load_levels(target, format, mipmaps);
	glTexParameteri(target, GL_TEXTURE_MAG_FILTER, (GLint)mag);
	glTexParameteri(target, GL_TEXTURE_MIN_FILTER, (GLint)min);
	glTexParameteri(target, GL_TEXTURE_WRAP_S, can_clamp && chance(40) ? GL_CLAMP : GL_REPEAT);
	glTexParameteri(target, GL_TEXTURE_WRAP_T, can_clamp && chance(40) ? GL_CLAMP : GL_REPEAT);
	glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, uniform4(0, 1));
	vary_environment(format);
	glDisable(GL_TEXTURE_2D);
	glEnable(target);
}

void vary_texgen(void)
{
	for (int i = 0; i < 2; i++) {
		glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE,
			  (GLint)PICK(GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_SPHERE_MAP));
		glTexGenfv(GL_S + i, GL_OBJECT_PLANE, uniform4(-1, 1));
		glTexGenfv(GL_S + i, GL_EYE_PLANE, uniform4(-1, 1));
		maybe_enable(GL_TEXTURE_GEN_S + i, 70);
	}
	glMatrixMode(GL_TEXTURE);
	glLoadIdentity();
	if (chance(40)) {
		glFrustum(-1, 1, -1, 1, 3, 9);
		glTranslatef(0, 0, -6);
	}
	glRotatef(uniform(0, 360), uniform(-0.5f, 0.5f), uniform(-0.5f, 0.5f), 1);
	glMatrixMode(GL_MODELVIEW);
}

/* Call it without pixel transfer operations, under which llvmpipe copies rubbish. */
void copy_into_texture(void)
{
	GLenum format = any_base_format();

	glCopyTexImage2D(GL_TEXTURE_2D, 0, format, roll(0, 80), roll(0, 40), 64, 64, 0);
	glCopyTexSubImage2D(GL_TEXTURE_2D, 0, roll(0, 20), roll(0, 20), roll(0, 100), roll(0, 60),
			    roll(1, 44), roll(1, 44));
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	vary_environment(format);
	glEnable(GL_TEXTURE_2D);
}
