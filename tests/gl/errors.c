// SPDX-License-Identifier: MIT
/* The errors that the specification spells out. command-walk.c has those of section 2.5. */
#include "lib/util.h"

#define bad_enum(call)		check_raises(GL_INVALID_ENUM, call)
#define bad_value(call)		check_raises(GL_INVALID_VALUE, call)
#define bad_operation(call)	check_raises(GL_INVALID_OPERATION, call)

static GLfloat data[1024];

GL_TEST(the_first_error_is_kept)
{
	glEnable(BAD_ENUM);
	glLineWidth(-1);
	check_error(GL_INVALID_ENUM);
	check_error(GL_NO_ERROR);
	bad_operation(glEnd());
}

static void push_attrib(void)
{
	glPushAttrib(GL_ALL_ATTRIB_BITS);
}

static void push_client_attrib(void)
{
	glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
}

static void push_name(void)
{
	glPushName(1);
}

static void check_stack(void (*push)(void), void (*pop)(void), GLenum depth, GLenum max_depth)
{
	GLint least = get_integer(depth), most = get_integer(max_depth);

	describe("stack %#x", depth);
	for (int i = least; i < most; i++)
		push();
	check_raises(GL_STACK_OVERFLOW, push());
	check_equal(get_integer(depth), most);
	for (int i = least; i < most; i++)
		pop();
	check_raises(GL_STACK_UNDERFLOW, pop());
	check_equal(get_integer(depth), least);
}

GL_TEST(stacks)
{
	static GLuint hits[4];

	check_stack(glPushMatrix, glPopMatrix, GL_MODELVIEW_STACK_DEPTH,
		    GL_MAX_MODELVIEW_STACK_DEPTH);
	glMatrixMode(GL_PROJECTION);
	check_stack(glPushMatrix, glPopMatrix, GL_PROJECTION_STACK_DEPTH,
		    GL_MAX_PROJECTION_STACK_DEPTH);
	glMatrixMode(GL_TEXTURE);
	check_stack(glPushMatrix, glPopMatrix, GL_TEXTURE_STACK_DEPTH, GL_MAX_TEXTURE_STACK_DEPTH);
	check_stack(push_attrib, glPopAttrib, GL_ATTRIB_STACK_DEPTH, GL_MAX_ATTRIB_STACK_DEPTH);
	check_stack(push_client_attrib, glPopClientAttrib, GL_CLIENT_ATTRIB_STACK_DEPTH,
		    GL_MAX_CLIENT_ATTRIB_STACK_DEPTH);
	glSelectBuffer(ARRAY_SIZE(hits), hits);
	glRenderMode(GL_SELECT);
	check_stack(push_name, glPopName, GL_NAME_STACK_DEPTH, GL_MAX_NAME_STACK_DEPTH);
}

GL_TEST(transformations)
{
	static const GLdouble plane[4];

	bad_value(glFrustum(0, 1, 0, 1, 0, 1));
	bad_value(glFrustum(0, 1, 0, 1, 1, -1));
	bad_value(glFrustum(1, 1, 0, 1, 1, 2));
	bad_value(glFrustum(0, 1, 1, 1, 1, 2));
	bad_value(glFrustum(0, 1, 0, 1, 2, 2));
	bad_value(glOrtho(1, 1, 0, 1, 0, 1));
	bad_value(glOrtho(0, 1, 1, 1, 0, 1));
	bad_value(glOrtho(0, 1, 0, 1, 1, 1));
	bad_enum(glClipPlane(GL_CLIP_PLANE0 + get_integer(GL_MAX_CLIP_PLANES), plane));
	bad_enum(glEnable(GL_CLIP_PLANE0 + get_integer(GL_MAX_CLIP_PLANES)));
	bad_enum(glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP));
	bad_enum(glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP));
	bad_enum(glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_LINEAR));
}

GL_TEST(lighting)
{
	bad_enum(glLightf(GL_LIGHT0 + get_integer(GL_MAX_LIGHTS), GL_SPOT_EXPONENT, 1));
	bad_enum(glEnable(GL_LIGHT0 + get_integer(GL_MAX_LIGHTS)));
	bad_value(glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, -1));
	bad_value(glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 129));
	bad_value(glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, -1));
	bad_value(glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91));
	for (int i = 0; i < 3; i++)
		bad_value(glLighti(GL_LIGHT0, GL_CONSTANT_ATTENUATION + i, -1));
	bad_value(glMaterialf(GL_FRONT, GL_SHININESS, -1));
	bad_value(glMateriali(GL_FRONT, GL_SHININESS, 129));
	bad_enum(glLightfv(GL_LIGHT0, GL_EMISSION, data));
	bad_enum(glMaterialfv(GL_FRONT, GL_POSITION, data));
	bad_enum(glGetMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT, data));
	bad_enum(glGetMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, data));
	bad_enum(glColorMaterial(GL_FRONT, GL_SHININESS));
}

