// SPDX-License-Identifier: MIT
/*
 * The library's own X connection. The program does not know of it, so it may
 * fork, or close every descriptor, while the connection is open.
 */
#include <sys/stat.h>
#include <unistd.h>

#include "egl/egl.h"

static ino_t socket_of(Display *x11)
{
	struct stat status;

	return fstat(ConnectionNumber(x11), &status) || !S_ISSOCK(status.st_mode) ? 0 :
										    status.st_ino;
}

/* XCloseDisplay would write to the socket, so the memory is left. */
static void drop_if_not_ours(struct egl_connection *connection)
{
	if (!connection->x11)
		return;
	if (socket_of(connection->x11) != connection->socket) {
		connection->x11 = NULL;
	} else if (connection->generation != vgl_generation()) {
		close(ConnectionNumber(connection->x11));
		connection->x11 = NULL;
	}
}

Display *egl_connection_get(struct egl_connection *connection)
{
	drop_if_not_ours(connection);
	if (!connection->x11) {
		connection->generation = vgl_generation();
		connection->x11 = XOpenDisplay(NULL);
		connection->socket = connection->x11 ? socket_of(connection->x11) : 0;
	}
	return connection->x11;
}

void egl_connection_close(struct egl_connection *connection)
{
	drop_if_not_ours(connection);
	if (connection->x11)
		XCloseDisplay(connection->x11);
	connection->x11 = NULL;
}
