/* SPDX-License-Identifier: MIT */
/*
 * The first process of a vgx-run guest.
 *
 * It talks to the launcher over one virtio-serial port, in frames: a struct
 * frame_header and then its payload.  launcher/channel.py is the other end.
 */
#ifndef VGX_GUEST_INIT_H
#define VGX_GUEST_INIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* With its header, a frame fits one buffer of the virtio console driver. */
#define FRAME_MAX		32760
#define EXIT_LAUNCHER_FAILED	125
#define EXIT_CANNOT_EXECUTE	126
#define EXIT_NOT_FOUND		127

enum frame_type {
	/* To the launcher */
	FRAME_STARTED = 1,
	FRAME_STDOUT,
	FRAME_STDERR,
	FRAME_STDIN_TAKEN,	/* the next FRAME_STDIN may be sent */
	FRAME_FILE,		/* a piece of the "return" file */
	FRAME_EXIT,		/* one byte of status */
	FRAME_FAILED,		/* why the guest could not be set up */
	FRAME_SCREENDUMP,	/* asks for a picture of the display */

	/* From the launcher */
	FRAME_STDIN = 64,	/* empty at the end of the input */
	FRAME_CLOSE,		/* one byte: the descriptor that lost its reader */
	FRAME_SIGNAL,		/* one byte */
	FRAME_RESIZE,		/* struct winsize */
	FRAME_SCREENDUMP_TAKEN,
};

struct frame_header {
	uint32_t type;
	uint32_t size;
};

struct frame {
	struct frame_header header;
	unsigned char payload[FRAME_MAX];
};

/* The command, and our ends of its standard streams; -1 where closed. */
struct command {
	pid_t pid;
	int fds[3];
	bool terminal;
};

/* channel.c */
int channel_open(void);
void channel_send(enum frame_type type, const void *payload, size_t size);
bool channel_receive(struct frame *frame);
_Noreturn void channel_finish(enum frame_type type, const void *payload, size_t size);
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* settings.c */
void settings_load(void);
char *setting(const char *key);
char **setting_list(const char *key);
long setting_number(const char *key);

/* system.c */
void system_mount_devices(void);
void system_set_up(void);
int system_watch_devices(void);
void system_open_up_devices(void);

/* display.c */
int display_watch(void);
bool display_is_due(int timer);
void display_dump(void);

/* command.c */
void command_start(struct command *command);

#endif
