// SPDX-License-Identifier: MIT
/* Queries of the state that the device computes: they do not wait, and give its values. */
#include "lib/fences.h"
#include "lib/pools.h"
#include "lib/util.h"

#define ANSWER_FLOATS	256

struct hold {
	struct gate gate;
	GLint fence;
};

/* Until release(), a query that waits for the device takes the gate's ten seconds. */
static struct hold hold_device(void)
{
	struct pool pool = pool_use(POOL_ALLOCATED, GL_DATAPIPE_1, 0, PAGE_SIZE, 0);
	struct hold hold = { gate_new(), -1 };

	glDataPipeTransferVGX(pool.head, 0, hold.gate.sync_file, &hold.fence);
	return hold;
}

static void release(struct hold hold)
{
	bool waited = fence_is_signalled(hold.fence);

	check(!waited, "a query waited for the device");
	gate_open(&hold.gate);
	fence_finish(hold.fence);
}

static void check_translation(GLenum pname, GLfloat x, GLfloat y)
{
	GLfloat m[16];

	glGetFloatv(pname, m);
	check_floats(m + 12, VEC(x, y, 0, 1), 4, 0);
}

GL_TEST(matrices_do_not_wait)
{
	static const GLenum modes[] = { GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE };
	struct hold hold = hold_device();

	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		glMatrixMode(modes[i]);
		glTranslatef(1, 2, 0);
		glPushMatrix();
		glRotated(90, 0, 0, 1);
		glPushMatrix();
		glScalef(2, 2, 2);
		glTranslated(3, 0, 0);
		check_translation(GL_MODELVIEW_MATRIX + i, 1, 8);
		glPopMatrix();
		glPopMatrix();
		check_translation(GL_MODELVIEW_MATRIX + i, 1, 2);
	}
	release(hold);
}

GL_TEST(current_values_do_not_wait)
{
	struct hold hold = hold_device();

	glColor4ub(255, 0, 51, 255);
	glNewList(1, GL_COMPILE);
	glColor3f(0, 1, 0);
	glNormal3f(1, 0, 0);
	glEndList();
	check_state(GL_CURRENT_COLOR, 1, 0, 0.2F, 1);
	glPushAttrib(GL_CURRENT_BIT);
	glColor3f(0, 0, 1);
	glCallList(1);
	check_state(GL_CURRENT_COLOR, 0, 1, 0, 1);
	check_state(GL_CURRENT_NORMAL, 1, 0, 0);
	glColor3f(0, 0, 1);
	glPopAttrib();
	check_state(GL_CURRENT_COLOR, 1, 0, 0.2F, 1);

	glTexCoordPointer(2, GL_SHORT, 0, (const GLshort[]){ 1, 2, 3, 4 });
	glEnableClientState(GL_TEXTURE_COORD_ARRAY);
	glArrayElement(1);
	check_state(GL_CURRENT_TEXTURE_COORDS, 3, 4, 0, 1);
	release(hold);
}

GL_TEST(the_raster_position_and_the_lights_do_not_wait)
{
	struct hold hold = hold_device();
	GLfloat value[4];

	glColor3f(2, 0.5F, 0);
	glTranslatef(0.5F, 0, 0);
	glRasterPos2f(0, -0.5F);
	glBitmap(0, 0, 0, 0, 3, 4, NULL);
	check_state(GL_CURRENT_RASTER_POSITION, 51, 20, 0.5F, 1);
	check_state(GL_CURRENT_RASTER_COLOR, 1, 0.5F, 0, 1);
	glRasterPos2f(1, 0);
	check_equal(get_integer(GL_CURRENT_RASTER_POSITION_VALID), GL_FALSE);

	glLightfv(GL_LIGHT1, GL_POSITION, VEC(1, 2, 3, 1));
	glGetLightfv(GL_LIGHT1, GL_POSITION, value);
	check_floats(value, VEC(1.5F, 2, 3, 1), 4, 0);
	glEnable(GL_COLOR_MATERIAL);
	glDisable(GL_COLOR_MATERIAL);
	glColor3f(0, 0, 0);
	glGetMaterialfv(GL_BACK, GL_DIFFUSE, value);
	check_floats(value, VEC(2, 0.5F, 0, 1), 4, 0);
	release(hold);
}

