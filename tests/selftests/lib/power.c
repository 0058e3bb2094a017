// SPDX-License-Identifier: MIT
#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client.h"
#include "machine.h"
#include "power.h"

#define ICH9_PMBASE	0x40
#define MAX_TRIES	300
#define RETRY_US	100000

static char reply[1024];

static bool try_qmp(const char *command)
{
	static FILE *monitor;

	if (!monitor) {
		monitor = fopen(getenv("VGX_QMP") ?: "", "r+");
		if (!monitor)
			err(EXIT_FAILURE, "open $VGX_QMP");
		dprintf(fileno(monitor), "{\"execute\": \"qmp_capabilities\"}\n");
		while (fgets(reply, sizeof(reply), monitor) && !strstr(reply, "\"return\""))
			;
	}

	dprintf(fileno(monitor), "{\"execute\": %s}\n", command);
	do {
		if (!fgets(reply, sizeof(reply), monitor) || strstr(reply, "\"error\""))
			return false;
	} while (!strstr(reply, "\"return\""));
	return true;
}

/* An unplugged device leaves sysfs before QEMU lets go of its ID. */
void qmp(const char *command)
{
	for (int tries = 1; !try_qmp(command); tries++) {
		if (!strstr(reply, "Duplicate") || tries == MAX_TRIES)
			errx(EXIT_FAILURE, "QEMU did not take %s: %s", command, reply);
		usleep(RETRY_US);
	}
}

/*
 * This resets the devices, and the host wakes the guest. Nothing restores the
 * chipset's ACPI ports, without which the guest can neither sleep nor power off.
 */
void suspend_to_ram(void)
{
	int lpc = open("/sys/bus/pci/devices/0000:00:1f.0/config", O_RDWR);
	uint8_t ports[8];

	if (pread(lpc, ports, sizeof(ports), ICH9_PMBASE) != sizeof(ports))
		err(EXIT_FAILURE, "save the ACPI ports");

	must(file_write("/sys/power/mem_sleep", "deep"), "mem_sleep");
	must(file_write("/sys/power/state", "mem"), "suspend");

	if (pwrite(lpc, ports, sizeof(ports), ICH9_PMBASE) != sizeof(ports))
		err(EXIT_FAILURE, "restore the ACPI ports");
	close(lpc);
}
