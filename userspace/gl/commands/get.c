// SPDX-License-Identifier: MIT
#include "commands/get.h"
#include "device/device.h"
#include "mirror/query.h"

/* Old programs look for a name and a space, so the last has one too. */
#define BASIC_EXTENSIONS "GL_EXT_bgra GL_EXT_compiled_vertex_array GL_EXT_copy_texture " \
	"GL_EXT_draw_range_elements GL_EXT_subtexture GL_EXT_texture_object " \
	"GL_EXT_vertex_array GL_INTEL_parallel_arrays GL_SGIS_texture_edge_clamp " \
	"GL_SGIX_datapipe GL_VGX_counters GL_VGX_datapipe_pool "
#define NEWER_EXTENSIONS "GL_APPLE_packed_pixels GL_EXT_blend_func_separate GL_EXT_packed_pixels "

/* APPLE_packed_pixels has the types that OpenGL 1.2 added to those of EXT_packed_pixels. */
static const char *extensions(void)
{
	const uint64_t needed = VGX_FEATURE_PACKED_PIXELS | VGX_FEATURE_BLEND_SEPARATE;

	if (needed & ~vgl_device.features)
		return BASIC_EXTENSIONS;
	return NEWER_EXTENSIONS BASIC_EXTENSIONS;
}

/* The limits that are not one integer. */
static const struct limit {
	GLenum pname;
	unsigned int count;
	float value[2];
} limits[] = {
	{ GL_MAX_VIEWPORT_DIMS, 2, { VGX_MAX_SURFACE_SIZE, VGX_MAX_SURFACE_SIZE } },
	{ GL_POINT_SIZE_RANGE, 2, { 1, VGX_MAX_POINT_SIZE } },
	{ GL_LINE_WIDTH_RANGE, 2, { 1, VGX_MAX_POINT_SIZE } },
	{ GL_POINT_SIZE_GRANULARITY, 1, { 1.0F / (1 << VGX_SUBPIXEL_BITS) } },
	{ GL_LINE_WIDTH_GRANULARITY, 1, { 1.0F / (1 << VGX_SUBPIXEL_BITS) } },
};

const void *vgl_variable_value(struct vgl_context *ctx, const struct vgl_variable *variable)
{
	switch (variable->home) {
	case VGL_IN_STATE:
		return (const char *)&ctx->state + variable->offset;
	case VGL_IN_CONTEXT:
		return (const char *)ctx + variable->offset;
	case VGL_IN_RECORD:
		return vgl_live_value(ctx, variable->offset);
	default:
		return &variable->offset;
	}
}

static void get_limit(struct vgl_context *ctx, GLenum pname, struct vgl_result result)
{
	for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
		if (limits[i].pname == pname) {
			vgl_put_floats(result, limits[i].value, limits[i].count, false);
			return;
		}
	}
	vgl_error(ctx, GL_INVALID_ENUM);
}

void vgl_get(struct vgl_context *ctx, GLenum pname, struct vgl_result result)
{
	const struct vgl_variable *variable = vgl_variable(pname);
	const void *value;

	if (!variable) {
		get_limit(ctx, pname, result);
		return;
	}
	value = vgl_variable_value(ctx, variable);
	if (variable->kind == VGL_FLOAT || variable->kind == VGL_SCALED) {
		vgl_put_floats(result, value, variable->count, variable->kind == VGL_SCALED);
		return;
	}
	for (unsigned int i = 0; i < variable->count; i++) {
		if (variable->kind == VGL_INT)
			vgl_put_int(result, i, ((const GLint *)value)[i]);
		else if (variable->kind == VGL_FLAG)
			vgl_put_int(result, i, ((const float *)value)[i] != 0);
		else
			vgl_put_int(result, i, ((const bool *)value)[i]);
	}
}

const GLubyte *vgl_get_string(struct vgl_context *ctx, GLenum name)
{
	const char *const strings[] = {
		"vgx", vgl_device.renderer, "1.1 vgx " VGX_VERSION, extensions(),
	};

	if (!vgl_require(ctx, name - GL_VENDOR < ARRAY_SIZE(strings), GL_INVALID_ENUM))
		return NULL;
	return (const GLubyte *)strings[name - GL_VENDOR];
}
