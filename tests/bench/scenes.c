// SPDX-License-Identifier: MIT
/* Frames like a game's, all of the large size. */
#include <math.h>
#include <stdlib.h>

#include "torus.h"
#include "workloads.h"

#define WIDTH		LARGE_WIDTH
#define HEIGHT		LARGE_HEIGHT
/* The eye's distance from the screen, in pixels. */
#define FOCUS		1024.0f
/* A wall's bottom is at 1 / (1 + LEAN) of its distance, and its top at 1 / (1 - LEAN). */
#define LEAN		0.6f
#define WALLS		3

#define TEXTURES	8
#define TEXTURE_SIZE	256

/* A patch is 4x4 cells of two triangles, which is 96 vertices. */
#define PATCH_CELLS	4
#define PATCH_VERTICES	(PATCH_CELLS * PATCH_CELLS * 6)
#define PATCH_PIXELS	64
#define PATCH_COLUMNS	16
#define PATCH_ROWS	12
#define WALL_PATCHES	(PATCH_COLUMNS * PATCH_ROWS)
#define PATCHES		(WALLS * WALL_PATCHES)

#define LINES		50000
#define LINE_LENGTH	7
#define POINTS		200000
#define UPLOADS		8

struct corner {
	GLfloat texcoord[2];
	GLubyte color[4];
	GLfloat position[3];
};

struct area {
	float x, y, width, height;
};

static GLubyte texels[TEXTURES][TEXTURE_SIZE][TEXTURE_SIZE][4];
static GLuint textures[TEXTURES];

/* The waves are long, so that renderers agree however they choose a level. */
static void paint(GLubyte *texel, int number, int size)
{
	for (int i = 0; i < size * size; i++) {
		int row = i / size;
		double s = 2 * M_PI * (i % size + 0.5) / size, t = 2 * M_PI * (row + 0.5) / size;

		*texel++ = 128 + 100 * sin(2 * s + number);
		*texel++ = 128 + 100 * sin(2 * t + 2 * number);
		*texel++ = 128 + 100 * sin(s + t + 3 * number);
		*texel++ = 176 + 60 * cos(s - t);
	}
}

static void make_textures(void)
{
	if (textures[0])
		return;
	glGenTextures(TEXTURES, textures);
	for (int i = 0; i < TEXTURES; i++) {
		glBindTexture(GL_TEXTURE_2D, textures[i]);
		glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
		for (int level = 8; level >= 0; level--) {
			int size = TEXTURE_SIZE >> level;

			paint(texels[i][0][0], i, size);
			glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, size, size, 0, GL_RGBA,
				     GL_UNSIGNED_BYTE, texels[i]);
		}
	}
}

static void begin_view(bool textured)
{
	workload_save_state();
	make_textures();
	glMatrixMode(GL_PROJECTION);
	glFrustum(-WIDTH / FOCUS / 2, WIDTH / FOCUS / 2, -HEIGHT / FOCUS / 2, HEIGHT / FOCUS / 2, 1,
		  50);
	glMatrixMode(GL_MODELVIEW);
	glEnable(GL_DEPTH_TEST);
	glFogfv(GL_FOG_COLOR, (const GLfloat[]){ 0.5f, 0.55f, 0.6f, 1 });
	glFogf(GL_FOG_DENSITY, 0.08f);
	glEnable(GL_FOG);
	if (textured)
		glEnable(GL_TEXTURE_2D);
}

/* The point of a wall that shows at (x, y). Each wall is in front of the one before. */
static struct corner on_wall(int wall, float x, float y)
{
	float distance = (float)(WALLS + 1 - wall) / (1 - LEAN * (2 * y / HEIGHT - 1));
	float right = (x - WIDTH / 2.0f) / FOCUS * distance;
	float up = (y - HEIGHT / 2.0f) / FOCUS * distance;

