/* SPDX-License-Identifier: MIT */
/* The functions that commands.tbl names, in its order. */
#ifndef VGL_COMMANDS_H
#define VGL_COMMANDS_H

#include "context.h"

static inline uint32_t vgl_format(uint32_t type, uint32_t size, uint32_t flags)
{
	return VGX_FORMAT(type, size) | (type < VGX_TYPE_FLOAT ? flags : 0);
}

static inline uint32_t vgl_format_bytes(uint32_t format)
{
	return VGX_FORMAT_SIZE(format) * vgx_type_size(VGX_FORMAT_TYPE(format));
}

GLenum vgl_get_error(struct vgl_context *ctx);
void vgl_begin(struct vgl_context *ctx, GLenum mode);
void vgl_end(struct vgl_context *ctx);
/* The slow paths of the immediate-mode commands. @arg is a VGX_VALUE(). */
void vgl_value(uint32_t arg, const void *components);
void vgl_vector_value(uint32_t arg, const void *pointer);

void vgl_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id, GLint size,
		 GLenum type, GLsizei stride, const void *pointer);
void vgl_interleaved_arrays(struct vgl_context *ctx, struct vgl_head *head, GLenum format,
			    GLsizei stride, const void *pointer);
void vgl_enable_client_state(struct vgl_context *ctx, GLenum array, bool enable);
void vgl_array_element(struct vgl_context *ctx, struct vgl_head *head, GLint i);
void vgl_draw_arrays(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLint first,
		     GLsizei count);
void vgl_draw_elements(struct vgl_context *ctx, struct vgl_head *head, GLenum mode, GLuint start,
		       GLuint end, GLsizei count, GLenum type, const void *pointer);
void vgl_get_pointer(struct vgl_context *ctx, struct vgl_head *head, GLenum pname, void **params);

void vgl_rect(struct vgl_context *ctx, struct vgl_head *head, struct vgl_values first,
	      struct vgl_values second);
void vgl_depth_range(struct vgl_context *ctx, double near, double far);
void vgl_viewport(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height);
void vgl_matrix_mode(struct vgl_context *ctx, GLenum mode);
void vgl_whole_matrix(struct vgl_context *ctx, struct vgl_head *head, enum vgx_matrix_op op,
		      struct vgl_values matrix);
void vgl_load_identity(struct vgl_context *ctx);
void vgl_matrix(struct vgl_context *ctx, enum vgx_matrix_op op, struct vgl_values operands);
void vgl_projection(struct vgl_context *ctx, enum vgx_matrix_op op, struct vgl_values operands);
void vgl_push_matrix(struct vgl_context *ctx);
void vgl_pop_matrix(struct vgl_context *ctx);
/* Sets four floats of the record to a value in eye coordinates. */
void vgl_set_eye(struct vgl_context *ctx, size_t offset, enum vgx_eye_kind kind,
		 struct vgl_values values);
void vgl_tex_gen(struct vgl_context *ctx, GLenum coord, GLenum pname, struct vgl_values values);
void vgl_get_tex_gen(struct vgl_context *ctx, GLenum coord, GLenum pname, struct vgl_result result);
void vgl_clip_plane(struct vgl_context *ctx, GLenum plane, struct vgl_values equation);
void vgl_get_clip_plane(struct vgl_context *ctx, GLenum plane, struct vgl_result result);
void vgl_raster_pos(struct vgl_context *ctx, struct vgl_head *head, uint32_t size,
		    struct vgl_values values);

void vgl_front_face(struct vgl_context *ctx, GLenum mode);
void vgl_material(struct vgl_context *ctx, GLenum face, GLenum pname, struct vgl_values values);
void vgl_get_material(struct vgl_context *ctx, GLenum face, GLenum pname, struct vgl_result result);
void vgl_light(struct vgl_context *ctx, GLenum light, GLenum pname, struct vgl_values values);
void vgl_get_light(struct vgl_context *ctx, GLenum light, GLenum pname, struct vgl_result result);
void vgl_light_model(struct vgl_context *ctx, GLenum pname, struct vgl_values values);
void vgl_color_material(struct vgl_context *ctx, GLenum face, GLenum mode);
void vgl_shade_model(struct vgl_context *ctx, GLenum mode);

void vgl_point_size(struct vgl_context *ctx, float size);
void vgl_line_width(struct vgl_context *ctx, float width);
void vgl_line_stipple(struct vgl_context *ctx, GLint factor, GLushort pattern);
void vgl_cull_face(struct vgl_context *ctx, GLenum mode);
void vgl_polygon_stipple(struct vgl_context *ctx, const GLubyte *mask);
void vgl_get_polygon_stipple(struct vgl_context *ctx, GLubyte *mask);
void vgl_polygon_mode(struct vgl_context *ctx, GLenum face, GLenum mode);
void vgl_polygon_offset(struct vgl_context *ctx, float factor, float units);

