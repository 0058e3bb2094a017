// SPDX-License-Identifier: MIT
/* Reading and changing the variables of state-table.c. */
#include "state-table.h"
#include "util.h"

#define MAX_TEXELS 64

struct snapshot {
	GLfloat values[STATE_MAX_VARIABLES][STATE_MAX_VALUES];
	GLubyte window[WINDOW_SIZE * WINDOW_SIZE][4];
	GLubyte textures[2][MAX_TEXELS][4];
};

static void read_clip_plane(GLenum plane, GLfloat *values)
{
	GLdouble equation[4];

	glGetClipPlane(plane, equation);
	for (int i = 0; i < 4; i++)
		values[i] = (GLfloat)equation[i];
}

static void reset_pack_modes(void)
{
	/* Five variables that start at zero have consecutive tokens. */
	for (int i = 0; i < 5; i++)
		glPixelStorei(GL_PACK_SWAP_BYTES + i, 0);
	glPixelStorei(GL_PACK_ALIGNMENT, 1);
}

/* The first and the last byte. */
static void read_stipple(GLfloat *values)
{
	GLubyte pattern[32 * 4];

	glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
	reset_pack_modes();
	glGetPolygonStipple(pattern);
	glPopClientAttrib();
	values[0] = pattern[0];
	values[1] = pattern[sizeof(pattern) - 1];
}

void state_read(const struct state_variable *variable, GLfloat *values)
{
	GLenum target = variable->target, pname = variable->pname;

	memset(values, 0, STATE_MAX_VALUES * sizeof(*values));
	switch (variable->access) {
	case ENABLE:
	case CLIENT_ENABLE:
		*values = glIsEnabled(pname);
		break;
	case LIGHT:
		glGetLightfv(target, pname, values);
		break;
	case MATERIAL:
		glGetMaterialfv(target, pname, values);
		break;
	case TEX_ENV:
		glGetTexEnvfv(target, pname, values);
		break;
	case TEX_GEN:
		glGetTexGenfv(target, pname, values);
		break;
	case TEX_PARAMETER:
		glGetTexParameterfv(target, pname, values);
		break;
	case TEX_LEVEL:
		glGetTexLevelParameterfv(target, 0, pname, values);
		break;
	case CLIP_PLANE:
		read_clip_plane(pname, values);
		break;
	case PIXEL_MAP:
		glGetPixelMapfv(pname, values);
		break;
	case MAP:
		glGetMapfv(target, pname, values);
		break;
	case STIPPLE:
		read_stipple(values);
		break;
	default:
		glGetFloatv(pname, values);
	}
}

static void change_variable(const struct state_variable *variable)
{
	GLenum target = variable->target, pname = variable->pname;
	const GLfloat *values = variable->changed;

	switch (variable->access) {
	case ENABLE:
		(*values ? glEnable : glDisable)(pname);
		break;
	case CLIENT_ENABLE:
		glEnableClientState(pname);
		break;
	case FOG:
		glFogfv(pname, values);
		break;
	case HINT:
		glHint(pname, (GLenum)*values);
		break;
	case LIGHT_MODEL:
		glLightModelfv(pname, values);
		break;
	case PIXEL_STORE:
		glPixelStoref(pname, *values);
		break;
	case PIXEL_TRANSFER:
		glPixelTransferf(pname, *values);
		break;
	case LIGHT:
		glLightfv(target, pname, values);
		break;
	case MATERIAL:
		glMaterialfv(target, pname, values);
		break;
	case TEX_ENV:
		glTexEnvfv(target, pname, values);
		break;
	case TEX_GEN:
		glTexGenfv(target, pname, values);
		break;
	case TEX_PARAMETER:
		glTexParameterfv(target, pname, values);
		break;
	case CLIP_PLANE:
		glClipPlane(pname, (GLdouble[]){ values[0], values[1], values[2], values[3] });
		break;
	case PIXEL_MAP:
		glPixelMapfv(pname, variable->count, values);
		break;
	default:
		break;
	}
}

