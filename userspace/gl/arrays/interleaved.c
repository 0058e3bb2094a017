// SPDX-License-Identifier: MIT
#include "arrays/interleaved.h"
#include "arrays/pointers.h"

/* Table 2.5, from GL_V2F on. Each array follows the one before, padded to a float. */
static const struct format {
	uint8_t texcoord;
	uint8_t color;
	bool color_is_bytes;
	uint8_t normal;
	uint8_t vertex;
} formats[] = {
	{ 0, 0, false, 0, 2 },	/* V2F */
	{ 0, 0, false, 0, 3 },	/* V3F */
	{ 0, 4, true, 0, 2 },	/* C4UB_V2F */
	{ 0, 4, true, 0, 3 },	/* C4UB_V3F */
	{ 0, 3, false, 0, 3 },	/* C3F_V3F */
	{ 0, 0, false, 3, 3 },	/* N3F_V3F */
	{ 0, 4, false, 3, 3 },	/* C4F_N3F_V3F */
	{ 2, 0, false, 0, 3 },	/* T2F_V3F */
	{ 4, 0, false, 0, 4 },	/* T4F_V4F */
	{ 2, 4, true, 0, 3 },	/* T2F_C4UB_V3F */
	{ 2, 3, false, 0, 3 },	/* T2F_C3F_V3F */
	{ 2, 0, false, 3, 3 },	/* T2F_N3F_V3F */
	{ 2, 4, false, 3, 3 },	/* T2F_C4F_N3F_V3F */
	{ 4, 4, false, 3, 4 },	/* T4F_C4F_N3F_V4F */
};

static void set_array(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
		      GLint size, GLenum type, GLsizei stride, uintptr_t pointer)
{
	vgl_enable_client_state(ctx, GL_VERTEX_ARRAY + id, size);
	if (size)
		vgl_pointer(ctx, head, id, size, type, stride, (const void *)pointer);
}

void vgl_interleaved_arrays(struct vgl_context *ctx, struct vgl_head *head, GLenum format,
			    GLsizei stride, const void *pointer)
{
	uintptr_t base = (uintptr_t)pointer;
	const struct format *sizes;
	int color, normal, vertex;

	if (!vgl_require(ctx, stride >= 0, GL_INVALID_VALUE) ||
	    !vgl_require(ctx, format - GL_V2F < ARRAY_SIZE(formats), GL_INVALID_ENUM))
		return;
	sizes = &formats[format - GL_V2F];
	color = 4 * sizes->texcoord;
	normal = color + (sizes->color_is_bytes ? 4 : 4 * sizes->color);
	vertex = normal + 4 * sizes->normal;
	if (!stride)
		stride = vertex + 4 * sizes->vertex;

	vgl_enable_client_state(ctx, GL_EDGE_FLAG_ARRAY, false);
	vgl_enable_client_state(ctx, GL_INDEX_ARRAY, false);
	set_array(ctx, head, VGL_TEXCOORD, sizes->texcoord, GL_FLOAT, stride, base);
	set_array(ctx, head, VGL_COLOR, sizes->color,
		  sizes->color_is_bytes ? GL_UNSIGNED_BYTE : GL_FLOAT, stride, base + color);
	set_array(ctx, head, VGL_NORMAL, sizes->normal, GL_FLOAT, stride, base + normal);
	set_array(ctx, head, VGL_VERTEX, sizes->vertex, GL_FLOAT, stride, base + vertex);
}
