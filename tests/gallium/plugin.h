/* SPDX-License-Identifier: MIT */
#ifndef GALLIUM_PLUGIN_H
#define GALLIUM_PLUGIN_H

const char *plugin_entry_point(void);

#endif