	return (struct corner){
		.texcoord = { 2 * right, 2 * distance },
		.color = { 255 - x / 8, 255 - y / 8, 160 + x / 16, 255 },
		.position = { right, up, -distance },
	};
}

/* Covers @area with cells of two triangles, and returns the end of their vertices. */
static struct corner *tile(struct corner *next, int wall, struct area area, int columns, int rows)
{
	static const int steps[6][2] = {
		{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 0 }, { 1, 1 }, { 0, 1 },
	};

	for (int i = 0; i < columns * rows * 6; i++) {
		int column = i / 6 % columns + steps[i % 6][0];
		int row = i / 6 / columns + steps[i % 6][1];

		*next++ = on_wall(wall, area.x + area.width * column / columns,
				  area.y + area.height * row / rows);
	}
	return next;
}

static GLuint compile(GLenum mode, struct corner *corners, int count, GLuint list)
{
	glInterleavedArrays(GL_T2F_C4UB_V3F, 0, corners);
	glNewList(list, GL_COMPILE);
	glDrawArrays(mode, 0, count);
	glEndList();
	return list;
}

static GLuint current_walls;

/* Triangles have about @pixels each. The walls go from back to front, so none is hidden early. */
static double begin_walls(GLuint *lists, int pixels, bool textured)
{
	int columns = lround(WIDTH / sqrt(2.0 * pixels));
	int rows = lround(HEIGHT / sqrt(2.0 * pixels));

	begin_view(textured);
	if (!*lists) {
		struct corner *corners = allocate((size_t)columns * rows * 6, sizeof(*corners));

		*lists = glGenLists(WALLS);
		for (int wall = 0; wall < WALLS; wall++) {
			tile(corners, wall, (struct area){ 0, 0, WIDTH, HEIGHT }, columns, rows);
			compile(GL_TRIANGLES, corners, columns * rows * 6, *lists + wall);
		}
		free(corners);
	}
	current_walls = *lists;
	return WALLS * WIDTH * HEIGHT;
}

static double begin_large(void)
{
	static GLuint lists;

	return begin_walls(&lists, WIDTH * HEIGHT / 2, true);
}

static double begin_400(void)
{
	static GLuint lists;

	return begin_walls(&lists, 400, true);
}

static GLuint fine_walls;

static double begin_25(void)
{
	return begin_walls(&fine_walls, 25, true);
}

static double begin_untextured(void)
{
	return begin_walls(&fine_walls, 25, false);
}

static void draw_walls(void)
{
	workload_clear();
	for (int wall = 0; wall < WALLS; wall++) {
		glBindTexture(GL_TEXTURE_2D, textures[wall]);
		glCallList(current_walls + wall);
	}
}

static GLfloat patch_origins[PATCHES][3];

static double begin_changes(void)
{
	static struct corner corners[PATCHES][PATCH_VERTICES];

	for (int i = 0; i < PATCHES && !patch_origins[PATCHES - 1][2]; i++) {
		int x = i % PATCH_COLUMNS * PATCH_PIXELS;
		int y = i % WALL_PATCHES / PATCH_COLUMNS * PATCH_PIXELS;
		struct area area = { x, y, PATCH_PIXELS, PATCH_PIXELS };

		tile(corners[i], i / WALL_PATCHES, area, PATCH_CELLS, PATCH_CELLS);
		for (int axis = 0; axis < 3; axis++) {
			patch_origins[i][axis] = corners[i][0].position[axis];
			for (int n = 0; n < PATCH_VERTICES; n++)
				corners[i][n].position[axis] -= patch_origins[i][axis];
		}
	}
	begin_view(true);
	glEnable(GL_BLEND);
	glInterleavedArrays(GL_T2F_C4UB_V3F, 0, corners);
	return PATCHES;
}

