/* SPDX-License-Identifier: MIT */
/* The datapipe commands, and pools of each kind. */
#ifndef POOLS_H
#define POOLS_H

#include "harness.h"

#define ALL_CLASSES (GL_GEOMETRY_BIT | GL_IMAGE_BIT)

extern PFNGLADDRESSSPACEPROC glAddressSpace;
extern PFNGLDATAPIPEPROC glDataPipe;
extern PFNGLDATAPIPEALLOCVGXPROC glDataPipeAllocVGX;
extern PFNGLDATAPIPELOCKVGXPROC glDataPipeLockVGX;
extern PFNGLDATAPIPEIMPORTVGXPROC glDataPipeImportVGX;
extern PFNGLDATAPIPEEXPORTVGXPROC glDataPipeExportVGX;
extern PFNGLDATAPIPERELEASEVGXPROC glDataPipeReleaseVGX;
extern PFNGLDATAPIPETRANSFERVGXPROC glDataPipeTransferVGX;

enum pool_kind {
	POOL_ALLOCATED,
	POOL_LOCKED,
	POOL_IMPORTED,		/* from udmabuf */
	POOL_KIND_COUNT
};

extern const char *const pool_kind_names[POOL_KIND_COUNT];

struct pool {
	GLint head;
	void *memory;
};

/* Connects a pool to the head of @space, and makes that space current for @classes. */
struct pool pool_use(enum pool_kind kind, GLenum space, GLbitfield classes, GLsizeiptr size,
		     GLbitfield flags);
/* A transfer with no fences. */
GLint pool_transfer(struct pool pool, GLbitfield flags);
/* An offset, as a pointer argument. */
void *pool_offset(uintptr_t offset);

/* A dma-buf of zeros that vgx did not export. @size is whole pages. */
int foreign_dma_buf(size_t size);

#endif
