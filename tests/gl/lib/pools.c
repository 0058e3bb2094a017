// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "memory.h"
#include "pools.h"

PFNGLADDRESSSPACEPROC glAddressSpace;
PFNGLDATAPIPEPROC glDataPipe;
PFNGLDATAPIPEALLOCVGXPROC glDataPipeAllocVGX;
PFNGLDATAPIPELOCKVGXPROC glDataPipeLockVGX;
PFNGLDATAPIPEIMPORTVGXPROC glDataPipeImportVGX;
PFNGLDATAPIPEEXPORTVGXPROC glDataPipeExportVGX;
PFNGLDATAPIPERELEASEVGXPROC glDataPipeReleaseVGX;
PFNGLDATAPIPETRANSFERVGXPROC glDataPipeTransferVGX;

const char *const pool_kind_names[POOL_KIND_COUNT] = { "allocated", "locked", "imported" };

static __attribute__((constructor)) void find_commands(void)
{
	glAddressSpace = (void *)eglGetProcAddress("glAddressSpace");
	glDataPipe = (void *)eglGetProcAddress("glDataPipe");
	glDataPipeAllocVGX = (void *)eglGetProcAddress("glDataPipeAllocVGX");
	glDataPipeLockVGX = (void *)eglGetProcAddress("glDataPipeLockVGX");
	glDataPipeImportVGX = (void *)eglGetProcAddress("glDataPipeImportVGX");
	glDataPipeExportVGX = (void *)eglGetProcAddress("glDataPipeExportVGX");
	glDataPipeReleaseVGX = (void *)eglGetProcAddress("glDataPipeReleaseVGX");
	glDataPipeTransferVGX = (void *)eglGetProcAddress("glDataPipeTransferVGX");
}

int foreign_dma_buf(size_t size)
{
	int memfd = memfd_create("pool", MFD_ALLOW_SEALING);
	int device = open("/dev/udmabuf", O_RDWR);
	struct udmabuf_create create = {
		.memfd = memfd,
		.flags = UDMABUF_FLAGS_CLOEXEC,
		.size = size,
	};
	int dma_buf;

	check(device >= 0, "/dev/udmabuf: %m");
	check(!ftruncate(memfd, (off_t)size) && !fcntl(memfd, F_ADD_SEALS, F_SEAL_SHRINK),
	      "memfd: %m");
	dma_buf = ioctl(device, UDMABUF_CREATE, &create);
	check(dma_buf >= 0, "UDMABUF_CREATE: %m");
	close(device);
	close(memfd);
	return dma_buf;
}

struct pool pool_use(enum pool_kind kind, GLenum space, GLbitfield classes, GLsizeiptr size,
		     GLbitfield flags)
{
	struct pool pool = { .head = glDataPipe(space) };

	if (kind == POOL_ALLOCATED) {
		pool.memory = glDataPipeAllocVGX(pool.head, size, flags);
	} else if (kind == POOL_LOCKED) {
		void *memory = scratch(size);

		pool.memory = glDataPipeLockVGX(pool.head, memory, size, flags);
		check(pool.memory == memory, "locking %p gave %p", memory, pool.memory);
	} else {
		int dma_buf = foreign_dma_buf((size + PAGE_SIZE - 1) / PAGE_SIZE * PAGE_SIZE);

		pool.memory = glDataPipeImportVGX(pool.head, dma_buf, size, flags);
		check(!close(dma_buf), "the import closed the caller's descriptor");
	}
	glAddressSpace(space, classes);
	check_error(GL_NO_ERROR);
	check(pool.memory, "no %s pool", pool_kind_names[kind]);
	return pool;
}

GLint pool_transfer(struct pool pool, GLbitfield flags)
{
	return glDataPipeTransferVGX(pool.head, flags, -1, NULL);
}

void *pool_offset(uintptr_t offset)
{
	return (void *)offset;
}
