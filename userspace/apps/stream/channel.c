// SPDX-License-Identifier: MIT
/* Messages that carry a descriptor over a Unix socket. */
#include <err.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "stream/stream.h"

#define PATIENCE_MS	5000
#define RETRY_MS	50

struct message {
	uint32_t type;
	uint32_t number;
};

union control {
	struct cmsghdr header;
	char space[CMSG_SPACE(sizeof(int))];
};

static int open_socket(const char *path, struct sockaddr_un *address)
{
	int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);

	if (fd < 0)
		err(EXIT_FAILURE, "cannot make a socket");
	if (strlen(path) >= sizeof(address->sun_path))
		errx(EXIT_FAILURE, "%s: a socket's name has at most %zu bytes", path,
		     sizeof(address->sun_path) - 1);

	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	memcpy(address->sun_path, path, strlen(path));
	return fd;
}

/* A producer that was killed leaves a socket that nobody listens on. */
static void remove_stale_socket(const char *path)
{
	struct sockaddr_un address;
	int fd = open_socket(path, &address);
	struct stat status;

	if (!lstat(path, &status) && S_ISSOCK(status.st_mode) &&
	    connect(fd, (struct sockaddr *)&address, sizeof(address)) && errno == ECONNREFUSED)
		unlink(path);
	close(fd);
}

int channel_listen(const char *path)
{
	struct sockaddr_un address;
	int fd = open_socket(path, &address);

	remove_stale_socket(path);
	if (bind(fd, (struct sockaddr *)&address, sizeof(address)) || listen(fd, SOMAXCONN))
		err(EXIT_FAILURE, "cannot listen on %s", path);
	return fd;
}

int channel_connect(const char *path)
{
	struct sockaddr_un address;
	int fd = open_socket(path, &address);

	/* The producer may have been started at the same moment. */
	for (int waited = 0; connect(fd, (struct sockaddr *)&address, sizeof(address));
	     waited += RETRY_MS) {
		if ((errno != ENOENT && errno != ECONNREFUSED) || waited >= PATIENCE_MS)
			err(EXIT_FAILURE, "no producer at %s", path);
		poll(NULL, 0, RETRY_MS);
	}
	return fd;
}

bool channel_send(int channel, enum message_type type, uint32_t number, int fd)
{
	struct message message = { type, number };
	struct iovec data = { &message, sizeof(message) };
	struct msghdr header = { .msg_iov = &data, .msg_iovlen = 1 };
	union control control = { .space = { } };

	if (fd >= 0) {
		control.header.cmsg_level = SOL_SOCKET;
		control.header.cmsg_type = SCM_RIGHTS;
		control.header.cmsg_len = CMSG_LEN(sizeof(fd));
		memcpy(CMSG_DATA(&control.header), &fd, sizeof(fd));
		header.msg_control = &control;
		header.msg_controllen = sizeof(control);
	}
	return TEMP_FAILURE_RETRY(sendmsg(channel, &header, MSG_NOSIGNAL)) == sizeof(message);
}

bool channel_receive(int channel, enum message_type type, uint32_t number, int *fd)
{
	struct message message;
	struct iovec data = { &message, sizeof(message) };
	union control control;
	struct msghdr header = {
		.msg_iov = &data,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = CMSG_LEN(sizeof(int)),
	};
	int received = -1;
	ssize_t size;
	bool expected;

	/* A peer that dies with unread input resets the socket. What it sent is still there. */
	do
		size = recvmsg(channel, &header, MSG_CMSG_CLOEXEC);
	while (size < 0 && (errno == EINTR || errno == ECONNRESET));
	if (size <= 0)
		return false;

	if (CMSG_FIRSTHDR(&header) && control.header.cmsg_type == SCM_RIGHTS)
		memcpy(&received, CMSG_DATA(&control.header), sizeof(received));

	expected = size == sizeof(message) && message.type == type && message.number == number &&
		   (received >= 0) == !!fd;
	if (!expected) {
		warnx("the other side sent an unexpected message");
		if (received >= 0)
			close(received);
	} else if (fd) {
		*fd = received;
	}
	return expected;
}

void fence_wait(int fence)
{
	struct pollfd signalled = { .fd = fence, .events = POLLIN };

	if (fence < 0)
		return;
	if (TEMP_FAILURE_RETRY(poll(&signalled, 1, -1)) < 0)
		err(EXIT_FAILURE, "cannot wait for a fence");
	close(fence);
}
