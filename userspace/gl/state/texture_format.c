// SPDX-License-Identifier: MIT
/* Tables 3.7 and 3.8: internal formats. Every one is stored with 8 bits a component. */
#include "state/texture_format.h"

static const struct {
	GLint first;
	GLint last;
	uint32_t base;
} internal_formats[] = {
	{ 1, 1, VGX_BASE_LUMINANCE },
	{ 2, 2, VGX_BASE_LUMINANCE_ALPHA },
	{ 3, 3, VGX_BASE_RGB },
	{ 4, 4, VGX_BASE_RGBA },
	{ GL_ALPHA, GL_ALPHA, VGX_BASE_ALPHA },
	{ GL_RGB, GL_RGB, VGX_BASE_RGB },
	{ GL_RGBA, GL_RGBA, VGX_BASE_RGBA },
	{ GL_LUMINANCE, GL_LUMINANCE, VGX_BASE_LUMINANCE },
	{ GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, VGX_BASE_LUMINANCE_ALPHA },
	{ GL_ALPHA4, GL_ALPHA16, VGX_BASE_ALPHA },
	{ GL_LUMINANCE4, GL_LUMINANCE16, VGX_BASE_LUMINANCE },
	{ GL_LUMINANCE4_ALPHA4, GL_LUMINANCE16_ALPHA16, VGX_BASE_LUMINANCE_ALPHA },
	{ GL_INTENSITY, GL_INTENSITY16, VGX_BASE_INTENSITY },
	{ GL_R3_G3_B2, GL_R3_G3_B2, VGX_BASE_RGB },
	{ GL_RGB4, GL_RGB16, VGX_BASE_RGB },
	{ GL_RGBA2, GL_RGBA16, VGX_BASE_RGBA },
	/* GL 1.3's generic compressed formats, which need not be compressed. */
	{ GL_COMPRESSED_ALPHA, GL_COMPRESSED_ALPHA, VGX_BASE_ALPHA },
	{ GL_COMPRESSED_LUMINANCE, GL_COMPRESSED_LUMINANCE, VGX_BASE_LUMINANCE },
	{ GL_COMPRESSED_LUMINANCE_ALPHA, GL_COMPRESSED_LUMINANCE_ALPHA, VGX_BASE_LUMINANCE_ALPHA },
	{ GL_COMPRESSED_INTENSITY, GL_COMPRESSED_INTENSITY, VGX_BASE_INTENSITY },
	{ GL_COMPRESSED_RGB, GL_COMPRESSED_RGB, VGX_BASE_RGB },
	{ GL_COMPRESSED_RGBA, GL_COMPRESSED_RGBA, VGX_BASE_RGBA },
};

#define COMPONENT(pname)	BIT((pname) - GL_TEXTURE_RED_SIZE)
#define RGB_COMPONENTS		(COMPONENT(GL_TEXTURE_ALPHA_SIZE) - 1)

static const uint8_t components[] = {
	[VGX_BASE_ALPHA] = COMPONENT(GL_TEXTURE_ALPHA_SIZE),
	[VGX_BASE_RGB] = RGB_COMPONENTS,
	[VGX_BASE_RGBA] = RGB_COMPONENTS | COMPONENT(GL_TEXTURE_ALPHA_SIZE),
	[VGX_BASE_LUMINANCE] = COMPONENT(GL_TEXTURE_LUMINANCE_SIZE),
	[VGX_BASE_LUMINANCE_ALPHA] = COMPONENT(GL_TEXTURE_LUMINANCE_SIZE) |
				     COMPONENT(GL_TEXTURE_ALPHA_SIZE),
	[VGX_BASE_INTENSITY] = COMPONENT(GL_TEXTURE_INTENSITY_SIZE),
};

int vgl_base_format(GLint internal_format)
{
	for (size_t i = 0; i < ARRAY_SIZE(internal_formats); i++) {
		if (internal_format >= internal_formats[i].first &&
		    internal_format <= internal_formats[i].last)
			return (int)internal_formats[i].base;
	}
	return -1;
}

int vgl_component_bits(const struct vgl_level *level, GLenum pname)
{
	if (pname < GL_TEXTURE_RED_SIZE || pname > GL_TEXTURE_INTENSITY_SIZE)
		return -1;
	return level->internal_format && components[level->base_format] & COMPONENT(pname) ? 8 : 0;
}
