/* SPDX-License-Identifier: MIT */
/*
 * A producer fills two pools by turns, and a consumer draws them:
 *
 *	producer                        consumer
 *	POOL 0, POOL 1 (dma-bufs)  -->  imports each, and queues a draw from it
 *	READY n                    -->  transfers pool n % 2, keeping the queue
 *	                           <--  BUSY n (a fence)
 *	waits for the fence, then writes frame n + 2 to that pool
 *
 * Only descriptors and frame numbers cross the socket.
 */
#ifndef STREAM_H
#define STREAM_H

#include "common/app.h"
#include "stream/wave.h"

#define POOLS 2

enum message_type {
	MESSAGE_POOL,
	MESSAGE_READY,
	MESSAGE_BUSY,
};

struct stream_options {
	const char *output;
	int width;
	int height;
	uint32_t frames;
	bool verbose;
};

/* channel.c. Sending and receiving return false when the other side has gone. */
int channel_listen(const char *path);
int channel_connect(const char *path);
/* @fd is -1 for none, and stays the caller's. */
bool channel_send(int channel, enum message_type type, uint32_t number, int fd);
/* A message other than the one expected ends the conversation too. @fd may be NULL. */
bool channel_receive(int channel, enum message_type type, uint32_t number, int *fd);
/* Waits for a sync_file, and closes it. -1 is no fence. */
void fence_wait(int fence);

/* producer.c: serves one consumer until it goes, and returns how many frames it took. */
uint32_t produce(int channel);

/* consumer.c: returns false if the producer went before the last frame. */
bool consume(int channel, const struct stream_options *options);

#endif
