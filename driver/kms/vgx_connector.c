// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The connector stands for the host's window, whose size is the preferred mode. */

#include <linux/unaligned.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "vgx_output.h"

#define VGX_PREFERRED_HZ	60

static int vgx_connector_read_block(void *data, u8 *buffer, unsigned int block, size_t size)
{
	size_t i;

	if ((block + 1) * EDID_LENGTH > VGX_DISPLAY_EDID_SIZE)
		return -EINVAL;

	for (i = 0; i < size; i += sizeof(u32)) {
		u32 word;

		if (!vgx_output_try_read(data, VGX_DISPLAY_EDID + block * EDID_LENGTH + i, &word))
			return -ENODEV;
		put_unaligned_le32(word, buffer + i);
	}

	return 0;
}

/* Returns the preferred size. If that changes meanwhile, the connector is probed again. */
static u32 vgx_connector_update_edid(struct vgx_output *output)
{
	u32 size = vgx_output_read(output, VGX_DISPLAY_PREFERRED_SIZE);
	const struct drm_edid *edid;

	edid = drm_edid_read_custom(&output->connector, vgx_connector_read_block, output);
	drm_edid_connector_update(&output->connector, edid);
	drm_edid_free(edid);
	return size;
}

/* EDID's timings cannot describe the smallest sizes. */
static int vgx_connector_add_preferred(struct drm_connector *connector, u32 size)
{
	int width = VGX_X(size), height = VGX_Y(size);
	const struct drm_display_mode wanted = {
		DRM_MODE_INIT(VGX_PREFERRED_HZ, width, height, 0, 0)
	};
	struct drm_display_mode *mode;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		if (mode->hdisplay != width || mode->vdisplay != height)
			mode->type &= ~DRM_MODE_TYPE_PREFERRED;
		else if (mode->type & DRM_MODE_TYPE_PREFERRED)
			return 0;
	}

	mode = drm_mode_duplicate(connector->dev, &wanted);
	if (!mode)
		return 0;

	mode->type |= DRM_MODE_TYPE_PREFERRED;
	drm_mode_set_name(mode);
	drm_mode_probed_add(connector, mode);
	return 1;
}

static int vgx_connector_get_modes(struct drm_connector *connector)
{
	u32 size = vgx_connector_update_edid(container_of(connector, struct vgx_output, connector));
	int count = drm_edid_connector_add_modes(connector);

	return size ? count + vgx_connector_add_preferred(connector, size) : count;
}

static const struct drm_connector_helper_funcs vgx_connector_helper_funcs = {
	.get_modes = vgx_connector_get_modes,
};

static const struct drm_connector_funcs vgx_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int vgx_connector_init(struct drm_device *drm, struct vgx_output *output)
{
	struct drm_connector *connector = &output->connector;
	int ret;

	ret = drmm_encoder_init(drm, &output->encoder, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (ret)
		return ret;
	output->encoder.possible_crtcs = drm_crtc_mask(&output->crtc);

	ret = drmm_connector_init(drm, connector, &vgx_connector_funcs, DRM_MODE_CONNECTOR_VIRTUAL,
				  NULL);
	if (ret)
		return ret;

	drm_connector_helper_add(connector, &vgx_connector_helper_funcs);
	drm_connector_attach_edid_property(connector);
	return drm_connector_attach_encoder(connector, &output->encoder);
}
