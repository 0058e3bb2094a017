/* SPDX-License-Identifier: MIT */
/* From NIR to the device's programs. */
#ifndef VGX_COMPILER_H
#define VGX_COMPILER_H

#include "compiler/nir/nir.h"

#include "vgx_programs.h"

/* One value that passes from one program to the next. */
struct vgx_varying {
   uint8_t slot; /* a gl_varying_slot */
   uint8_t component;
   uint8_t interpolation; /* a glsl_interp_mode */
};

struct vgx_shader_info {
   uint32_t buffers; /* a bit for each that the program reads */
   uint32_t buffer_bytes[VGX_MAX_BUFFERS];
   uint32_t texture_count;
   uint32_t input_count, output_count;
   bool writes_point_size;
   struct vgx_varying inputs[VGX_MAX_VARYINGS], outputs[VGX_MAX_VARYINGS];
};

/* It has no pointers, so the disk cache stores it as it is. */
struct vgx_binary {
   struct vgx_shader_info info;
   uint32_t code_size;
   uint32_t code[]; /* a struct vgx_program and what follows it */
};

extern const nir_shader_compiler_options vgx_nir_options;

/* Changes the shader. Returns NULL and says why in *error on failure. The
 * caller frees either.
 */
struct vgx_binary *vgx_compile(nir_shader *nir, char **error);

/* A cheap test that most shaders pass: it cannot reach a limit of the device. */
bool vgx_shader_is_small(nir_shader *nir);

#endif
