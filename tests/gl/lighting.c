// SPDX-License-Identifier: MIT
/* Lighting, against the equation of section 2.13.1 in double precision. */
#include "lib/arrays.h"
#include "lib/feedback.h"

#define LIGHTS		8
#define VERTICES	12

enum term { AMBIENT, DIFFUSE, SPECULAR, EMISSION, TERM_COUNT };

static const GLenum term_names[] = { GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION };

/* The modelview matrix scales and then moves, so that normals have their own matrix. */
struct scene {
	GLfloat scale[3], shift[3];
	GLfloat ambient[4];
	bool local_viewer, two_sided, normalize;
	GLenum tracked_face, tracked_term;	/* zero without colour material */
	struct material {
		GLfloat colors[TERM_COUNT][4];
		GLfloat shininess;
	} materials[2];
	struct light {
		bool on;
		GLfloat colors[EMISSION][4];
		GLfloat position[4], direction[3], attenuation[3];
		GLfloat exponent, cutoff;
	} lights[LIGHTS];
	struct corner {
		GLfloat position[3], normal[3], color[4], number;
	} corners[VERTICES];
};

static bool flip(void)
{
	return test_random_below(&rng, 2);
}

static void randomize(GLfloat *values, int count, float low, float high)
{
	for (int i = 0; i < count; i++)
		values[i] = test_random_float(&rng, low, high);
}

static void make_light(struct light *light, GLenum name)
{
	light->on = flip();
	for (enum term term = 0; term < EMISSION; term++) {
		randomize(light->colors[term], 4, 0, term == AMBIENT ? 0.1f : 0.5f);
		glLightfv(name, term_names[term], light->colors[term]);
	}
	randomize(light->position, 3, -3, 3);
	light->position[3] = flip() ? 0 : flip() ? 1 : 2;
	glLightfv(name, GL_POSITION, light->position);

	randomize(light->direction, 3, -1, 1);
	light->exponent = test_random_float(&rng, 0, 4);
	light->cutoff = light->position[3] && flip() ? test_random_float(&rng, 30, 90) : 180;
	glLightfv(name, GL_SPOT_DIRECTION, light->direction);
	glLightf(name, GL_SPOT_EXPONENT, light->exponent);
	glLightf(name, GL_SPOT_CUTOFF, light->cutoff);

	randomize(light->attenuation, 3, 0.1f, 0.5f);
	for (int i = 0; i < 3; i++)
		glLightf(name, GL_CONSTANT_ATTENUATION + i, light->attenuation[i]);
	(light->on ? glEnable : glDisable)(name);
}

static void make_materials(struct scene *scene)
{
	static const GLenum faces[] = { GL_FRONT, GL_BACK, GL_FRONT_AND_BACK };

	glDisable(GL_COLOR_MATERIAL);
	for (int side = 0; side < 2; side++) {
		struct material *material = &scene->materials[side];

		for (enum term term = 0; term < TERM_COUNT; term++) {
			randomize(material->colors[term], 4, 0, term == EMISSION ? 0.2f : 1);
			glMaterialfv(faces[side], term_names[term], material->colors[term]);
		}
		material->shininess = flip() ? test_random_float(&rng, 0, 8) : flip() ? 128 : 0;
		glMaterialf(faces[side], GL_SHININESS, material->shininess);
	}

	if (flip()) {
		uint32_t term = test_random_below(&rng, TERM_COUNT + 1);

		scene->tracked_face = faces[test_random_below(&rng, 3)];
		scene->tracked_term = term < TERM_COUNT ? term_names[term] : GL_AMBIENT_AND_DIFFUSE;
		glColorMaterial(scene->tracked_face, scene->tracked_term);
		glEnable(GL_COLOR_MATERIAL);
	}
}

static void make_scene(struct scene *scene)
{
	*scene = (struct scene){ .local_viewer = flip() };
	scene->two_sided = flip();
	scene->normalize = flip();
	randomize(scene->ambient, 4, 0, 0.3f);
	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, scene->ambient);
	glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, scene->local_viewer);
	glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, scene->two_sided);
	(scene->normalize ? glEnable : glDisable)(GL_NORMALIZE);

	glLoadIdentity();
	for (int i = 0; i < LIGHTS; i++)
		make_light(&scene->lights[i], GL_LIGHT0 + i);
	make_materials(scene);

	randomize(scene->scale, 3, 1, 1.5f);
	randomize(scene->shift, 3, -0.25f, 0.25f);
	glTranslatef(scene->shift[0], scene->shift[1], scene->shift[2]);
	glScalef(scene->scale[0], scene->scale[1], scene->scale[2]);

	for (int i = 0; i < VERTICES; i++) {
		randomize(scene->corners[i].position, 3, -0.5f, 0.5f);
		randomize(scene->corners[i].normal, 3, -0.57f, 0.57f);
		randomize(scene->corners[i].color, 4, 0, 1);
		scene->corners[i].number = (GLfloat)i;
	}
}

