// SPDX-License-Identifier: MIT
/* The control points are in the context's private pool. */
#include "commands/eval.h"
#include "lists/compiler.h"
#include "lists/recording.h"
#include "state/validate.h"
#include "stream/jobs.h"
#include "stream/record.h"

/* Table 5.1, with the initial control points, by enum vgx_map_target. */
static const struct {
	uint32_t components;
	float initial[4];
} targets[VGX_MAP_TARGETS] = {
	{ 4, { 1, 1, 1, 1 } }, { 1, { 1 } }, { 3, { 0, 0, 1 } },
	{ 1, { 0 } }, { 2, { 0, 0 } }, { 3, { 0, 0, 0 } }, { 4, { 0, 0, 0, 1 } },
	{ 3, { 0, 0, 0 } }, { 4, { 0, 0, 0, 1 } },
};

struct saved_map {
	struct vgl_command command;
	uint32_t is_2d;
	uint32_t target;
	struct vgx_map map;
	/* Only those in use are recorded. */
	float points[VGX_MAX_EVAL_ORDER * VGX_MAX_EVAL_ORDER * 4];
};

static float *points_of(struct vgl_context *ctx, uint32_t is_2d, uint32_t target)
{
	return is_2d ? ctx->private->map2[target] : ctx->private->map1[target];
}

void vgl_eval_init(struct vgl_context *ctx)
{
	for (uint32_t is_2d = 0; is_2d < 2; is_2d++) {
		for (uint32_t target = 0; target < VGX_MAP_TARGETS; target++) {
			float *points = points_of(ctx, is_2d, target);
			struct vgx_map map = {
				vgl_private_address(ctx, points), { 1, 1 }, { { 0, 1 }, { 0, 1 } },
			};

			memcpy(points, targets[target].initial, sizeof(targets[target].initial));
			ctx->private->record.eval.map[is_2d][target] = map;
			ctx->shadow.eval.map[is_2d][target] = map;
		}
	}
}

static void run_map(struct vgl_context *ctx, const void *command)
{
	const struct saved_map *saved = command;
	size_t size = saved->command.size - offsetof(struct saved_map, points);
	struct vgx_map map = saved->map;
	uint32_t *payload;

	if (vgl_refuse_in_begin(ctx))
		return;
	map.address = vgl_private_address(ctx, points_of(ctx, saved->is_2d, saved->target));
	payload = vgx_stream_packet(ctx->stream, VGX_OP_WRITE, 0, 2 + size / 4);
	memcpy(payload, &map.address, sizeof(map.address));
	vgl_copy(payload + 2, saved->points, size);
	vgl_update(ctx, VGL_RECORD(eval.map[saved->is_2d][saved->target]), &map, sizeof(map));
}

/* One direction of a map, as the caller gave it. */
struct axis {
	double from;
	double to;
	GLint stride;
	GLint order;
};

static bool axis_is_valid(const struct axis *axis, uint32_t target)
{
	return axis->from != axis->to && axis->stride >= (GLint)targets[target].components &&
	       axis->order >= 1 && axis->order <= VGX_MAX_EVAL_ORDER;
}

static void define_map(struct vgl_context *ctx, uint32_t is_2d, uint32_t target,
		       const struct axis *u, const struct axis *v, struct vgl_values points)
{
	struct saved_map saved;
	size_t count = 0;

	if (target >= VGX_MAP_TARGETS) {
		vgl_reject(ctx, GL_INVALID_ENUM);
		return;
	}
	if (!axis_is_valid(u, target) || !axis_is_valid(v, target) || !points.data) {
		vgl_reject(ctx, GL_INVALID_VALUE);
		return;
	}

	for (size_t i = 0; i < (size_t)u->order; i++) {
		for (size_t j = 0; j < (size_t)v->order; j++) {
			size_t first = i * u->stride + j * v->stride;

			for (size_t k = 0; k < targets[target].components; k++)
				saved.points[count++] = vgl_float(points, first + k);
		}
	}
	saved.command = (struct vgl_command){ run_map, offsetof(struct saved_map, points[count]) };
	saved.is_2d = is_2d;
	saved.target = target;
	saved.map = (struct vgx_map){
		.order = { u->order, v->order },
		.domain = { { (float)u->from, (float)u->to }, { (float)v->from, (float)v->to } },
	};
	vgl_dispatch(ctx, &saved.command);
}

