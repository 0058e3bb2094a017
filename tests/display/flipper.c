// SPDX-License-Identifier: MIT
/*
 * Usage: flipper show|idle|busy|hang
 *
 * "show" flips between pictures that jobs draw, checks the CRC of each, and
 * prints the frame's number, until there is input. Then it stays on its last
 * picture, whose CRC it prints, until the input ends.
 *
 * The others print how many vertical blanks 120 flips take: alone, beside a
 * client that keeps the device busy, and beside one that has hung it.
 */
#include <err.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/fence.h"
#include "lib/machine.h"
#include "selftests/kms.h"

#define FLIPS		120
#define PICTURES	3
#define SCREEN_BYTES	(4UL * WIDTH * HEIGHT)
#define BALLAST		(8 * MIB)

static void show(struct kms *kms, const struct buffer *buffers)
{
	struct pool sources[PICTURES], targets[2];
	uint32_t crcs[PICTURES], frame;
	struct client client;
	int crc = crc_open();

	client_open(&client, 0);
	for (int i = 0; i < 2; i++) {
		struct pool dumb = { .handle = buffers[i].handle };

		targets[i] = pool_import(&client, pool_export(&kms->card, &dumb));
	}
	for (int i = 0; i < PICTURES; i++) {
		sources[i] = pool_new(&client, SCREEN_BYTES, 0);
		crcs[i] = picture_crc(picture_noise((struct picture){
			WIDTH, HEIGHT, WIDTH, (uint32_t *)sources[i].map }, 2 + i));
	}

	for (frame = 0; !frame || !poll(&(struct pollfd){ .events = POLLIN }, 1, 0); frame++) {
		struct drm_vgx_pool_ref ref = { targets[frame % 2].handle, DRM_VGX_ACCESS_WRITE };
		struct drm_vgx_submit args = { .pools = ARRAY_OF(&ref, 1) };

		emit_copy(&client, targets[frame % 2].address, sources[frame % PICTURES].address,
			  SCREEN_BYTES);
		close(must(submit(&client, &args), "submit"));
		must(flip_start(kms, &buffers[frame % 2]), "flip");
		if (crc_read(crc, flip_wait(kms).sequence) != crcs[frame % PICTURES])
			errx(EXIT_FAILURE, "frame %u is wrong", frame);
		printf("%u\n", frame);
	}

	close(crc);
	printf("crc %08x\n", crcs[(frame - 1) % PICTURES]);
	while (getchar() != EOF)
		;
}

/* Two jobs are in flight, so that one is always waiting. */
static pid_t start_busy_client(void)
{
	pid_t child = spawn();
	struct client client;
	struct pool pool;
	int fence = -1;

	if (child) {
		WAIT_UNTIL(counter(0, "pending"));
		return child;
	}

	client_open(&client, 0);
	pool = pool_new(&client, 2 * BALLAST, 0);
	for (;;) {
		int next;

		for (int i = 0; i < 200; i++)
			emit_copy(&client, pool.address, pool.address + BALLAST, BALLAST);
		next = must(submit(&client, NULL), "submit");
		if (fence >= 0)
			must(fence_wait(fence), "the busy client's job");
		fence = next;
	}
}

static void count(struct kms *kms, const struct buffer *buffers, const char *neighbour)
{
	pid_t busy = strcmp(neighbour, "busy") ? 0 : start_busy_client();
	bool hang = !strcmp(neighbour, "hang");
	uint32_t first = 0, last = 0;
	struct client client;

	if (hang) {
		client_open(&client, 0);
		hang_start(&client, 0);
	}
	for (int i = 0; i <= FLIPS; i++) {
		must(flip_start(kms, &buffers[i % 2]), "flip");
		last = flip_wait(kms).sequence;
		first = i ? first : last;
	}
	if ((busy || hang) && !counter(0, "pending"))
		errx(EXIT_FAILURE, "the neighbour has stopped");

	if (hang)
		hang_end(0);
	if (busy) {
		kill(busy, SIGKILL);
		reap(busy);
	}
	printf("%s: %d flips in %u frames\n", neighbour, FLIPS, last - first);
}

int main(int argc, char **argv)
{
	struct buffer buffers[2];
	struct kms kms;

	if (argc != 2)
		errx(EXIT_FAILURE, "usage: flipper show|idle|busy|hang");
	setlinebuf(stdout);
	kms_open(&kms);
	buffers[1] = kms_start(&kms);
	buffers[0] = buffer_new(&kms, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888, 1);

	if (strcmp(argv[1], "show"))
		count(&kms, buffers, argv[1]);
	else
		show(&kms, buffers);
	return EXIT_SUCCESS;
}