static void change_geometry_state(void)
{
	static const GLfloat points[6 * 4];
	static GLfloat feedback[6];
	static GLuint selection[5];

	glColor4f(0.125f, 0.25f, 0.5f, 0.75f);
	glIndexi(7);
	glTexCoord4i(1, 2, 3, 4);
	glNormal3f(0.5f, -1, 0);
	glEdgeFlag(GL_FALSE);
	glRasterPos3f(0, 0, -0.5f);

	glVertexPointer(2, GL_INT, 11, NULL);
	glNormalPointer(GL_BYTE, 12, NULL);
	glColorPointer(3, GL_UNSIGNED_INT, 13, NULL);
	glIndexPointer(GL_SHORT, 14, NULL);
	glTexCoordPointer(1, GL_DOUBLE, 15, NULL);
	glEdgeFlagPointer(16, NULL);

	glViewport(-1, 2, 30, 40);
	glDepthRange(0.75, 0.25);
	glShadeModel(GL_FLAT);
	glColorMaterial(GL_BACK, GL_EMISSION);

	for (int i = 0; i < 9; i++) {
		glMap1f(GL_MAP1_COLOR_4 + i, 4, 5, 4, 2, points);
		glMap2f(GL_MAP2_COLOR_4 + i, 4, 5, 4, 2, 7, 6, 8, 3, points);
	}
	glMapGrid1f(6, 2, 3);
	glMapGrid2f(7, 2, 3, 8, 4, 5);

	glListBase(40);
	glSelectBuffer(ARRAY_SIZE(selection), selection);
	glFeedbackBuffer(ARRAY_SIZE(feedback), GL_3D_COLOR, feedback);
}

static void change_fragment_state(void)
{
	GLubyte pattern[32 * 4];

	glPointSize(2.25f);
	glLineWidth(3.75f);
	glLineStipple(1000, 0x8421);
	glCullFace(GL_FRONT);
	glFrontFace(GL_CW);
	glPolygonMode(GL_FRONT, GL_LINE);
	glPolygonMode(GL_BACK, GL_POINT);
	glPolygonOffset(2, -3);
	memset(pattern, 0x35, sizeof(pattern));
	glPolygonStipple(pattern);

	glScissor(-3, 4, 500, 6);
	glAlphaFunc(GL_LESS, 2);
	glStencilFunc(GL_EQUAL, 9, 0x55);
	glStencilOp(GL_ZERO, GL_INCR, GL_INVERT);
	glDepthFunc(GL_GEQUAL);
	glBlendFunc(GL_SRC_ALPHA_SATURATE, GL_SRC_COLOR);
	glLogicOp(GL_NAND);

	glIndexMask(0x33);
	glColorMask(GL_FALSE, GL_TRUE, 2, GL_FALSE);
	glDepthMask(GL_FALSE);
	glStencilMask(0x0f);
	glClearColor(0.125f, 0.25f, 0.5f, 0.75f);
	glClearIndex(6);
	glClearDepth(0.5);
	glClearStencil(77);
	glClearAccum(-2, 0.25f, 0.5f, 3);
	glPixelZoom(-2, 0.25f);
}

/* Both the default textures and a new pair change, so that a pop has to restore the former. */
void state_change(void)
{
	int count;
	const struct state_variable *variables = state_variables(&count);

	change_geometry_state();
	change_fragment_state();

	for (int round = 0; round < 2; round++) {
		glBindTexture(GL_TEXTURE_1D, 11 * round);
		glBindTexture(GL_TEXTURE_2D, 12 * round);
		glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB8, 4, 1, GL_RGB, GL_BYTE, NULL);
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 4, 6, 1, GL_RGB, GL_BYTE, NULL);
		for (int i = 0; i < count; i++)
			change_variable(&variables[i]);
	}

	for (int i = 0; i < 3; i++) {
		glMatrixMode(GL_MODELVIEW + i);
		glPushMatrix();
		glTranslated(2 + i, 0, 0);
	}
}

struct snapshot *snapshot_take(void)
{
	struct snapshot *snapshot = calloc(1, sizeof(*snapshot));
	int count;
	const struct state_variable *variables = state_variables(&count);

	check(snapshot, "out of memory");
	for (int i = 0; i < count; i++)
		state_read(&variables[i], snapshot->values[i]);

	glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
	reset_pack_modes();
	glReadPixels(0, 0, WINDOW_SIZE, WINDOW_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, snapshot->window);
	for (int i = 0; i < 2; i++)
		glGetTexImage(GL_TEXTURE_1D + i, 0, GL_RGBA, GL_UNSIGNED_BYTE,
			      snapshot->textures[i]);
	glPopClientAttrib();
	return snapshot;
}

const char *snapshot_difference(const struct snapshot *a, const struct snapshot *b)
{
	int count;
	const struct state_variable *variables = state_variables(&count);

	for (int i = 0; i < count; i++) {
		for (int j = 0; j < variables[i].count; j++) {
			if (a->values[i][j] != b->values[i][j])
				return variables[i].name;
		}
	}
	if (memcmp(a->window, b->window, sizeof(a->window)) != 0)
		return "the window";
	return memcmp(a->textures, b->textures, sizeof(a->textures)) != 0 ? "a texture" : NULL;
}

void snapshot_check(const struct snapshot *expected, const char *when)
{
	struct snapshot *actual = snapshot_take();
	const char *difference = snapshot_difference(actual, expected);

	free(actual);
	check(!difference, "%s is wrong %s", difference, when);
}
