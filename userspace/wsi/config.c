// SPDX-License-Identifier: MIT
#include "wsi/config.h"

static int find_row(const struct wsi_attribute *table, int name)
{
	for (int row = 0; table[row].name; row++) {
		if (table[row].name == name)
			return row;
	}
	return -1;
}

static int value_of(const struct wsi_attribute *attribute, const struct wsi_config *config)
{
	const struct vgl_visual *visual = &config->visual;
	const int values[] = {
		[WSI_CONSTANT] = attribute->constant,
		[WSI_ID] = config->id,
		[WSI_SCREEN] = config->screen,
		[WSI_SURFACE_TYPES] = config->surface_types,
		[WSI_NATIVE_VISUAL] = config->native_visual,
		[WSI_NATIVE_CLASS] = config->native_class,
		[WSI_NATIVE_RENDERABLE] = config->native_visual != 0,
		[WSI_DOUBLE_BUFFER] = visual->double_buffer,
		[WSI_BUFFER_BITS] = visual->alpha ? 32 : 24,
		[WSI_ALPHA_BITS] = visual->alpha ? 8 : 0,
		[WSI_DEPTH_BITS] = visual->depth ? 24 : 0,
		[WSI_STENCIL_BITS] = visual->stencil ? 8 : 0,
		[WSI_ACCUM_BITS] = visual->accum ? 16 : 0,
	};

	return values[attribute->source];
}

bool wsi_config_get(const struct wsi_attribute *table, const struct wsi_config *config, int name,
		    int *value)
{
	int row = find_row(table, name);

	if (row >= 0)
		*value = value_of(&table[row], config);
	return row >= 0;
}

void wsi_request_init(struct wsi_request *request, const struct wsi_attribute *table)
{
	*request = (struct wsi_request){ .table = table };
	for (int row = 0; table[row].name; row++)
		request->wanted[row] = table[row].unless_given;
}

bool wsi_request_set(struct wsi_request *request, int name, int value)
{
	int row = find_row(request->table, name);

	if (row >= 0)
		request->wanted[row] = value;
	return row >= 0;
}

int wsi_request_get(const struct wsi_request *request, int name)
{
	int row = find_row(request->table, name);

	return row >= 0 ? request->wanted[row] : WSI_DONT_CARE;
}

bool wsi_request_matches(const struct wsi_request *request, const struct wsi_config *config)
{
	bool matches = true;

	for (int row = 0; request->table[row].name; row++) {
		int value = value_of(&request->table[row], config);
		int wanted = request->wanted[row];

		if (wanted == WSI_DONT_CARE)
			continue;

		switch (request->table[row].match) {
		case WSI_OVERRIDES:
			return value == wanted;
		case WSI_EXACT:
			matches &= value == wanted;
			break;
		case WSI_AT_LEAST:
			matches &= value >= wanted;
			break;
		case WSI_MASK:
			matches &= (value & wanted) == wanted;
			break;
		case WSI_IGNORED:
			break;
		}
	}
	return matches;
}
