# SPDX-License-Identifier: MIT
foreach name : ['pools', 'streams', 'loans', 'fork', 'memory']
  executable('test-' + name, 'test-' + name + '.c', 'fixture.c',
    include_directories: test_common_inc,
    dependencies: [libdrm_vgx_dep, cmocka_dep, threads_dep])
endforeach
executable('faulty-job', 'faulty-job.c', dependencies: libdrm_vgx_dep)
executable('copy-example', '../../Documentation/examples/copy.c', dependencies: libdrm_vgx_dep)

decode_sanitizers = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all']
executable('vgx-decode-sanitized', decode_sources,
  c_args: [decode_args, decode_sanitizers, '-O1'],
  link_args: decode_sanitizers,
  dependencies: libdrm_vgx_dep,
  build_by_default: false)