static double dot(const double *a, const double *b)
{
	return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Returns the former length. */
static double normalize(double *vector)
{
	double length = sqrt(dot(vector, vector));

	for (int c = 0; c < 3; c++)
		vector[c] /= length;
	return length;
}

/* What multiplies each product of a light's and the material's colours. */
static void light_factors(const struct scene *scene, const struct light *light, const double *eye,
			  const double *normal, double shininess, double *factors)
{
	double to_light[3], to_eye[3] = { 0, 0, 1 }, half[3], axis[3];
	double w = light->position[3], strength = 1, distance;

	for (int c = 0; c < 3; c++) {
		to_light[c] = w ? light->position[c] / w - eye[c] : light->position[c];
		to_eye[c] = scene->local_viewer ? -eye[c] : to_eye[c];
		axis[c] = -light->direction[c];
	}
	distance = normalize(to_light);
	normalize(to_eye);
	normalize(axis);
	for (int c = 0; c < 3; c++)
		half[c] = to_light[c] + to_eye[c];
	normalize(half);

	if (w)
		strength /= light->attenuation[0] + light->attenuation[1] * distance +
			    light->attenuation[2] * distance * distance;
	if (light->cutoff != 180)
		strength *= dot(to_light, axis) >= cos(light->cutoff * M_PI / 180) ?
			    pow(dot(to_light, axis), light->exponent) : 0;

	factors[AMBIENT] = strength;
	factors[DIFFUSE] = strength * fmax(dot(normal, to_light), 0);
	factors[SPECULAR] = dot(normal, to_light) > 0 ?
			    strength * pow(fmax(dot(normal, half), 0), shininess) : 0;
}

static struct material material_at(const struct scene *scene, const struct corner *corner,
				   bool back)
{
	struct material material = scene->materials[back];

	if (scene->tracked_face == (back ? GL_FRONT : GL_BACK))
		return material;
	for (enum term term = 0; term < TERM_COUNT; term++) {
		if (scene->tracked_term == term_names[term] ||
		    (scene->tracked_term == GL_AMBIENT_AND_DIFFUSE && term <= DIFFUSE))
			memcpy(material.colors[term], corner->color, sizeof(corner->color));
	}
	return material;
}

static void check_lit(const struct scene *scene, const struct vertex *vertex, bool back)
{
	const struct corner *corner = &scene->corners[(int)vertex->texcoord[0]];
	struct material material = material_at(scene, corner, back);
	double eye[3], normal[3], color[3];

	for (int c = 0; c < 3; c++) {
		eye[c] = corner->position[c] * scene->scale[c] + scene->shift[c];
		normal[c] = (back ? -1.0 : 1.0) * corner->normal[c] / scene->scale[c];
		color[c] = material.colors[EMISSION][c] +
			   material.colors[AMBIENT][c] * scene->ambient[c];
	}
	if (scene->normalize)
		normalize(normal);

	for (const struct light *light = scene->lights; light < scene->lights + LIGHTS; light++) {
		double factors[EMISSION];

		if (!light->on)
			continue;
		light_factors(scene, light, eye, normal, material.shininess, factors);
		for (enum term term = 0; term < EMISSION; term++) {
			for (int c = 0; c < 3; c++)
				color[c] += factors[term] * light->colors[term][c] *
					    material.colors[term][c];
		}
	}

	/* A quarter of a step of the colour buffer. */
	for (int c = 0; c < 3; c++)
		check_near(vertex->color[c], fmin(color[c], 1), 1e-3);
	check_near(vertex->color[3], material.colors[DIFFUSE][3], 1e-6);
}

static bool is_clockwise(const struct vertex *v)
{
	const GLfloat *a = v[0].position, *b = v[1].position, *c = v[2].position;

	return (b[0] - a[0]) * (c[1] - a[1]) < (c[0] - a[0]) * (b[1] - a[1]);
}

GL_TEST(random_scenes)
{
	static struct scene scene;
	const GLsizei stride = sizeof(struct corner);

	use_array(ARRAY_VERTEX, 3, GL_FLOAT, stride, scene.corners->position);
	use_array(ARRAY_NORMAL, 3, GL_FLOAT, stride, scene.corners->normal);
	use_array(ARRAY_COLOR, 4, GL_FLOAT, stride, scene.corners->color);
	use_array(ARRAY_TEXCOORD, 1, GL_FLOAT, stride, &scene.corners->number);
	glEnable(GL_LIGHTING);

	for (int round = 0; round < 150; round++) {
		describe("scene %d", round);
		make_scene(&scene);
		feedback_begin(2 * VERTICES);
		glDrawArrays(GL_TRIANGLES, 0, VERTICES);
		glBegin(GL_POINTS);
		glArrayElement(0);
		glEnd();
		feedback_end();

		for (int i = 0; i < VERTICES / 3; i++) {
			const struct vertex *triangle = feedback_next().vertices;

			for (int j = 0; j < 3; j++)
				check_lit(&scene, &triangle[j],
					  scene.two_sided && is_clockwise(triangle));
		}
		check_lit(&scene, feedback_point(), false);
	}
}

GL_TEST(lights_take_the_modelview_of_their_time)
{
	GLfloat values[4];

	glTranslatef(1, 2, 3);
	glRotatef(90, 0, 0, 1);
	glLightfv(GL_LIGHT2, GL_POSITION, VEC(1, 0, 0, 1));
	glLightfv(GL_LIGHT2, GL_SPOT_DIRECTION, VEC(1, 0, 0));
	glLoadIdentity();

	glGetLightfv(GL_LIGHT2, GL_POSITION, values);
	check_floats(values, VEC(1, 3, 3, 1), 4, 1e-6);
	glGetLightfv(GL_LIGHT2, GL_SPOT_DIRECTION, values);
	check_floats(values, VEC(0, 1, 0), 3, 1e-6);
}

GL_TEST(normals_take_the_inverse_transpose)
{
	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, VEC(0));
	glMaterialfv(GL_FRONT, GL_DIFFUSE, VEC(1, 1, 1, 1));
	glEnable(GL_LIGHT0);
	glEnable(GL_LIGHTING);
	/* Adding z / 2 to x takes the normal (-1, 0, 0) to (-1, 0, 1 / 2). */
	glLoadMatrixf((GLfloat[]){ 1, [5] = 1, [8] = 0.5f, [10] = 1, [15] = 1 });
	glNormal3f(-1, 0, 0);
	check_near(transform_point(0, 0, 0).color[0], 0.5, 1e-6);

	glRasterPos2f(0, 0);
	check_state(GL_CURRENT_RASTER_COLOR, 0.5f, 0.5f, 0.5f, 1);
}

