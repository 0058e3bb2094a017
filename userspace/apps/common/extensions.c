// SPDX-License-Identifier: MIT
#include <string.h>

#include "common/app.h"

#define LOAD(name) (gl.name = (void *)eglGetProcAddress("gl" #name))

struct app_extensions gl;

void app_load_extensions(void)
{
	LOAD(VertexPointerEXT);
	LOAD(NormalPointerEXT);
	LOAD(ColorPointerEXT);
	LOAD(TexCoordPointerEXT);
	LOAD(LockArraysEXT);
	LOAD(UnlockArraysEXT);
	LOAD(VertexPointervINTEL);
	LOAD(NormalPointervINTEL);
	LOAD(ColorPointervINTEL);
	LOAD(TexCoordPointervINTEL);
	LOAD(AddressSpace);
	LOAD(DataPipe);
	LOAD(DataPipeAllocVGX);
	LOAD(DataPipeImportVGX);
	LOAD(DataPipeReleaseVGX);
	LOAD(DataPipeTransferVGX);
	LOAD(GetCounterVGX);
}

bool app_has_extension(const char *name)
{
	const char *word = (const char *)glGetString(GL_EXTENSIONS);

	while (word && *word) {
		size_t length = strcspn(word, " ");

		if (length == strlen(name) && !strncmp(word, name, length))
			return true;
		word += length + strspn(word + length, " ");
	}
	return false;
}