void vgl_map1(struct vgl_context *ctx, GLenum target, double u1, double u2, GLint stride,
	      GLint order, struct vgl_values points)
{
	const struct axis u = { u1, u2, stride, order }, v = { 0, 1, 4, 1 };

	define_map(ctx, 0, target - GL_MAP1_COLOR_4, &u, &v, points);
}

void vgl_map2(struct vgl_context *ctx, GLenum target, double u1, double u2, GLint ustride,
	      GLint uorder, double v1, double v2, GLint vstride, GLint vorder,
	      struct vgl_values points)
{
	const struct axis u = { u1, u2, ustride, uorder }, v = { v1, v2, vstride, vorder };

	define_map(ctx, 1, target - GL_MAP2_COLOR_4, &u, &v, points);
}

void vgl_get_map(struct vgl_context *ctx, GLenum target, GLenum query, struct vgl_result result)
{
	uint32_t is_2d = target >= GL_MAP2_COLOR_4;
	uint32_t i = target - (is_2d ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
	const struct vgx_map *map;

	if (!vgl_require(ctx, i < VGX_MAP_TARGETS && query >= GL_COEFF && query <= GL_DOMAIN,
			 GL_INVALID_ENUM))
		return;
	map = &ctx->shadow.eval.map[is_2d][i];
	if (query == GL_COEFF) {
		vgl_wait(ctx);
		vgl_put_floats(result, points_of(ctx, is_2d, i),
			       map->order[0] * map->order[1] * targets[i].components, false);
	} else if (query == GL_DOMAIN) {
		vgl_put_floats(result, (const float *)&map->domain, 2 + 2 * is_2d, false);
	} else {
		for (uint32_t axis = 0; axis <= is_2d; axis++)
			vgl_put_int(result, axis, (GLint)map->order[axis]);
	}
}

void vgl_map_grid1(struct vgl_context *ctx, GLint un, double u1, double u2)
{
	if (!vgl_require(ctx, un > 0, GL_INVALID_VALUE))
		return;
	ctx->state.grid1_segments = un;
	ctx->state.grid1_domain[0] = (float)u1;
	ctx->state.grid1_domain[1] = (float)u2;
	ctx->dirty |= VGL_DIRTY_EVAL;
}

void vgl_map_grid2(struct vgl_context *ctx, GLint un, double u1, double u2, GLint vn, double v1,
		   double v2)
{
	const float domain[] = { (float)u1, (float)u2, (float)v1, (float)v2 };

	if (!vgl_require(ctx, un > 0 && vn > 0, GL_INVALID_VALUE))
		return;
	ctx->state.grid2_segments[0] = un;
	ctx->state.grid2_segments[1] = vn;
	memcpy(ctx->state.grid2_domain, domain, sizeof(domain));
	ctx->dirty |= VGL_DIRTY_EVAL;
}

static uint64_t mesh_points(GLint from, GLint to)
{
	return MIN(MAX((int64_t)to - from + 1, 0), VGL_JOB_WORK);
}

void vgl_eval_mesh(struct vgl_context *ctx, uint32_t dimensions, GLenum mode, GLint i1, GLint i2,
		   GLint j1, GLint j2)
{
	struct vgx_pkt_eval_mesh mesh = { mode - GL_POINT, { i1, j1 }, { i2, j2 } };

	if (!vgl_require(ctx, mode == GL_POINT || mode == GL_LINE ||
			 (mode == GL_FILL && dimensions == 2), GL_INVALID_ENUM))
		return;
	vgl_validate(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_EVAL_MESH, dimensions, &mesh, sizeof(mesh));
	ctx->work += 8 * mesh_points(i1, i2) * mesh_points(j1, j2);
	vgl_pace(ctx);
}

void vgl_eval_point(struct vgl_context *ctx, uint32_t dimensions, GLint i, GLint j)
{
	struct vgx_pkt_eval_point point = { { i, j } };

	vgl_dispatch_packet(ctx, VGX_OP_EVAL_POINT, dimensions, &point, sizeof(point));
}
