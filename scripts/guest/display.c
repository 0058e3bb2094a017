// SPDX-License-Identifier: MIT
/* Screenshots of a display that has no X server.  QEMU takes them, and we say when. */

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <drm.h>
#include <linux/fb.h>

#include "init.h"

#define CONNECTORS	"/sys/bus/pci/drivers/vgx/*/drm/card*/card*-Virtual-*"
#define POLL_NS		100000000
#define NS_PER_SECOND	1000000000

static int card = -1;
static uint32_t console_framebuffer;
static bool taken_over;

static void open_card(void)
{
	char path[64];
	glob_t found;

	if (glob(CONNECTORS, 0, NULL, &found))
		fail("cannot find the display");
	snprintf(path, sizeof(path), "/dev/dri/%s", strtok(basename(found.gl_pathv[0]), "-"));
	globfree(&found);

	/* Whoever opens it first is its master. */
	card = open(path, O_RDWR | O_CLOEXEC);
	if (card < 0 || ioctl(card, DRM_IOCTL_DROP_MASTER, 0))
		fail("cannot open %s", path);
}

static uint32_t shown_framebuffer(void)
{
	struct drm_mode_crtc crtc = { 0 };
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&crtc.crtc_id,
		.count_crtcs = 1,
	};

	if (ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &resources) ||
	    ioctl(card, DRM_IOCTL_MODE_GETCRTC, &crtc))
		return 0;
	return crtc.fb_id;
}

static void set_timer(int timer, int64_t ns)
{
	struct itimerspec when = { .it_value = { ns / NS_PER_SECOND, ns % NS_PER_SECOND } };

	timerfd_settime(timer, 0, &when, NULL);
}

/* For --screenshot-after: a descriptor to poll for display_is_due(), or -1. */
int display_watch(void)
{
	int timer;

	if (!setting("screendump-after"))
		return -1;
	open_card();
	console_framebuffer = shown_framebuffer();
	timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
	if (timer < 0)
		fail("cannot create a timer");
	set_timer(timer, POLL_NS);
	return timer;
}

/* The delay starts when the command first shows a framebuffer of its own. */
bool display_is_due(int timer)
{
	uint32_t framebuffer;

	if (taken_over)
		return true;
	framebuffer = shown_framebuffer();
	taken_over = framebuffer && framebuffer != console_framebuffer;
	set_timer(timer, taken_over ? setting_number("screendump-after") : POLL_NS);
	return false;
}

/* The console draws its text a little late, unless it is panned. */
static void flush_console(void)
{
	int fd = open("/dev/fb0", O_RDWR);
	struct fb_var_screeninfo screen;

	if (fd < 0)
		return;
	if (!ioctl(fd, FBIOGET_VSCREENINFO, &screen))
		ioctl(fd, FBIOPAN_DISPLAY, &screen);
	close(fd);
}

void display_dump(void)
{
	static struct frame reply;

	if (!setting("screendump"))
		return;
	flush_console();
	channel_send(FRAME_SCREENDUMP, NULL, 0);
	while (!channel_receive(&reply) || reply.header.type != FRAME_SCREENDUMP_TAKEN)
		;
}