void vgl_pixel_store(struct vgl_context *ctx, GLenum pname, struct vgl_values value);
void vgl_pixel_transfer(struct vgl_context *ctx, GLenum pname, struct vgl_values value);
void vgl_pixel_map(struct vgl_context *ctx, struct vgl_head *head, GLenum map, GLsizei size,
		   struct vgl_values values);
void vgl_get_pixel_map(struct vgl_context *ctx, GLenum map, struct vgl_result result);
void vgl_pixel_zoom(struct vgl_context *ctx, float x, float y);
void vgl_draw_pixels(struct vgl_context *ctx, struct vgl_head *head, GLsizei width, GLsizei height,
		     GLenum format, GLenum type, const void *pixels);
void vgl_bitmap(struct vgl_context *ctx, struct vgl_head *head, GLsizei width, GLsizei height,
		struct vgl_values origin_and_move, const GLubyte *bitmap);
void vgl_read_buffer(struct vgl_context *ctx, GLenum buffer);
void vgl_read_pixels(struct vgl_context *ctx, struct vgl_head *head, GLint x, GLint y,
		     GLsizei width, GLsizei height, GLenum format, GLenum type, void *pixels);
void vgl_copy_pixels(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
		     GLenum type);

void vgl_tex_image(struct vgl_context *ctx, struct vgl_head *head, uint32_t dimensions,
		   GLenum target, GLint level, GLint internal_format, GLsizei width,
		   GLsizei height, GLint border, GLenum format, GLenum type, const void *pixels);
void vgl_tex_sub_image(struct vgl_context *ctx, struct vgl_head *head, uint32_t dimensions,
		       GLenum target, GLint level, GLint x, GLint y, GLsizei width, GLsizei height,
		       GLenum format, GLenum type, const void *pixels);
void vgl_copy_tex_image(struct vgl_context *ctx, uint32_t dimensions, GLenum target, GLint level,
			GLenum internal_format, GLint x, GLint y, GLsizei width, GLsizei height,
			GLint border);
void vgl_copy_tex_sub_image(struct vgl_context *ctx, uint32_t dimensions, GLenum target,
			    GLint level, GLint xoffset, GLint yoffset, GLint x, GLint y,
			    GLsizei width, GLsizei height);
void vgl_get_tex_image(struct vgl_context *ctx, struct vgl_head *head, GLenum target, GLint level,
		       GLenum format, GLenum type, void *pixels);
void vgl_tex_parameter(struct vgl_context *ctx, GLenum target, GLenum pname,
		       struct vgl_values values);
void vgl_get_tex_parameter(struct vgl_context *ctx, GLenum target, GLenum pname,
			   struct vgl_result result);
void vgl_get_tex_level_parameter(struct vgl_context *ctx, GLenum target, GLint level, GLenum pname,
				 struct vgl_result result);
void vgl_bind_texture(struct vgl_context *ctx, GLenum target, GLuint name);
void vgl_gen_textures(struct vgl_context *ctx, GLsizei n, GLuint *names);
void vgl_delete_textures(struct vgl_context *ctx, GLsizei n, const GLuint *names);
GLboolean vgl_is_texture(struct vgl_context *ctx, GLuint name);
GLboolean vgl_are_textures_resident(struct vgl_context *ctx, GLsizei n, const GLuint *names,
				    const GLboolean *residences);
void vgl_prioritize_textures(struct vgl_context *ctx, GLsizei n, const GLuint *names,
			     const float *priorities);
void vgl_tex_env(struct vgl_context *ctx, GLenum target, GLenum pname, struct vgl_values values);
void vgl_get_tex_env(struct vgl_context *ctx, GLenum target, GLenum pname,
		     struct vgl_result result);
void vgl_fog(struct vgl_context *ctx, GLenum pname, struct vgl_values values);

void vgl_scissor(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height);
void vgl_alpha_func(struct vgl_context *ctx, GLenum func, float ref);
void vgl_stencil_func(struct vgl_context *ctx, GLenum func, GLint ref, GLuint mask);
void vgl_stencil_op(struct vgl_context *ctx, GLenum fail, GLenum depth_fail, GLenum depth_pass);
void vgl_depth_func(struct vgl_context *ctx, GLenum func);
void vgl_blend_func(struct vgl_context *ctx, GLenum src, GLenum dst);
void vgl_logic_op(struct vgl_context *ctx, GLenum op);
void vgl_draw_buffer(struct vgl_context *ctx, GLenum buffer);
void vgl_index_mask(struct vgl_context *ctx, GLuint mask);
void vgl_color_mask(struct vgl_context *ctx, bool red, bool green, bool blue, bool alpha);
void vgl_depth_mask(struct vgl_context *ctx, bool flag);
void vgl_stencil_mask(struct vgl_context *ctx, GLuint mask);
void vgl_clear(struct vgl_context *ctx, GLbitfield mask);
void vgl_clear_color(struct vgl_context *ctx, struct vgl_values color);
void vgl_clear_index(struct vgl_context *ctx, float index);
void vgl_clear_depth(struct vgl_context *ctx, double depth);
void vgl_clear_stencil(struct vgl_context *ctx, GLint stencil);
void vgl_clear_accum(struct vgl_context *ctx, struct vgl_values color);
void vgl_accum(struct vgl_context *ctx, GLenum op, float value);

