// SPDX-License-Identifier: MIT
#include <err.h>
#include <libdrm_vgx.h>
#include <stdio.h>

static void check(int ret, const char *what)
{
	if (ret < 0)
		errx(1, "%s: %s", what, strerror(-ret));
}

int main(void)
{
	static const char text[] = "Hello, pool.";
	struct vgx_pkt_copy copy = { .size = sizeof(text) };
	struct vgx_device *device;
	struct vgx_stream *stream;
	struct vgx_pool *pool;
	const char *result;
	uint64_t source;

	check(vgx_device_new(NULL, &device), "opening the device");
	check(vgx_pool_new(device, sizeof(text), 0, &pool), "making a pool");
	check(vgx_stream_new(device, 0, &stream), "making a stream");
	result = vgx_pool_map(pool);
	if (!result)
		err(1, "mapping the pool");

	/* The data with its padding, and the packet with its header. */
	vgx_stream_reserve(stream, sizeof(text) + 7 + 4 + sizeof(copy));
	memcpy(vgx_stream_data(stream, sizeof(text), &source), text, sizeof(text));
	copy.src = source;
	copy.dst = vgx_pool_address(pool);
	vgx_stream_emit(stream, VGX_OP_COPY, 0, &copy, sizeof(copy));
	check(vgx_stream_finish(stream), "running the job");
	puts(result);

	vgx_stream_del(stream);
	vgx_pool_del(pool);
	vgx_device_del(device);
	return 0;
}