/* Some are let through, with zeros for the values that are missing: see conformance.rst. */
GL_TEST(vector_parameters_by_scalar_commands)
{
	bad_enum(glLightf(GL_LIGHT0, GL_DIFFUSE, 1));
	bad_enum(glFogf(GL_FOG_COLOR, 1));
	bad_enum(glTexEnvf(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, 1));

	glLightModelf(GL_LIGHT_MODEL_AMBIENT, 0.5f);
	check_state(GL_LIGHT_MODEL_AMBIENT, 0.5f, 0, 0, 0);
	glMaterialf(GL_FRONT, GL_DIFFUSE, 0.25f);
	glGetMaterialfv(GL_FRONT, GL_DIFFUSE, data);
	check_floats(data, VEC(0.25f), 4, 0);
}

GL_TEST(rasterization_and_fragments)
{
	bad_value(glPointSize(0));
	bad_value(glLineWidth(0));
	bad_value(glFogf(GL_FOG_DENSITY, -1));
	bad_enum(glFogi(GL_FOG_MODE, GL_NEAREST));
	bad_value(glClear(GL_CURRENT_BIT));
	bad_enum(glBlendFunc(GL_SRC_COLOR, GL_ZERO));
	bad_enum(glBlendFunc(GL_ONE, GL_DST_COLOR));
	bad_enum(glBlendFunc(GL_ONE, GL_SRC_ALPHA_SATURATE));
	bad_operation(glDrawBuffer(GL_RIGHT));
	bad_operation(glDrawBuffer(GL_AUX0));
	bad_operation(glReadBuffer(GL_FRONT_RIGHT));
	bad_enum(glReadBuffer(GL_NONE));
	bad_enum(glIsEnabled(GL_LINE_WIDTH));
}

GL_TEST(pixels)
{
	bad_value(glPixelStorei(GL_UNPACK_ALIGNMENT, 3));
	bad_value(glPixelStorei(GL_PACK_ALIGNMENT, 16));
	for (int i = 0; i < 3; i++) {
		bad_value(glPixelStorei(GL_UNPACK_ROW_LENGTH + i, -1));
		bad_value(glPixelStorei(GL_PACK_ROW_LENGTH + i, -1));
	}
	for (GLenum map = GL_PIXEL_MAP_I_TO_I; map <= GL_PIXEL_MAP_A_TO_A; map++) {
		bad_value(glPixelMapfv(map, 0, data));
		bad_value(glPixelMapfv(map, 2 * get_integer(GL_MAX_PIXEL_MAP_TABLE), data));
		check_raises(map <= GL_PIXEL_MAP_I_TO_A ? GL_INVALID_VALUE : GL_NO_ERROR,
			     glPixelMapfv(map, 3, data));
	}
	bad_enum(glDrawPixels(1, 1, GL_RGB, GL_BITMAP, data));
	bad_enum(glDrawPixels(1, 1, GL_RGB, GL_DOUBLE, data));
	bad_enum(glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_BITMAP, data));
	bad_operation(glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, data));
}

static void image(GLenum target, GLint level, GLint format, GLsizei width, GLint border)
{
	glTexImage2D(target, level, format, width, 2 + 2 * border, border, GL_RGBA, GL_BYTE, NULL);
}

static void sub_image(GLint level, GLint x, GLint y, GLsizei width, GLsizei height)
{
	glTexSubImage2D(GL_TEXTURE_2D, level, x, y, width, height, GL_RGBA, GL_BYTE, data);
}

