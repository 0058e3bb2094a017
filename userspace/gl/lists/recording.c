// SPDX-License-Identifier: MIT
/* Appending a command to a recording. */
#include <stdlib.h>

#include "lists/recording.h"

bool vgl_record(struct vgl_recording *recording, const struct vgl_command *command)
{
	size_t size = recording->size + vgl_align(command->size, 8);

	if (size > recording->capacity) {
		size_t capacity = MAX(size, 2 * recording->capacity);
		uint8_t *data = realloc(recording->data, capacity);

		if (!data)
			return false;
		recording->data = data;
		recording->capacity = capacity;
	}
	vgl_copy(recording->data + recording->size, command, command->size);
	recording->size = size;
	return true;
}
