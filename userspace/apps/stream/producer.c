// SPDX-License-Identifier: MIT
/* The producer only writes memory, so it uses libdrm_vgx and no GL. */
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include <libdrm_vgx.h>

#include "stream/stream.h"

static int require(int ret, const char *doing)
{
	if (ret < 0)
		errx(EXIT_FAILURE, "cannot %s: %s", doing, strerror(-ret));
	return ret;
}

static bool share_pool(int channel, uint32_t number, struct vgx_pool *pool)
{
	int dma_buf = require(vgx_pool_export(pool), "export a pool");
	bool sent = channel_send(channel, MESSAGE_POOL, number, dma_buf);

	close(dma_buf);
	return sent;
}

static uint32_t send_frames(int channel, struct wave *const waves[POOLS])
{
	uint32_t taken = 0;

	for (uint32_t frame = 0;; frame++) {
		int fence;

		/* The device may still be fetching this pool's last frame. */
		if (frame >= POOLS) {
			if (!channel_receive(channel, MESSAGE_BUSY, frame - POOLS, &fence))
				return taken;
			fence_wait(fence);
			taken++;
		}
		wave_animate(waves[frame % POOLS], frame);
		/* If this fails, the consumer's last answers are still to be read. */
		channel_send(channel, MESSAGE_READY, frame, -1);
	}
}

/* Each consumer gets new pools: an earlier one may still hold the old. */
uint32_t produce(int channel)
{
	struct vgx_pool *pools[POOLS];
	struct wave *waves[POOLS];
	struct vgx_device *device;
	bool connected = true;
	uint32_t frames;

	require(vgx_device_new(NULL, &device), "open a vgx device");
	for (int i = 0; i < POOLS; i++) {
		require(vgx_pool_new(device, sizeof(struct wave), 0, &pools[i]), "allocate a pool");
		waves[i] = vgx_pool_map(pools[i]);
		if (!waves[i])
			err(EXIT_FAILURE, "cannot map a pool");
		wave_init(waves[i]);
		connected = connected && share_pool(channel, i, pools[i]);
	}

	frames = connected ? send_frames(channel, waves) : 0;

	for (int i = 0; i < POOLS; i++)
		vgx_pool_del(pools[i]);
	vgx_device_del(device);
	return frames;
}
