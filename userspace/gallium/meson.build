# SPDX-License-Identifier: MIT
# For Mesa's build: scripts/add-to-mesa copies this folder there, with uapi/ and libdrm_vgx/.

files_vgx = files(
  'compiler/vgx_alu.c',
  'compiler/vgx_compile.c',
  'compiler/vgx_encode.c',
  'compiler/vgx_from_nir.c',
  'compiler/vgx_io.c',
  'compiler/vgx_ir.c',
  'compiler/vgx_lookups.c',
  'compiler/vgx_lower_nir.c',
  'compiler/vgx_registers.c',
  'vgx_blit.c',
  'vgx_bo.c',
  'vgx_buffer.c',
  'vgx_caps.c',
  'vgx_capture.c',
  'vgx_clear.c',
  'vgx_context.c',
  'vgx_draw.c',
  'vgx_emit.c',
  'vgx_fence.c',
  'vgx_formats.c',
  'vgx_framebuffer.c',
  'vgx_job.c',
  'vgx_link.c',
  'vgx_loan.c',
  'vgx_present.c',
  'vgx_program.c',
  'vgx_query.c',
  'vgx_queue.c',
  'vgx_resource.c',
  'vgx_screen.c',
  'vgx_share.c',
  'vgx_state.c',
  'vgx_texture.c',
  'vgx_transfer.c',
)

files_libdrm_vgx = []
foreach name : ['device', 'dump', 'fault', 'fork', 'ledger', 'loans', 'pool', 'pool_list', 'stream']
  files_libdrm_vgx += files('libdrm_vgx/@0@.c'.format(name))
endforeach

libvgx = static_library(
  'vgx',
  [files_vgx, files_libdrm_vgx],
  include_directories : [
    inc_include, inc_src, inc_gallium, inc_gallium_aux, include_directories('uapi', 'libdrm_vgx'),
  ],
  c_args : ['-Werror'],
  gnu_symbol_visibility : 'hidden',
  dependencies : [dep_libdrm, idep_nir_headers, idep_mesautil],
)

driver_vgx = declare_dependency(
  compile_args : '-DGALLIUM_VGX',
  link_with : libvgx,
  dependencies : idep_nir,
)
