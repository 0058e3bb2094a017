# SPDX-License-Identifier: MIT
kms_options = {
  'include_directories': [uapi_inc, include_directories('..', '../selftests')],
  'dependencies': [kselftest_dep, libdrm_dep, dependency('zlib')],
}
kms_support = static_library('kms', 'selftests/kms.c', 'selftests/picture.c', kwargs: kms_options)

foreach name : ['flips', 'planes', 'removal']
  executable(name, 'selftests' / name + '.c', link_with: [kms_support, selftest_support],
    c_args: selftest_args, kwargs: kms_options)
endforeach
executable('flipper', 'flipper.c', link_with: [kms_support, selftest_support], kwargs: kms_options)
