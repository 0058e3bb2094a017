// SPDX-License-Identifier: MIT
/*
 * vgx-x11-session [-o PNG] [-a SECONDS] -s SERVER-ARGUMENT... -- COMMAND...
 *
 * Starts an X server, runs COMMAND on it and exits with its status.  In place
 * of a window manager, it gives the keyboard to the newest window.  With -o it
 * saves the screen when COMMAND ends, or with -a that long after COMMAND's
 * first window appears, which ends the session.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init.h"
#include "screenshot.h"

#define DISPLAY_NAME	":0"
#define SERVER_LOG	"/run/vgx/home/x11.log"
#define SERVER_ARGS_MAX	32

struct session {
	Display *display;
	Window backdrop;
	const char *screenshot;
	double delay;
	pid_t command;
	int signals;
	bool seen_window;
};

static pid_t fork_unblocked(void)
{
	pid_t pid = fork();
	sigset_t none;

	if (pid < 0)
		err(EXIT_LAUNCHER_FAILED, "fork");
	sigemptyset(&none);
	if (!pid)
		sigprocmask(SIG_SETMASK, &none, NULL);
	return pid;
}

static _Noreturn void execute(char **argv)
{
	execvp(argv[0], argv);
	err(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_EXECUTE, "%s", argv[0]);
}

static _Noreturn void server_failed(void)
{
	FILE *log = fopen(SERVER_LOG, "r");
	char line[256];

	while (log && fgets(line, sizeof(line), log))
		fputs(line, stderr);
	errx(EXIT_LAUNCHER_FAILED, "the X server failed");
}

static int connection_lost(Display *display)
{
	server_failed();
}

/* A window may be gone by the time that we act on its event. */
static int ignore_error(Display *display, XErrorEvent *error)
{
	return 0;
}

static Display *start_server(char **argv)
{
	Display *display;
	sigset_t wanted;

	if (!fork_unblocked()) {
		int log = open(SERVER_LOG, O_WRONLY | O_CREAT, 0644);

		/* In a session of its own it outlives a signal to the command. */
		setsid();
		dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
		dup2(log, STDOUT_FILENO);
		dup2(log, STDERR_FILENO);
		/* A server that inherits this sends us SIGUSR1 when it is ready. */
		signal(SIGUSR1, SIG_IGN);
		/* The server's own GLX is Mesa's, whatever the clients use. */
		unsetenv("__GLX_VENDOR_LIBRARY_NAME");
		unsetenv("VGX_GL");
		/* Xvfb offers llvmpipe's visuals, which are enough for every client. */
		if (strstr(argv[0], "Xvfb"))
			unsetenv("LIBGL_DRIVERS_PATH");
		execute(argv);
	}

	sigemptyset(&wanted);
	sigaddset(&wanted, SIGUSR1);
	sigaddset(&wanted, SIGCHLD);
	display = sigwaitinfo(&wanted, NULL) == SIGUSR1 ? XOpenDisplay(DISPLAY_NAME) : NULL;
	if (!display)
		server_failed();
	XSetErrorHandler(ignore_error);
	XSetIOErrorHandler(connection_lost);
	XSelectInput(display, XDefaultRootWindow(display), SubstructureNotifyMask);
	return display;
}

/*
 * The server does not repaint a window that has no background.  With one under
 * everything, the screen keeps the last picture of a program that has ended.
 */
static Window create_backdrop(Display *display)
{
	Screen *screen = XDefaultScreenOfDisplay(display);
	XSetWindowAttributes attributes = { .override_redirect = True };
	Window backdrop = XCreateWindow(display, XRootWindowOfScreen(screen), 0, 0,
					XWidthOfScreen(screen), XHeightOfScreen(screen), 0,
					CopyFromParent, InputOutput, CopyFromParent,
					CWOverrideRedirect, &attributes);

	XMapWindow(display, backdrop);
	return backdrop;
}

static void clear_backdrop(const struct session *session)
{
	Screen *screen = XDefaultScreenOfDisplay(session->display);

	if (session->backdrop)
		XFillRectangle(session->display, session->backdrop, XDefaultGCOfScreen(screen),
			       0, 0, XWidthOfScreen(screen), XHeightOfScreen(screen));
}

static void start_timer(double seconds)
{
	struct itimerval timer = { .it_value.tv_sec = (time_t)seconds };

	timer.it_value.tv_usec = (suseconds_t)((seconds - (double)timer.it_value.tv_sec) * 1e6);
	setitimer(ITIMER_REAL, &timer, NULL);
}

static void handle_event(struct session *session, const XEvent *event)
{
	if (event->type == ConfigureNotify)
		clear_backdrop(session);
	if (event->type != MapNotify || event->xmap.window == session->backdrop)
		return;

	clear_backdrop(session);
	if (!event->xmap.override_redirect)
		XSetInputFocus(session->display, event->xmap.window, RevertToPointerRoot,
			       CurrentTime);
	if (!session->seen_window)
		start_timer(session->delay);
	session->seen_window = true;
}

/* Returns the session's exit status, or -1 if it goes on. */
static int handle_signal(const struct session *session)
{
	struct signalfd_siginfo info;
	int status;

	if (read(session->signals, &info, sizeof(info)) < 0)
		return -1;
	if (info.ssi_signo == SIGALRM)
		return EXIT_SUCCESS;
	/* Other signals were sent to the command too, and it decides. */
	if (waitpid(session->command, &status, WNOHANG) <= 0)
		return -1;
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static int supervise(struct session *session)
{
	int status = -1;

	while (status < 0) {
		struct pollfd fds[] = {
			{ session->signals, POLLIN, 0 },
			{ XConnectionNumber(session->display), POLLIN, 0 },
		};
		XEvent event;

		while (XPending(session->display)) {
			XNextEvent(session->display, &event);
			handle_event(session, &event);
		}
		poll(fds, 2, -1);
		if (fds[0].revents)
			status = handle_signal(session);
	}
	return status;
}

static int catch_signals(void)
{
	static const int caught[] = {
		SIGALRM, SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1,
	};
	sigset_t set;
	int fd;

	sigemptyset(&set);
	for (size_t i = 0; i < sizeof(caught) / sizeof(*caught); i++)
		sigaddset(&set, caught[i]);
	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, SFD_CLOEXEC);
	if (fd < 0)
		err(EXIT_LAUNCHER_FAILED, "signalfd");
	return fd;
}

int main(int argc, char **argv)
{
	char *server[SERVER_ARGS_MAX + 1] = { NULL };
	struct session session = { 0 };
	int option, status, server_args = 0;

	while ((option = getopt(argc, argv, "+a:o:s:")) != -1) {
		if (option == 'a')
			session.delay = strtod(optarg, NULL);
		else if (option == 'o')
			session.screenshot = optarg;
		else if (option == 's' && server_args < SERVER_ARGS_MAX)
			server[server_args++] = optarg;
		else
			return EXIT_LAUNCHER_FAILED;
	}
	if (!server_args || optind == argc)
		errx(EXIT_LAUNCHER_FAILED, "a server and a command are needed");

	session.signals = catch_signals();
	session.display = start_server(server);
	if (session.screenshot)
		session.backdrop = create_backdrop(session.display);
	XSync(session.display, False);

	setenv("DISPLAY", DISPLAY_NAME, 1);
	session.command = fork_unblocked();
	if (!session.command)
		execute(argv + optind);

	status = supervise(&session);
	if (session.screenshot && !screenshot_save(session.display, session.screenshot))
		return EXIT_LAUNCHER_FAILED;
	return status;
}
