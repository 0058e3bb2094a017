/* SPDX-License-Identifier: MIT */
/* The guest around the driver: sysfs, debugfs, procfs and processes. */
#ifndef SELFTEST_MACHINE_H
#define SELFTEST_MACHINE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define PCI_DRIVER	"/sys/bus/pci/drivers/vgx"
#define PARAMETERS	"/sys/module/vgx/parameters"

/* So long that no job runs into it on a loaded host. */
#define NO_TIMEOUT_MS	3600000

/* Waits for something that happens behind the test's back. The harness ends a long wait. */
#define WAIT_UNTIL(condition) do { while (!(condition)) nap(); } while (0)

void nap(void);

/* The result lasts for the next seven calls. */
const char *format(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The result lasts until the next call. */
const char *file_text(const char *path);
/* The number that follows @key at the start of a line. */
uint64_t file_value(const char *path, const char *key);
/* Returns zero or a negative errno. */
int file_write(const char *path, const char *text);
void file_set(const char *path, uint64_t value);
/* The @index-th path that matches, or NULL. It lasts as that of format() does. */
const char *find_path(const char *pattern, unsigned int index);

/* Opens the DRM node whose name starts with @kind, of a device in sysfs. */
int node_open(const char *sysfs, const char *kind);
/* Devices count in the order of their PCI addresses, among those that are bound. */
const char *device_address(unsigned int device);
int device_open(unsigned int device);
const char *debugfs(unsigned int device, const char *file);
uint64_t counter(unsigned int device, const char *name);

/* Undoes what a failed test may have left, and waits until every client is freed. */
void machine_settle(void);

struct client;

/* Stalls the device with a job of @client, and returns that job's fence. */
int hang_start(struct client *client, unsigned int device);
void hang_end(unsigned int device);

void coredump_clear(void);
/* Waits for a dump. */
const char *coredump_text(void);

int module_unload(void);
void module_load(void);

/* Pages that are pinned in the whole machine, and KiB of VmPin in this process. */
uint64_t pinned_pages(void);
uint64_t pinned_kib(void);

/* Becomes nobody, with the usual RLIMIT_MEMLOCK of 8 MiB. */
void drop_privileges(void);
/* The child dies with its parent. */
pid_t spawn(void);
/* The exit status, or minus the signal. */
int reap(pid_t pid);
bool is_in_ioctl(pid_t pid);

void fail_nth_setup(void);
void fail_nth_arm(unsigned int nth);
/* Whether the failure was injected. */
bool fail_nth_disarm(void);
/* After fail_nth_setup(): whether every XArray node that this thread needs fails. */
void fail_xarrays(bool fail);

#endif
