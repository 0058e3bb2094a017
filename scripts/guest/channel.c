// SPDX-License-Identifier: MIT
/* Frames to and from the launcher. */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/reboot.h>
#include <unistd.h>

#include "init.h"

#define PORT		"/dev/vport0p1"
#define PORT_DRIVER	"/sys/bus/virtio/drivers/virtio_console/"
#define PORT_DEVICE	"virtio0"
#define RETRY_US	10000
#define HANGUP_RETRIES	500
#define OPEN_RETRIES	6000

static int port = -1;

int channel_open(void)
{
	/* The driver adds its ports from a work queue. */
	for (int i = 0; i < OPEN_RETRIES; i++) {
		port = open(PORT, O_RDWR | O_CLOEXEC);
		if (port >= 0)
			return port;
		usleep(RETRY_US);
	}
	fail("cannot open %s", PORT);
}

static void tell_driver(const char *file)
{
	int fd = open(file, O_WRONLY | O_CLOEXEC);

	if (fd < 0 || write(fd, PORT_DEVICE, strlen(PORT_DEVICE)) < 0)
		reboot(RB_POWER_OFF);
	close(fd);
}

/*
 * The port hangs up during a suspend, and in Linux 7.3 it does not come back until its
 * driver is bound again.  The descriptor keeps its number.
 */
static void wait_for_host(void)
{
	struct pollfd poller = { .fd = port };

	for (int i = 0; i < HANGUP_RETRIES; i++) {
		if (poll(&poller, 1, 0) <= 0 || !(poller.revents & POLLHUP))
			return;
		usleep(RETRY_US);
	}

	tell_driver(PORT_DRIVER "unbind");
	tell_driver(PORT_DRIVER "bind");
	dup3(channel_open(), poller.fd, O_CLOEXEC);
	close(port);
	port = poller.fd;
}

void channel_send(enum frame_type type, const void *payload, size_t size)
{
	static struct frame frame;

	frame.header = (struct frame_header){ type, size };
	if (size)
		memcpy(frame.payload, payload, size);
	wait_for_host();
	while (write(port, &frame, sizeof(frame.header) + size) < 0)
		usleep(RETRY_US);
}

/* A read returns 0 while the port reconnects, as it does after a suspend. */
static bool read_exactly(void *buffer, size_t size, bool must)
{
	for (size_t done = 0; done < size;) {
		ssize_t got = read(port, (char *)buffer + done, size - done);

		if (got > 0) {
			done += got;
			continue;
		}
		usleep(RETRY_US);
		if (!done && !must)
			return false;
	}
	return true;
}

bool channel_receive(struct frame *frame)
{
	struct pollfd poller = { .fd = port, .events = POLLIN };

	/* A hang-up that woke the caller may be over, and a read would then block. */
	if (poll(&poller, 1, RETRY_US / 1000) <= 0)
		return false;
	if (!read_exactly(&frame->header, sizeof(frame->header), false))
		return false;
	if (frame->header.size > FRAME_MAX)
		reboot(RB_POWER_OFF);
	return read_exactly(frame->payload, frame->header.size, true);
}

/* The launcher ends QEMU at the last frame: after a suspend, q35 cannot power off. */
void channel_finish(enum frame_type type, const void *payload, size_t size)
{
	if (port < 0)
		reboot(RB_POWER_OFF);
	channel_send(type, payload, size);
	for (;;)
		pause();
}

/* Give up, with errno as the cause. */
void fail(const char *format, ...)
{
	const char *cause = strerror(errno);
	char what[1024], message[1280];
	va_list args;

	va_start(args, format);
	vsnprintf(what, sizeof(what), format, args);
	va_end(args);
	snprintf(message, sizeof(message), "%s: %s", what, cause);
	fprintf(stderr, "vgx-run: %s\n", message);
	if (getpid() != 1)
		_exit(EXIT_LAUNCHER_FAILED);
	channel_finish(FRAME_FAILED, message, strlen(message));
}
