// SPDX-License-Identifier: MIT
/* Modules, file systems and device nodes. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/klog.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/netlink.h>

#include "init.h"

#define NINEP			"trans=virtio,version=9p2000.L,msize=512000,access=any"
#define SYSLOG_CONSOLE_LEVEL	8
#define LEVEL_DEBUG		7

static void make_directories(const char *path)
{
	char *copy = strdup(path);

	if (!copy)
		fail("cannot create %s", path);
	for (char *slash = copy; (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(copy, 0755);
		*slash = '/';
	}
	free(copy);
	if (mkdir(path, 0755) && errno != EEXIST)
		fail("cannot create %s", path);
}

static void mount_on(const char *target, const char *source, const char *type,
		     unsigned long flags, const char *options)
{
	make_directories(target);
	if (mount(source, target, type, flags, options))
		fail("cannot mount %s on %s", source, target);
}

/* Each value of @key is a path, then a space and the module's parameters. */
static void load_modules(const char *key)
{
	char **modules = setting_list(key);

	for (char **module = modules; *module; module++) {
		const char *parameters = strchrnul(*module, ' ');
		char *path = strndup(*module, parameters - *module);
		int fd = path ? open(path, O_RDONLY) : -1;

		if (fd < 0 || syscall(SYS_finit_module, fd, parameters, 0))
			fail("cannot load %s", *module);
		close(fd);
		free(path);
	}
	free(modules);
}

/*
 * The root is an overlay on the host's, so that mount points can be added and
 * /tmp can show the host's files and yet take new ones.
 */
static void enter_host_root(void)
{
	mount_on("/host", "host", "9p", MS_RDONLY, NINEP ",cache=loose");
	make_directories("/changes");
	make_directories("/work");
	mount_on("/new", "overlay", "overlay", 0, "lowerdir=/host,upperdir=/changes,workdir=/work");
	mount_on("/new/run", "/run", NULL, MS_BIND, NULL);
	mount_on("/new/dev", "/dev", NULL, MS_MOVE, NULL);
	if (chdir("/new") || mount(".", "/", NULL, MS_MOVE, NULL) || chroot(".") || chdir("/"))
		fail("cannot enter the host's root");

	mount_on("/tmp", "/tmp", NULL, MS_BIND, NULL);
	mount_on("/var/tmp", "/var/tmp", NULL, MS_BIND, NULL);
	if (setting("modules"))
		mount_on("/lib/modules", setting("modules"), NULL, MS_BIND | MS_REC, NULL);
	mount_on(setting("directory"), "directory", "9p", 0, NINEP ",cache=mmap");
}

static void mount_kernel_file_systems(void)
{
	static const struct {
		const char *target, *type, *options;
	} mounts[] = {
		{ "/proc", "proc", NULL },
		{ "/sys", "sysfs", NULL },
		{ "/sys/fs/cgroup", "cgroup2", NULL },
		{ "/sys/kernel/debug", "debugfs", NULL },
		{ "/sys/kernel/tracing", "tracefs", NULL },
		{ "/dev/pts", "devpts", "mode=620,ptmxmode=666" },
		{ "/dev/shm", "tmpfs", NULL },
		{ "/dev/hugepages", "hugetlbfs", "mode=1777" },
	};
	static const char *const links[][2] = {
		{ "/proc/self/fd", "/dev/fd" },
		{ "/proc/self/fd/0", "/dev/stdin" },
		{ "/proc/self/fd/1", "/dev/stdout" },
		{ "/proc/self/fd/2", "/dev/stderr" },
	};

	for (size_t i = 0; i < sizeof(mounts) / sizeof(*mounts); i++)
		mount_on(mounts[i].target, mounts[i].type, mounts[i].type, 0, mounts[i].options);
	for (size_t i = 0; i < sizeof(links) / sizeof(*links); i++)
		if (symlink(links[i][0], links[i][1]))
			fail("cannot create %s", links[i][1]);
}

static void start_loopback(void)
{
	struct ifreq request = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);

	if (fd < 0 || ioctl(fd, SIOCSIFFLAGS, &request))
		fail("cannot start the loopback interface");
	close(fd);
}

void system_mount_devices(void)
{
	mount_on("/dev", "devtmpfs", "devtmpfs", 0, NULL);
}

void system_set_up(void)
{
	bool host_root = !setting("standalone");

	load_modules("module");
	if (host_root)
		enter_host_root();
	mount_kernel_file_systems();
	if (setting("x11"))
		mount_on("/tmp/.X11-unix", "tmpfs", "tmpfs", 0, NULL);
	if (host_root && !setting("scratch-root"))
		mount_on("/", "overlay", NULL, MS_REMOUNT | MS_BIND | MS_RDONLY, NULL);
	start_loopback();
	sethostname("vgx", strlen("vgx"));

	/* The boot was quiet, for speed.  From here on the launcher sees all. */
	klogctl(SYSLOG_CONSOLE_LEVEL, NULL, LEVEL_DEBUG);
	load_modules("driver");
	system_open_up_devices();
}

/* A socket that becomes readable when a device comes or goes. */
int system_watch_devices(void)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);

	if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof(address)))
		fail("cannot listen for new devices");
	return fd;
}

/* Give every user the access that udev gives to the one at the console. */
void system_open_up_devices(void)
{
	glob_t found;

	if (glob("/dev/{dri/*,udmabuf,input/event*,vport0p2}", GLOB_BRACE, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		chmod(found.gl_pathv[i], 0666);
	globfree(&found);
}
