/* SPDX-License-Identifier: MIT */
/* Commands as data: what display lists and datapipe queues are made of. */
#ifndef VGL_LISTS_RECORDING_H
#define VGL_LISTS_RECORDING_H

#include "context/context.h"

/* The first member of every recorded command. Running one never records another. */
struct vgl_command {
	void (*run)(struct vgl_context *ctx, const void *command);
	size_t size;
};

#define VGL_COMMAND(function, whole) { .run = (function), .size = sizeof(whole) }

bool vgl_record(struct vgl_recording *recording, const struct vgl_command *command);

/* The command after @command, or the first after NULL. NULL at the end. */
static inline const struct vgl_command *vgl_next_command(const struct vgl_recording *recording,
							 const struct vgl_command *command)
{
	size_t at = 0;

	if (command)
		at = (const uint8_t *)command - recording->data + vgl_align(command->size, 8);
	return at < recording->size ? (const void *)(recording->data + at) : NULL;
}

#endif