GL_TEST(texture_images)
{
	GLint most = get_integer(GL_MAX_TEXTURE_SIZE), width = -1;

	bad_value(image(GL_TEXTURE_2D, -1, GL_RGBA, 2, 0));
	bad_value(image(GL_TEXTURE_2D, __builtin_ctz(most) + 1, GL_RGBA, 2, 0));
	bad_value(image(GL_TEXTURE_2D, 0, 5, 2, 0));
	bad_value(image(GL_TEXTURE_2D, 0, GL_RGBA, 3, 0));
	bad_value(image(GL_TEXTURE_2D, 0, GL_RGBA, 8, 1));
	bad_value(image(GL_TEXTURE_2D, 0, GL_RGBA, 6, 2));
	bad_value(image(GL_TEXTURE_2D, 0, GL_RGBA, 2 * most, 0));
	bad_enum(image(GL_TEXTURE_1D, 0, GL_RGBA, 2, 0));
	bad_enum(glTexImage1D(GL_TEXTURE_1D, 0, 4, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, data));
	bad_enum(glTexImage1D(GL_TEXTURE_1D, 0, 4, 1, 0, GL_STENCIL_INDEX, GL_BYTE, data));
	bad_enum(glCopyTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, 0, 0, 1, 1, 0));

	/* A proxy that is too large is no error, and reads as zeros. */
	image(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 2 * most, 0);
	glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
	check_equal(width, 0);

	bad_operation(sub_image(0, 0, 0, 1, 1));
	image(GL_TEXTURE_2D, 0, GL_RGBA, 6, 1);
	sub_image(0, -1, -1, 6, 4);
	bad_value(sub_image(0, -2, 0, 1, 1));
	bad_value(sub_image(0, 0, -2, 1, 1));
	bad_value(sub_image(0, 0, 0, 6, 1));
	bad_value(sub_image(0, 0, 0, 1, 4));
	bad_value(sub_image(0, INT32_MAX, 0, 2, 1));
	bad_value(sub_image(-1, 0, 0, 1, 1));
	bad_value(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 0, 0, 2, 1));

	bad_value(glGetTexImage(GL_TEXTURE_2D, -1, GL_RGBA, GL_BYTE, data));
	bad_enum(glGetTexImage(GL_TEXTURE_2D, 0, GL_COLOR_INDEX, GL_BYTE, data));
	bad_enum(glGetTexImage(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, GL_BYTE, data));
	bad_value(glGetTexLevelParameteriv(GL_TEXTURE_2D, -1, GL_TEXTURE_WIDTH, &width));
	bad_value(glGetTexLevelParameteriv(GL_TEXTURE_2D, 99, GL_TEXTURE_WIDTH, &width));
}

GL_TEST(texture_objects)
{
	GLboolean resident;

	glBindTexture(GL_TEXTURE_1D, 5);
	bad_operation(glBindTexture(GL_TEXTURE_2D, 5));
	bad_value(glAreTexturesResident(1, &(GLuint){ 0 }, &resident));
	bad_value(glAreTexturesResident(1, &(GLuint){ 6 }, &resident));
	bad_enum(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR));
	bad_enum(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_CLAMP));
	bad_enum(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_LINEAR));
	bad_enum(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_RESIDENT, GL_TRUE));
	bad_enum(glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_LINEAR));
}

GL_TEST(evaluators)
{
	GLint too_high = get_integer(GL_MAX_EVAL_ORDER) + 1;

	bad_value(glMap1f(GL_MAP1_VERTEX_3, 1, 1, 3, 2, data));
	bad_value(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 2, data));
	bad_value(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 0, data));
	bad_value(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, too_high, data));
	bad_enum(glMap1f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, data));
	bad_value(glMap2f(GL_MAP2_NORMAL, 0, 1, 3, 2, 1, 1, 6, 2, data));
	bad_value(glMap2f(GL_MAP2_NORMAL, 0, 1, 3, 2, 0, 1, 2, 2, data));
	bad_value(glMap2f(GL_MAP2_NORMAL, 0, 1, 3, 2, 0, 1, 6, too_high, data));
	bad_enum(glMap2f(GL_MAP1_NORMAL, 0, 1, 3, 2, 0, 1, 6, 2, data));
	bad_value(glMapGrid1f(0, 0, 1));
	bad_value(glMapGrid2f(1, 0, 1, -1, 0, 1));
	bad_enum(glEvalMesh1(GL_FILL, 0, 1));
}

GL_TEST(render_modes)
{
	bad_operation(glRenderMode(GL_SELECT));
	bad_operation(glRenderMode(GL_FEEDBACK));
	check_equal(get_integer(GL_RENDER_MODE), GL_RENDER);

	glSelectBuffer(4, (GLuint *)data);
	glFeedbackBuffer(4, GL_2D, data);
	glRenderMode(GL_SELECT);
	bad_operation(glSelectBuffer(4, (GLuint *)data));
	bad_operation(glLoadName(1));
	glRenderMode(GL_FEEDBACK);
	bad_operation(glFeedbackBuffer(4, GL_2D, data));
	check_equal(get_integer(GL_RENDER_MODE), GL_FEEDBACK);
}

GL_TEST(display_lists)
{
	bad_value(glNewList(0, GL_COMPILE));
	bad_value(glCallList(0));
	bad_operation(glEndList());
	glNewList(1, GL_COMPILE);
	bad_operation(glNewList(2, GL_COMPILE));
	check_equal(get_integer(GL_LIST_INDEX), 1);
	glEndList();
}
