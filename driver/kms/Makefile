# SPDX-License-Identifier: GPL-2.0 OR MIT
# The display's part of vgx.ko.  ../Kbuild includes this.

ccflags-y += $(call vgx-has,drm/drm_atomic.h,^struct drm_atomic_commit ,ATOMIC_COMMIT)
ccflags-y += $(call vgx-has,drm/drm_modeset_helper.h,drm_format_info,FB_FORMAT_INFO)

vgx-y += \
	kms/vgx_connector.o \
	kms/vgx_crtc.o \
	kms/vgx_damage.o \
	kms/vgx_framebuffer.o \
	kms/vgx_kms.o \
	kms/vgx_plane.o \
	kms/vgx_vblank.o
