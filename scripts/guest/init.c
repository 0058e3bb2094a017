// SPDX-License-Identifier: MIT
/* Runs the command and relays its streams and its status to the launcher. */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init.h"

enum {
	POLL_STDIN, POLL_STDOUT, POLL_STDERR, POLL_PORT, POLL_CHILDREN, POLL_DEVICES, POLL_DISPLAY,
	POLL_COUNT
};

static struct command command;

/* The one frame of input in flight, and how much of it the command has. */
static struct frame input;
static size_t input_done;

static void close_stream(int stream)
{
	if (command.fds[stream] >= 0)
		close(command.fds[stream]);
	command.fds[stream] = -1;
}

/* Returns false when @fd has nothing more for now; errno is 0 at its end. */
static bool forward(int fd, enum frame_type type)
{
	char buffer[FRAME_MAX];
	ssize_t size;

	errno = 0;
	size = read(fd, buffer, sizeof(buffer));
	if (size > 0)
		channel_send(type, buffer, size);
	return size > 0;
}

static bool forward_output(int stream)
{
	if (forward(command.fds[stream], stream == STDOUT_FILENO ? FRAME_STDOUT : FRAME_STDERR))
		return true;
	if (errno != EAGAIN)
		close_stream(stream);
	return false;
}

static void feed_input(void)
{
	ssize_t size = write(command.fds[STDIN_FILENO], input.payload + input_done,
			     input.header.size - input_done);

	if (size < 0) {
		if (errno != EAGAIN)
			close_stream(STDIN_FILENO);
		return;
	}
	input_done += size;
	if (input_done == input.header.size)
		channel_send(FRAME_STDIN_TAKEN, NULL, 0);
}

static void obey_launcher(void)
{
	static struct frame frame;

	if (!channel_receive(&frame))
		return;
	switch (frame.header.type) {
	case FRAME_STDIN:
		input = frame;
		input_done = 0;
		if (!frame.header.size)
			close_stream(STDIN_FILENO);
		break;
	case FRAME_CLOSE:
		close_stream(frame.payload[0] == STDOUT_FILENO ? STDOUT_FILENO : STDERR_FILENO);
		break;
	case FRAME_SIGNAL:
		kill(-command.pid, frame.payload[0]);
		break;
	case FRAME_RESIZE:
		ioctl(command.fds[STDIN_FILENO], TIOCSWINSZ, frame.payload);
		break;
	default:
		break;
	}
}

/* Returns the command's status as a shell would, or -1 while it runs. */
static int reap(int children)
{
	struct signalfd_siginfo info;
	int status;
	pid_t pid;

	if (read(children, &info, sizeof(info)) < 0)
		return -1;
	while ((pid = waitpid(-1, &status, WNOHANG)) > 0)
		if (pid == command.pid)
			return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
	return -1;
}

static int relay(int port, int children, int devices, int display)
{
	int status = -1;

	while (status < 0) {
		bool feeding = input_done < input.header.size;
		struct pollfd fds[POLL_COUNT] = {
			[POLL_STDIN] = { feeding ? command.fds[STDIN_FILENO] : -1, POLLOUT, 0 },
			[POLL_STDOUT] = { command.fds[STDOUT_FILENO], POLLIN, 0 },
			[POLL_STDERR] = { command.fds[STDERR_FILENO], POLLIN, 0 },
			[POLL_PORT] = { port, POLLIN, 0 },
			[POLL_CHILDREN] = { children, POLLIN, 0 },
			[POLL_DEVICES] = { devices, POLLIN, 0 },
			[POLL_DISPLAY] = { display, POLLIN, 0 },
		};
		char event;

		poll(fds, POLL_COUNT, -1);
		if (fds[POLL_STDIN].revents)
			feed_input();
		if (fds[POLL_STDOUT].revents)
			forward_output(STDOUT_FILENO);
		if (fds[POLL_STDERR].revents)
			forward_output(STDERR_FILENO);
		if (fds[POLL_PORT].revents)
			obey_launcher();
		if (fds[POLL_DEVICES].revents && read(devices, &event, 1))
			system_open_up_devices();
		if (fds[POLL_CHILDREN].revents)
			status = reap(children);
		if (status < 0 && fds[POLL_DISPLAY].revents && display_is_due(display))
			status = 0;
	}
	return status;
}

/* Ending every process runs the driver's close paths while the log is watched. */
static void clean_up(void)
{
	const char *path = setting("return");
	int fd;

	kill(-1, SIGKILL);
	while (wait(NULL) > 0)
		;
	for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO; stream++)
		while (forward_output(stream))
			;
	fd = path ? open(path, O_RDONLY) : -1;
	while (forward(fd, FRAME_FILE))
		;
	sync();
}

int main(void)
{
	int port, children, devices, display;
	unsigned char status;
	sigset_t signals;

	if (getpid() != 1)
		return EXIT_LAUNCHER_FAILED;

	system_mount_devices();
	port = channel_open();
	settings_load();
	system_set_up();
	devices = system_watch_devices();
	display = display_watch();

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	children = signalfd(-1, &signals, 0);
	if (children < 0)
		fail("cannot watch for the command's end");

	command_start(&command);
	channel_send(FRAME_STARTED, NULL, 0);
	status = relay(port, children, devices, display);
	display_dump();
	clean_up();
	channel_finish(FRAME_EXIT, &status, sizeof(status));
}
