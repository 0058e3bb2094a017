// SPDX-License-Identifier: MIT
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client.h"
#include "machine.h"

#define NOBODY		65534
#define COREDUMPS	"/sys/class/devcoredump/devcd*/data"

void nap(void)
{
	usleep(5000);
}

const char *format(const char *format, ...)
{
	static char texts[8][512];
	static unsigned int next;
	char *text = texts[next++ % 8];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(texts[0]), format, args);
	va_end(args);
	return text;
}

const char *file_text(const char *path)
{
	static char text[128 * 1024];
	int fd = open(path, O_RDONLY);
	size_t size = 0;
	ssize_t got;

	while ((got = read(fd, text + size, sizeof(text) - 1 - size)) > 0)
		size += got;
	if (got < 0)
		err(EXIT_FAILURE, "read %s", path);

	close(fd);
	text[size] = '\0';
	return text;
}

uint64_t file_value(const char *path, const char *key)
{
	for (const char *line = file_text(path); line; line = strchr(line, '\n')) {
		line += *line == '\n';
		if (!strncmp(line, key, strlen(key)))
			return strtoull(line + strlen(key), NULL, 0);
	}

	errx(EXIT_FAILURE, "no \"%s\" in %s", key, path);
}

int file_write(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_TRUNC), ret;

	if (fd < 0)
		return -errno;

	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

void file_set(const char *path, uint64_t value)
{
	must(file_write(path, format("%llu", (unsigned long long)value)), path);
}

const char *find_path(const char *pattern, unsigned int index)
{
	const char *path = NULL;
	glob_t found;

	if (!glob(pattern, 0, NULL, &found) && index < found.gl_pathc)
		path = format("%s", found.gl_pathv[index]);
	globfree(&found);
	return path;
}

int node_open(const char *sysfs, const char *kind)
{
	const char *path = find_path(format("%s/drm/%s*", sysfs, kind), 0);
	int fd;

	if (!path)
		return -ENODEV;

	fd = open(format("/dev/dri/%s", basename(path)), O_RDWR);
	return fd < 0 ? -errno : fd;
}

const char *device_address(unsigned int device)
{
	const char *path = find_path(PCI_DRIVER "/0000:*", device);

	if (!path)
		errx(EXIT_FAILURE, "there is no vgx device %u", device);
	return basename(path);
}

int device_open(unsigned int device)
{
	return node_open(format(PCI_DRIVER "/%s", device_address(device)), "renderD");
}

const char *debugfs(unsigned int device, const char *file)
{
	return format("/sys/kernel/debug/dri/%s/%s", device_address(device), file);
}

uint64_t counter(unsigned int device, const char *name)
{
	return file_value(debugfs(device, "counters"), format("%s:", name));
}

void machine_settle(void)
{
	file_set(PARAMETERS "/job_timeout_ms", NO_TIMEOUT_MS);
	file_set(PARAMETERS "/user_memory_mb", 0);
	file_set(debugfs(0, "inject_hang"), 0);
	file_set(debugfs(0, "inject_no_yield"), 0);

	while (file_value("/sys/module/vgx/refcnt", "")) {
		file_write(debugfs(0, "end_hang"), "1");
		nap();
	}
}

int hang_start(struct client *client, unsigned int device)
{
	int fence;

	WAIT_UNTIL(!counter(device, "pending"));
	file_set(debugfs(device, "inject_hang"), 1);
	fence = must(submit(client, NULL), "submit a hang");
	WAIT_UNTIL(counter(device, "pending"));
	return fence;
}

void hang_end(unsigned int device)
{
	file_set(debugfs(device, "end_hang"), 1);
}

void coredump_clear(void)
{
	const char *path;

	while ((path = find_path(COREDUMPS, 0))) {
		file_write(path, "1");
		nap();
	}
}

const char *coredump_text(void)
{
	const char *path;

	WAIT_UNTIL((path = find_path(COREDUMPS, 0)));
	return file_text(path);
}

int module_unload(void)
{
	return syscall(SYS_delete_module, "vgx", O_NONBLOCK) ? -errno : 0;
}