GL_TEST(operands_from_a_pool)
{
	GLfloat *pool = pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, GL_GEOMETRY_BIT, PAGE_SIZE,
				 GL_DATAPIPE_DIRECT_BIT_VGX).memory;
	struct hold hold;

	memcpy(pool, (const GLfloat[]){ 0.5F, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0.25F, 0, 1 },
	       16 * sizeof(*pool));
	glMultMatrixf(pool_offset(0));
	glPushMatrix();
	glTranslatef(1, 0, 0);
	glColor3fv(pool_offset(0));
	glRasterPos2f(0, 0);
	check_state(GL_CURRENT_RASTER_POSITION, 48, 40, 0.5F, 1);

	/* One wait has brought back everything. */
	hold = hold_device();
	check_state(GL_CURRENT_COLOR, 0.5F, 0, 0, 1);
	check_translation(GL_MODELVIEW_MATRIX, 0.5F, 0.25F);
	glPopMatrix();
	check_translation(GL_MODELVIEW_MATRIX, 0, 0.25F);
	release(hold);
}

/* Long enough for every command buffer to be used again, and for the sums to be given up. */
GL_TEST(the_first_query_after_a_long_time)
{
	struct hold hold;

	glColor3f(0.25F, 0.5F, 0.75F);
	for (int i = 0; i < 500000; i++)
		glNormal3d(i, 0, 0);
	check_state(GL_CURRENT_COLOR, 0.25F, 0.5F, 0.75F, 1);
	for (int i = 0; i < 8192; i++) {
		glTranslatef(1.0F / 16384, 0, 0);
		glRasterPos2f(0, 0);
	}
	check_state(GL_CURRENT_RASTER_POSITION, 48, 32, 0.5F, 1);

	hold = hold_device();
	for (int i = 0; i < 400; i++) {
		glTranslatef(0, 1.0F / 800, 0);
		glRasterPos2f(0, 0);
	}
	check_state(GL_CURRENT_RASTER_POSITION, 48, 48, 0.5F, 1);
	release(hold);
}

static unsigned int pick(unsigned int count)
{
	return test_random_below(&rng, count);
}

static GLfloat any(void)
{
	return test_random_float(&rng, -1, 1);
}

static void maybe_enable(GLenum cap)
{
	(pick(3) ? glDisable : glEnable)(cap);
}

static void random_matrix_command(void)
{
	GLdouble m[16];

	for (int i = 0; i < 16; i++)
		m[i] = (i % 5 == 0) + any() / 7.0;
	glMatrixMode(GL_MODELVIEW + pick(5) % 3);
	switch (pick(12)) {
	case 0 ... 1:
		return glLoadIdentity();
	case 2:
		return glLoadMatrixd(m);
	case 3:
		return glMultMatrixd(m);
	case 4:
		return glRotatef(any() * 400, any(), any(), any());
	case 5:
		return glTranslatef(any(), any(), any());
	case 6:
		return glScaled(m[0], m[5], m[10]);
	case 7:
		return (pick(2) ? glOrtho : glFrustum)(-m[0], m[5], -1, m[10], 0.1, 5);
	case 8 ... 9:
		return glPushMatrix();
	default:
		return glPopMatrix();
	}
}

static void random_value_command(void)
{
	static const GLenum terms[] = { GL_AMBIENT, GL_SPECULAR, GL_AMBIENT_AND_DIFFUSE };
	const GLfloat v[] = { any(), any(), any(), any() };

	switch (pick(8)) {
	case 0:
		return glColor4fv(v);
	case 1:
		return glColor3s((GLshort)pick(65536), 7, -9);
	case 2:
		return glNormal3b((GLbyte)pick(256), 1, 2);
	case 3:
		return glTexCoord3d(v[0] / 3.0, v[1], v[2]);
	case 4:
		return glEdgeFlag(pick(2));
	case 5:
		return glMaterialf(GL_FRONT, GL_SHININESS, (GLfloat)pick(128));
	case 6:
		return glMaterialfv(pick(2) ? GL_BACK : GL_FRONT_AND_BACK, terms[pick(3)], v);
	default:
		return glColorMaterial(GL_FRONT + pick(2), terms[pick(3)]);
	}
}