static void draw_changes(void)
{
	static const GLenum factors[3][2] = {
		{ GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA },
		{ GL_ONE, GL_ONE_MINUS_SRC_ALPHA },
		{ GL_SRC_ALPHA, GL_ONE_MINUS_SRC_COLOR },
	};

	workload_clear();
	for (int i = 0; i < PATCHES; i++) {
		glBindTexture(GL_TEXTURE_2D, textures[i % TEXTURES]);
		glBlendFunc(factors[i % 3][0], factors[i % 3][1]);
		glLoadIdentity();
		glTranslatef(patch_origins[i][0], patch_origins[i][1], patch_origins[i][2]);
		glDrawArrays(GL_TRIANGLES, i * PATCH_VERTICES, PATCH_VERTICES);
	}
}

static GLuint current_marks;

/* The ends are pixel centres, and the length is odd, so that no pixel is a matter of taste. */
static double begin_marks(GLuint *list, GLenum mode, int count)
{
	int ends = mode == GL_LINES ? 2 : 1;

	begin_view(false);
	if (!*list) {
		struct corner *corners = allocate(count, ends * sizeof(*corners)), *next = corners;

		srand48(1);
		for (int i = 0; i < count; i++) {
			float x = (float)(lrand48() % (WIDTH - LINE_LENGTH)) + 0.5f;
			float y = (float)(lrand48() % (HEIGHT - LINE_LENGTH)) + 0.5f;
			int aside = i / 2 % LINE_LENGTH;

			*next++ = on_wall(0, x, y);
			if (mode == GL_LINES)
				*next++ = on_wall(0, x + (i % 2 ? LINE_LENGTH : aside),
						  y + (i % 2 ? aside : LINE_LENGTH));
		}
		*list = compile(mode, corners, count * ends, glGenLists(1));
		free(corners);
	}
	current_marks = *list;
	return count;
}

static double begin_lines(void)
{
	static GLuint list;

	return begin_marks(&list, GL_LINES, LINES);
}

static double begin_points(void)
{
	static GLuint list;

	return begin_marks(&list, GL_POINTS, POINTS);
}

static void draw_marks(void)
{
	workload_clear();
	glCallList(current_marks);
}

/* As a video or a light map is, the texture is without mipmaps. */
static double begin_uploads(void)
{
	static struct corner corners[UPLOADS][6];
	static GLuint texture;

	begin_view(true);
	if (!texture)
		glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, TEXTURE_SIZE, TEXTURE_SIZE, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	for (int i = 0; i < UPLOADS; i++) {
		float width = (float)WIDTH / UPLOADS;

		tile(corners[i], WALLS - 1, (struct area){ i * width, 0, width, HEIGHT }, 1, 1);
	}
	glInterleavedArrays(GL_T2F_C4UB_V3F, 0, corners);
	return UPLOADS;
}

static void draw_uploads(void)
{
	workload_clear();
	for (int i = 0; i < UPLOADS; i++) {
		glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, TEXTURE_SIZE, TEXTURE_SIZE, GL_RGBA,
				GL_UNSIGNED_BYTE, texels[i % TEXTURES]);
		glDrawArrays(GL_TRIANGLES, 6 * i, 6);
	}
}

static double begin_reading(void)
{
	begin_large();
	draw_walls();
	return WIDTH * HEIGHT;
}

static void read_frame(void)
{
	static GLuint pixels[WIDTH * HEIGHT];

	glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

const struct workload scenes[] = {
	{ "walls", begin_large, draw_walls, .large = true },
	{ "walls-400", begin_400, draw_walls, .large = true },
	{ "walls-25", begin_25, draw_walls, .large = true },
	{ "untextured", begin_untextured, draw_walls, .large = true },
	{ "changes", begin_changes, draw_changes, .large = true },
	{ "lines", begin_lines, draw_marks, .large = true },
	{ "points", begin_points, draw_marks, .large = true },
	{ "uploads", begin_uploads, draw_uploads, .large = true },
	{ "readback", begin_reading, read_frame, .large = true },
	{ }
};
