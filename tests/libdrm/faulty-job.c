// SPDX-License-Identifier: MIT
/* Submits a job whose second packet faults, for the sake of its dumps. */
#include <errno.h>

#include "libdrm_vgx.h"

int main(void)
{
	const struct vgx_pkt_copy copy = { .dst = 0x1000, .src = 0x2000, .size = 12 };
	struct vgx_device *device;
	struct vgx_stream *stream;

	if (vgx_device_new(NULL, &device) || vgx_stream_new(device, 0, &stream))
		return 1;
	*vgx_stream_packet(stream, VGX_OP_NOP, 0, 1) = 0xabcd;
	vgx_stream_emit(stream, VGX_OP_COPY, 0, &copy, sizeof(copy));
	return vgx_stream_finish(stream) != -ECANCELED;
}