static void random_command(void)
{
	const GLfloat v[] = { any(), any(), any(), any() };

	switch (pick(24)) {
	case 0 ... 5:
		return random_matrix_command();
	case 6 ... 11:
		return random_value_command();
	case 12 ... 13:
		return glRasterPos3fv(v);
	case 14:
		return glBitmap(0, 0, 0, 0, v[0], v[1], NULL);
	case 15:
		return glLightfv(GL_LIGHT0, GL_AMBIENT + pick(5), v);
	case 16:
		return glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){ v[0], v[1], v[2], 1 });
	case 17:
		return glTexGenfv(GL_S, GL_OBJECT_PLANE + pick(2), v);
	case 18:
		return maybe_enable(pick(2) ? GL_COLOR_MATERIAL : GL_CLIP_PLANE0);
	case 19:
		glViewport((GLint)pick(9), 0, (GLsizei)pick(999), (GLsizei)pick(999));
		return glDepthRange(v[0], v[1]);
	case 20:
		return glPushAttrib(test_random_below(&rng, GL_ALL_ATTRIB_BITS));
	case 21:
		return glPopAttrib();
	default:
		return glCallList(1);
	}
}

static void ask_everything(GLfloat *answer)
{
	GLdouble plane[4];

	memset(answer, 0, ANSWER_FLOATS * sizeof(*answer));
	for (GLenum pname = GL_CURRENT_COLOR; pname <= GL_CURRENT_RASTER_DISTANCE; pname++) {
		if (pname != GL_CURRENT_INDEX)
			glGetFloatv(pname, answer += 4);
	}
	glGetFloatv(GL_EDGE_FLAG, answer += 4);
	for (GLenum pname = GL_AMBIENT; pname <= GL_SPOT_DIRECTION; pname++)
		glGetLightfv(GL_LIGHT0, pname, answer += 4);
	for (GLenum face = GL_FRONT; face <= GL_BACK; face++) {
		for (GLenum pname = GL_AMBIENT; pname <= GL_SPECULAR; pname++)
			glGetMaterialfv(face, pname, answer += 4);
		glGetMaterialfv(face, GL_SHININESS, answer += 4);
	}
	glGetTexGenfv(GL_S, GL_OBJECT_PLANE, answer += 4);
	glGetTexGenfv(GL_S, GL_EYE_PLANE, answer += 4);
	glGetClipPlane(GL_CLIP_PLANE0, plane);
	memcpy(answer += 4, plane, sizeof(plane));
	for (GLenum pname = GL_MODELVIEW_MATRIX; pname <= GL_TEXTURE_MATRIX; pname++)
		glGetFloatv(pname, answer += 16);
}

GL_TEST(answers_have_the_bits_of_the_device)
{
	pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, 0, PAGE_SIZE, GL_DATAPIPE_DIRECT_BIT_VGX);
	for (int round = 0; round < 400; round++) {
		GLfloat guest[ANSWER_FLOATS], device[ANSWER_FLOATS];

		glNewList(1, pick(2) ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
		for (unsigned int left = pick(40); left; left--)
			(pick(9) ? random_value_command : random_matrix_command)();
		glEndList();
		for (unsigned int left = pick(60); left; left--)
			random_command();
		/* The stacks may have overflowed or underflowed. */
		glGetError();
		ask_everything(guest);

		/* A value from a pool makes the library read all the rest from the device too. */
		glAddressSpace(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
		glIndexfv(pool_offset(0));
		glAddressSpace(GL_MEMORY, 0);
		check_state(GL_CURRENT_INDEX, 0);
		ask_everything(device);
		for (int i = 0; i < ANSWER_FLOATS; i++)
			check(!memcmp(&guest[i], &device[i], sizeof(*guest)),
			      "round %d: value %d is %a, and the device has %a", round, i, guest[i],
			      device[i]);
	}
}
