// SPDX-License-Identifier: MIT
/* A library of a program's own that would look up the datapipe. */
#include "plugin.h"

const char *plugin_entry_point(void)
{
	return "glDataPipe";
}
