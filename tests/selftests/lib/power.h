/* SPDX-License-Identifier: MIT */
/* What a test needs the host for: plugging devices, and being woken. */
#ifndef SELFTEST_POWER_H
#define SELFTEST_POWER_H

/* @command is the JSON that follows "execute": in a request to QEMU's monitor. */
void qmp(const char *command);
void suspend_to_ram(void);

#endif