void module_load(void)
{
	int fd = open(format("%s/vgx.ko", getenv("VGX_MODULES") ?: "."), O_RDONLY);

	if (fd < 0 || syscall(SYS_finit_module, fd, format("job_timeout_ms=%d", NO_TIMEOUT_MS), 0))
		err(EXIT_FAILURE, "load vgx.ko");
	close(fd);
}

uint64_t pinned_pages(void)
{
	file_set("/proc/sys/vm/stat_refresh", 1);
	return file_value("/proc/vmstat", "nr_foll_pin_acquired") -
	       file_value("/proc/vmstat", "nr_foll_pin_released");
}

uint64_t pinned_kib(void)
{
	return file_value("/proc/self/status", "VmPin:");
}

void drop_privileges(void)
{
	struct rlimit limit = { 8 * MIB, 8 * MIB };

	if (setrlimit(RLIMIT_MEMLOCK, &limit) || setgid(NOBODY) || setuid(NOBODY) ||
	    prctl(PR_SET_DUMPABLE, 1))
		err(EXIT_FAILURE, "drop privileges");
}

pid_t spawn(void)
{
	pid_t pid = fork();

	if (pid < 0)
		err(EXIT_FAILURE, "fork");
	if (!pid)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	return pid;
}

int reap(pid_t pid)
{
	int status;

	if (waitpid(pid, &status, 0) != pid)
		err(EXIT_FAILURE, "waitpid");
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

/* The file says "running" unless the process sleeps. */
bool is_in_ioctl(pid_t pid)
{
	return file_value(format("/proc/%d/syscall", pid), "") == SYS_ioctl;
}

static void choose_failing_caches(bool xarrays)
{
	glob_t caches;

	if (glob("/sys/kernel/slab/*/failslab", 0, NULL, &caches))
		errx(EXIT_FAILURE, "the kernel cannot fail single slab caches");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		file_set(caches.gl_pathv[i], !xarrays);
	globfree(&caches);
	file_set("/sys/kernel/slab/radix_tree_node/failslab", xarrays);
}

/* DMA API debugging turns itself off if it cannot grow its radix tree. */
void fail_nth_setup(void)
{
	choose_failing_caches(false);

	file_set("/sys/kernel/debug/failslab/cache-filter", 1);
	file_set("/sys/kernel/debug/failslab/ignore-gfp-wait", 0);
	file_set("/sys/kernel/debug/failslab/verbose", 0);
	file_set("/sys/kernel/debug/fail_page_alloc/ignore-gfp-wait", 0);
	file_set("/sys/kernel/debug/fail_page_alloc/ignore-gfp-highmem", 0);
	file_set("/sys/kernel/debug/fail_page_alloc/min-order", 0);
	file_set("/sys/kernel/debug/fail_page_alloc/verbose", 0);
	file_set("/sys/kernel/debug/fail_usercopy/verbose", 0);
}

void fail_xarrays(bool fail)
{
	/* Without the filters, every allocation of every task would fail. */
	file_set("/proc/thread-self/make-it-fail", 0);
	file_set("/sys/kernel/debug/failslab/probability", 0);
	choose_failing_caches(fail);
	file_set("/sys/kernel/debug/failslab/task-filter", fail);
	file_set("/sys/kernel/debug/failslab/probability", fail ? 100 : 0);
	must(file_write("/sys/kernel/debug/failslab/times", fail ? "-1" : "1"), "times");
	file_set("/proc/thread-self/make-it-fail", fail);
}

static int fail_nth_file;

void fail_nth_arm(unsigned int nth)
{
	const char *text = format("%u", nth);

	fail_nth_file = open("/proc/thread-self/fail-nth", O_RDWR);
	if (write(fail_nth_file, text, strlen(text)) < 0)
		err(EXIT_FAILURE, "fail-nth");
}

/* A failure that is still to come may strike this read instead. */
bool fail_nth_disarm(void)
{
	char left[16] = "";
	bool failed = pread(fail_nth_file, left, sizeof(left), 0) > 0 && left[0] == '0';

	while (write(fail_nth_file, "0", 1) < 0)
		;
	close(fail_nth_file);
	return failed;
}