void vgl_map1(struct vgl_context *ctx, GLenum target, double u1, double u2, GLint stride,
	      GLint order, struct vgl_values points);
void vgl_map2(struct vgl_context *ctx, GLenum target, double u1, double u2, GLint ustride,
	      GLint uorder, double v1, double v2, GLint vstride, GLint vorder,
	      struct vgl_values points);
void vgl_get_map(struct vgl_context *ctx, GLenum target, GLenum query, struct vgl_result result);
void vgl_map_grid1(struct vgl_context *ctx, GLint un, double u1, double u2);
void vgl_map_grid2(struct vgl_context *ctx, GLint un, double u1, double u2, GLint vn, double v1,
		   double v2);
void vgl_eval_mesh(struct vgl_context *ctx, uint32_t dimensions, GLenum mode, GLint i1, GLint i2,
		   GLint j1, GLint j2);
void vgl_eval_point(struct vgl_context *ctx, uint32_t dimensions, GLint i, GLint j);

void vgl_init_names(struct vgl_context *ctx);
void vgl_pop_name(struct vgl_context *ctx);
void vgl_push_name(struct vgl_context *ctx, GLuint name);
void vgl_load_name(struct vgl_context *ctx, GLuint name);
GLint vgl_render_mode(struct vgl_context *ctx, GLenum mode);
void vgl_select_buffer(struct vgl_context *ctx, GLsizei size, void *buffer);
void vgl_feedback_buffer(struct vgl_context *ctx, GLsizei size, GLenum type, void *buffer);
void vgl_pass_through(struct vgl_context *ctx, float token);

void vgl_new_list(struct vgl_context *ctx, GLuint name, GLenum mode);
void vgl_end_list(struct vgl_context *ctx);
/* Drops the open list, if there is one. */
void vgl_abandon_list(struct vgl_context *ctx);
void vgl_call_list(struct vgl_context *ctx, GLuint name);
void vgl_call_lists(struct vgl_context *ctx, GLsizei n, GLenum type, const void *lists);
void vgl_list_base(struct vgl_context *ctx, GLuint base);
GLuint vgl_gen_lists(struct vgl_context *ctx, GLsizei range);
GLboolean vgl_is_list(struct vgl_context *ctx, GLuint name);
void vgl_delete_lists(struct vgl_context *ctx, GLuint first, GLsizei range);
void vgl_flush(struct vgl_context *ctx);
void vgl_finish(struct vgl_context *ctx);
void vgl_hint(struct vgl_context *ctx, GLenum target, GLenum mode);

void vgl_enable(struct vgl_context *ctx, GLenum cap, bool enable);
GLboolean vgl_is_enabled(struct vgl_context *ctx, GLenum cap);
const void *vgl_variable_value(struct vgl_context *ctx, const struct vgl_variable *variable);
void vgl_get(struct vgl_context *ctx, GLenum pname, struct vgl_result result);
const GLubyte *vgl_get_string(struct vgl_context *ctx, GLenum name);
void vgl_push_attrib(struct vgl_context *ctx, GLbitfield mask);
void vgl_pop_attrib(struct vgl_context *ctx);
void vgl_push_client_attrib(struct vgl_context *ctx, GLbitfield mask);
void vgl_pop_client_attrib(struct vgl_context *ctx);

void vgl_static_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
			GLint size, GLenum type, GLsizei stride, GLsizei count,
			const void *pointer);
void vgl_parallel_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
			  GLint size, GLenum type, const void **pointers);
void vgl_lock_arrays(struct vgl_context *ctx, GLint first, GLsizei count);
void vgl_unlock_arrays(struct vgl_context *ctx);

void vgl_address_space(struct vgl_context *ctx, GLenum space, GLbitfield mask);
GLint vgl_data_pipe(struct vgl_context *ctx, GLenum space);
void *vgl_data_pipe_alloc(struct vgl_context *ctx, GLint handle, GLsizeiptr size, GLbitfield flags);
void *vgl_data_pipe_lock(struct vgl_context *ctx, GLint handle, void *memory, GLsizeiptr size,
			 GLbitfield flags);
void *vgl_data_pipe_import(struct vgl_context *ctx, GLint handle, GLint dma_buf, GLsizeiptr size,
			   GLbitfield flags);
GLint vgl_data_pipe_export(struct vgl_context *ctx, GLint handle);
void vgl_data_pipe_release(struct vgl_context *ctx, GLint handle);
GLint vgl_data_pipe_transfer(struct vgl_context *ctx, GLint handle, GLbitfield flags,
			     GLint in_fence, GLint *out_fence);
GLuint64 vgl_get_counter(struct vgl_context *ctx, GLenum counter);

#endif
