// SPDX-License-Identifier: MIT
/* vgx-view: draws a mesh, in a window or to a PNG file. */
#include <err.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "view/view.h"

#define DEFAULT_STYLE "core"

struct options {
	const char *mesh;
	const char *output;
	const struct style *style;	/* NULL for all */
	struct camera camera;
	enum axis up;
	long frames;
	bool verbose;
};

static const struct {
	GLenum token;
	const char *name;
} counters[] = {
	{ GL_PRIMITIVES_VGX, "primitives" },
	{ GL_FETCHED_VERTICES_VGX, "vertices" },
	{ GL_SIMD_VERTICES_VGX, "simd-vertices" },
	{ GL_COPIED_BYTES_VGX, "copied-bytes" },
	{ GL_IN_PLACE_BYTES_VGX, "in-place-bytes" },
};

static _Noreturn void help(void)
{
	puts("Usage: vgx-view [OPTION]... MESH\n"
	     "Draw a mesh in any format that Assimp reads, in a window or to a file.\n\n"
	     "  -o, --output=PNG      write a picture and open no window\n"
	     "  -s, --style=STYLE     how to hand the mesh to GL (default: " DEFAULT_STYLE ")\n"
	     "      --size=WxH        of the picture (default: 800x600)\n"
	     "      --up=AXIS         the model's axis to point up: x, y, z, -x, -y or -z\n"
	     "                        (default: y)\n"
	     "      --yaw=DEGREES     turn the model about that axis (default: 0)\n"
	     "      --pitch=DEGREES   look down on it (default: 12)\n"
	     "      --frames=N        close the window after N frames\n"
	     "  -v, --verbose         print the renderer, counters or frame rates, and\n"
	     "                        Assimp's own warnings\n"
	     "  -h, --help, --version\n\n"
	     "Styles, with their keys in the window:");
	for (const struct style *style = styles; style->name; style++)
		printf("  %d %-10s %s\n", (int)(style - styles) + 1, style->name, style->summary);
	puts("    all        with -o NAME.png: NAME-STYLE.png for each that the renderer offers\n\n"
	     "Drag or use the arrows to turn, and the wheel or + and - to zoom.\n"
	     "Space spins, r resets and q quits.");
	exit(EXIT_SUCCESS);
}

static const struct style *find_style(const char *name)
{
	for (const struct style *style = styles; style->name; style++) {
		if (!strcmp(name, style->name))
			return style;
	}
	errx(EXIT_USAGE, "there is no style \"%s\"; --help lists them", name);
}

static enum axis find_axis(const char *name)
{
	static const char *const names[] = {
		[AXIS_X] = "x", [AXIS_Y] = "y", [AXIS_Z] = "z",
		[AXIS_MINUS_X] = "-x", [AXIS_MINUS_Y] = "-y", [AXIS_MINUS_Z] = "-z",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcasecmp(name + (*name == '+'), names[i]))
			return i;
	}
	errx(EXIT_USAGE, "--up takes x, y, z, -x, -y or -z, not \"%s\"", name);
}

static struct options parse_options(int argc, char **argv)
{
	static const struct option names[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "style", required_argument, NULL, 's' },
		{ "size", required_argument, NULL, 'S' },
		{ "up", required_argument, NULL, 'U' },
		{ "yaw", required_argument, NULL, 'Y' },
		{ "pitch", required_argument, NULL, 'P' },
		{ "frames", required_argument, NULL, 'F' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ }
	};
	struct options options = {
		.style = find_style(DEFAULT_STYLE),
		.camera = { .pitch = 12, .zoom = 1, .width = 800, .height = 600 },
		.up = AXIS_Y,
	};
	int option;

	while ((option = getopt_long(argc, argv, "o:s:vh", names, NULL)) != -1) {
		switch (option) {
		case 'o':
			options.output = optarg;
			break;
		case 's':
			options.style = strcmp(optarg, "all") ? find_style(optarg) : NULL;
			break;
		case 'S':
			app_parse_size(optarg, &options.camera.width, &options.camera.height);
			break;
		case 'U':
			options.up = find_axis(optarg);
			break;
		case 'Y':
			options.camera.yaw = app_parse_number("--yaw", optarg, -360, 360);
			break;
		case 'P':
			options.camera.pitch = app_parse_number("--pitch", optarg, -90, 90);
			break;
		case 'F':
			options.frames = app_parse_number("--frames", optarg, 1, 1e9);
			break;
		case 'v':
			options.verbose = true;
			break;
		case 'h':
			help();
		case 'V':
			app_print_version();
		default:
			errx(EXIT_USAGE, "try --help");
		}
	}

	if (optind != argc - 1)
		errx(EXIT_USAGE, "name one mesh file; try --help");
	if (!options.style && !options.output)
		errx(EXIT_USAGE, "--style=all needs -o");
	options.mesh = argv[optind];
	return options;
}

static void write_picture(const struct options *options, const struct mesh *mesh,
			  const struct style *style, const char *path)
{
	bool count = options->verbose && app_has_extension("GL_VGX_counters");
	int width = options->camera.width, height = options->camera.height;
	void *pixels = app_calloc((size_t)width * height, 4);
	GLuint64 before[ARRAY_SIZE(counters)];

	style_begin(style, mesh);
	for (size_t i = 0; count && i < ARRAY_SIZE(counters); i++)
		before[i] = gl.GetCounterVGX(counters[i].token);

	scene_draw(&options->camera, mesh, style);

	if (options->verbose) {
		printf("%s: triangles=%d lines=%d points=%d", style->name, mesh->triangles,
		       mesh->lines, mesh->points);
		for (size_t i = 0; count && i < ARRAY_SIZE(counters); i++)
			printf(" %s=%" PRIu64, counters[i].name,
			       gl.GetCounterVGX(counters[i].token) - before[i]);
		putchar('\n');
	}

	glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
	style_end(style);
	app_check_gl("draw");
	app_write_png(path, pixels, width, height);
	free(pixels);
}

static void write_all_styles(const struct options *options, const struct mesh *mesh)
{
	const char *dot = strrchr(options->output, '.');
	int stem = dot && !strcasecmp(dot, ".png") ? dot - options->output : -1;

	for (const struct style *style = styles; style->name; style++) {
		char *path;

		if (!style_is_offered(style)) {
			warnx("leaving out \"%s\", which needs %s", style->name, style->extension);
			continue;
		}
		if (asprintf(&path, "%.*s-%s.png", stem, options->output, style->name) < 0)
			errx(EXIT_FAILURE, "out of memory");
		write_picture(options, mesh, style, path);
		free(path);
	}
}

static void run_offscreen(const struct options *options, const struct mesh *mesh)
{
	struct app_context context;

	app_context_open_offscreen(&context, options->camera.width, options->camera.height);
	if (options->verbose)
		printf("renderer: %s\n", glGetString(GL_RENDERER));
	textures_upload(mesh);

	if (options->style) {
		style_require(options->style);
		write_picture(options, mesh, options->style, options->output);
	} else {
		write_all_styles(options, mesh);
	}
	app_context_close(&context);
}

int main(int argc, char **argv)
{
	struct options options = parse_options(argc, argv);
	struct mesh mesh;

	setlinebuf(stdout);
	mesh_load(&mesh, options.mesh, options.up, options.verbose);
	if (options.output)
		run_offscreen(&options, &mesh);
	else
		window_run(options.mesh, &mesh, options.style, options.camera, options.frames,
			   options.verbose);
	mesh_free(&mesh);
	return EXIT_SUCCESS;
}
