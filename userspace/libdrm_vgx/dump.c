// SPDX-License-Identifier: MIT
/* Writes submitted jobs to a file for vgx-decode. */
#include <endian.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/uio.h>
#include <unistd.h>

#include "dump.h"
#include "private.h"

int vgx_dump_open(void)
{
	const char *path = secure_getenv("VGX_DUMP");
	int fd;

	if (!path || !*path)
		return -1;
	fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
	if (fd < 0)
		fprintf(stderr, "libdrm_vgx: VGX_DUMP: %s: %s\n", path, strerror(errno));
	return fd;
}

static void append(int fd, struct vgx_dump_record record, const void *words, uint32_t size)
{
	static atomic_flag warned = ATOMIC_FLAG_INIT;
	struct iovec parts[] = {
		{ &record, sizeof(record) },
		{ (void *)words, size },
	};
	ssize_t written;

	record.magic = htole32(VGX_DUMP_MAGIC);
	record.record_size = htole32(sizeof(record));
	record.stream_size = htole32(size);
	record.pid = htole32((uint32_t)getpid());

	/* One write, so that threads and processes can share the file. */
	written = writev(fd, parts, 2);
	if (written != (ssize_t)(sizeof(record) + size) && !atomic_flag_test_and_set(&warned))
		fprintf(stderr, "libdrm_vgx: VGX_DUMP: %s\n",
			written < 0 ? strerror(errno) : "short write");
}

void vgx_dump_job(int fd, const struct drm_vgx_submit *submit, uint64_t point, const void *packets)
{
	append(fd, (struct vgx_dump_record) {
		.ctx_id = htole32(submit->ctx_id),
		.point = htole64(point),
		.address = htole64(submit->stream),
	}, packets, submit->stream_size);
}

void vgx_device_dump_program(const struct vgx_device *device, uint64_t address,
			     const struct vgx_program *program)
{
	if (device->dump_fd >= 0)
		append(device->dump_fd, (struct vgx_dump_record) {
			.kind = htole32(VGX_DUMP_PROGRAM),
			.address = htole64(address),
		}, program, (uint32_t)vgx_program_size(program));
}