GL_TEST(material_changes_within_a_primitive)
{
	static const GLenum modes[] = { GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_LINE_LOOP };

	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, VEC(0));
	glEnable(GL_LIGHTING);
	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		int count = 0;

		describe("mode %d", modes[i]);
		feedback_begin(32);
		glBegin(modes[i]);
		for (int j = 0; j < 6; j++) {
			GLfloat level = (GLfloat)j / 8;

			glMaterialfv(GL_FRONT, GL_EMISSION, VEC(level));
			glTexCoord1f(level);
			glVertex2f(level, level * level);
		}
		glEnd();
		feedback_end();

		while (!feedback_is_empty()) {
			struct primitive piece = feedback_next();

			for (const struct vertex *v = piece.vertices; piece.count--; v++, count++)
				check_near(v->color[0], v->texcoord[0], 1e-6);
		}
		check_equal(count, 12);
	}
}

GL_TEST(a_tracked_color_ignores_material_commands)
{
	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, VEC(0));
	glColorMaterial(GL_FRONT, GL_EMISSION);
	glEnable(GL_COLOR_MATERIAL);
	glEnable(GL_LIGHTING);
	glColor3f(0.25f, 0, 0);
	glMaterialfv(GL_FRONT, GL_EMISSION, VEC(1, 1, 1, 1));
	check_near(transform_point(0, 0, 0).color[0], 0.25, 1e-6);
}

GL_TEST(color_material_changes_the_material_for_good)
{
	GLfloat values[4];

	glColor4f(0.1f, 0.2f, 0.3f, 0.4f);
	glColorMaterial(GL_BACK, GL_SPECULAR);
	glEnable(GL_COLOR_MATERIAL);
	glGetMaterialfv(GL_BACK, GL_SPECULAR, values);
	check_floats(values, VEC(0.1f, 0.2f, 0.3f, 0.4f), 4, 0);

	glBegin(GL_POINTS);
	glColor3f(0.5f, 0.5f, 0.5f);
	glEnd();
	glDisable(GL_COLOR_MATERIAL);
	glColor3f(1, 1, 1);
	glGetMaterialfv(GL_BACK, GL_SPECULAR, values);
	check_floats(values, VEC(0.5f, 0.5f, 0.5f, 1), 4, 0);
	glGetMaterialfv(GL_FRONT, GL_SPECULAR, values);
	check_floats(values, VEC(0, 0, 0, 1), 4, 0);
}
