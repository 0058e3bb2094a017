// SPDX-License-Identifier: MIT
/* Starting the user's command. */

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/capability.h>
#include <linux/securebits.h>

#include "init.h"

/*
 * When the launcher runs as root, the shared directory belongs to root, and
 * the unprivileged user needs CAP_DAC_OVERRIDE, alone, to write there.
 */
static void keep_only_file_access(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3] = { 0 };

	data[0].effective = CAP_TO_MASK(CAP_DAC_OVERRIDE);
	data[0].permitted = data[0].effective;
	data[0].inheritable = data[0].effective;
	if (syscall(SYS_capset, &header, data) ||
	    prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_RAISE, CAP_DAC_OVERRIDE, 0, 0))
		fail("cannot drop capabilities");
}

static void become_user(uid_t uid, gid_t gid)
{
	bool file_access = setting("file-access");

	/* Opening /dev/stdout checks who owns the pipe. */
	for (int fd = 0; fd < 3; fd++)
		if (fchown(fd, uid, gid))
			fail("cannot hand over descriptor %d", fd);
	if (chown(setting("runtime"), uid, gid))
		fail("cannot hand over %s", setting("runtime"));
	if (file_access && prctl(PR_SET_SECUREBITS, SECBIT_NO_SETUID_FIXUP))
		fail("cannot keep access to files");
	if (setgroups(0, NULL) || setgid(gid) || setuid(uid))
		fail("cannot become user %u", uid);
	if (file_access)
		keep_only_file_access();
}

static _Noreturn void execute(const int fds[3], bool terminal)
{
	char **argv = setting_list("argument");
	sigset_t none;
	int error;

	for (int fd = 0; fd < 3; fd++)
		dup2(fds[fd], fd);
	closefrom(3);
	setsid();
	if (terminal)
		ioctl(STDIN_FILENO, TIOCSCTTY, 0);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	umask(setting_number("umask"));
	if (chdir(setting("directory")))
		fail("cannot enter %s", setting("directory"));
	if (setting("uid"))
		become_user(setting_number("uid"), setting_number("gid"));

	environ = setting_list("environment");
	execvp(argv[0], argv);
	error = errno;
	fprintf(stderr, "vgx-run: %s: %s\n", argv[0], strerror(error));
	_exit(error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_EXECUTE);
}

/* The first "terminals" streams share a pseudo-terminal; the rest are pipes. */
void command_start(struct command *command)
{
	struct winsize size = { setting_number("rows"), setting_number("columns"), 0, 0 };
	long terminals = setting_number("terminals");
	int theirs[3], master = -1, slave = -1;

	command->terminal = terminals;
	if (terminals && openpty(&master, &slave, NULL, NULL, &size))
		fail("cannot open a terminal");
	for (int fd = 0; fd < 3; fd++) {
		int ends[2];

		if (fd < terminals) {
			theirs[fd] = dup(slave);
			command->fds[fd] = fd == STDERR_FILENO ? -1 : dup(master);
		} else if (pipe(ends)) {
			fail("cannot create a pipe");
		} else {
			theirs[fd] = ends[fd != STDIN_FILENO];
			command->fds[fd] = ends[fd == STDIN_FILENO];
		}
		fcntl(command->fds[fd], F_SETFL, O_NONBLOCK);
	}
	if (terminals) {
		close(master);
		close(slave);
	}

	command->pid = fork();
	if (command->pid < 0)
		fail("cannot start the command");
	if (!command->pid)
		execute(theirs, command->terminal);
	for (int fd = 0; fd < 3; fd++)
		close(theirs[fd]);
}
