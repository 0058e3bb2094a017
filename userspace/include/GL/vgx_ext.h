/* SPDX-License-Identifier: MIT */
/*
 * The OpenGL extensions of vgx that <GL/glext.h> lacks. libGL does not export
 * their commands: get them with eglGetProcAddress or glXGetProcAddress.
 * No token was ever allocated, so these lie in Khronos's experimental range.
 */
#ifndef VGX_EXT_H
#define VGX_EXT_H

#include <GL/gl.h>
#include <GL/glext.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GL_SGIX_datapipe 1

#define GL_GEOMETRY_BIT				0x1
#define GL_IMAGE_BIT				0x2
#define GL_ADDRESS_SPACE			0x6D00
#define GL_ADDRESS_CLASSES			0x6D01
#define GL_DATAPIPE_MAX				0x6D02
#define GL_MEMORY				0x6D03
#define GL_DATAPIPE_0				0x6D10
#define GL_DATAPIPE_1				0x6D11
#define GL_DATAPIPE_2				0x6D12
#define GL_DATAPIPE_3				0x6D13

typedef void (*PFNGLADDRESSSPACEPROC)(GLenum space, GLbitfield mask);
typedef GLint (*PFNGLDATAPIPEPROC)(GLenum space);

#define GL_VGX_datapipe_pool 1

#define GL_DATAPIPE_DIRECT_BIT_VGX		0x1
#define GL_DATAPIPE_READ_ONLY_BIT_VGX		0x2
#define GL_DATAPIPE_KEEP_BIT_VGX		0x4

typedef void *(*PFNGLDATAPIPEALLOCVGXPROC)(GLint head, GLsizeiptr size, GLbitfield flags);
typedef void *(*PFNGLDATAPIPELOCKVGXPROC)(GLint head, void *memory, GLsizeiptr size,
					  GLbitfield flags);
typedef void *(*PFNGLDATAPIPEIMPORTVGXPROC)(GLint head, GLint dma_buf, GLsizeiptr size,
					    GLbitfield flags);
typedef GLint (*PFNGLDATAPIPEEXPORTVGXPROC)(GLint head);
typedef void (*PFNGLDATAPIPERELEASEVGXPROC)(GLint head);
typedef GLint (*PFNGLDATAPIPETRANSFERVGXPROC)(GLint head, GLbitfield flags, GLint in_fence,
					      GLint *out_fence);

/* Running totals of the current context. A query finishes its work first. */
#define GL_VGX_counters 1

/* Counted by the library. */
#define GL_COPIED_BYTES_VGX			0x6D20	/* array, index and pixel data */
#define GL_IN_PLACE_BYTES_VGX			0x6D21	/* client memory lent to the device */
/* Counted by the device. */
#define GL_JOBS_VGX				0x6D28
#define GL_BUSY_NANOSECONDS_VGX			0x6D29
#define GL_FETCHED_VERTICES_VGX			0x6D2A
#define GL_SIMD_VERTICES_VGX			0x6D2B
#define GL_FETCHED_BYTES_VGX			0x6D2C
#define GL_PRIMITIVES_VGX			0x6D2D

typedef GLuint64 (*PFNGLGETCOUNTERVGXPROC)(GLenum counter);

#ifdef __cplusplus
}
#endif

#endif
