# SPDX-License-Identifier: MIT
selftest_lib = files('lib/client.c', 'lib/fence.c', 'lib/long_job.c', 'lib/machine.c',
  'lib/memory.c', 'lib/power.c', '../common/random.c')
selftest_options = {
  'include_directories': [uapi_inc, include_directories('..')],
  'dependencies': [kselftest_dep, libdrm_dep.partial_dependency(compile_args: true)],
}
# These allow for the harness's macros, which also expand to a lot of code.
selftest_args = ['-Wno-sign-compare', '-Wno-missing-prototypes', '-Wno-shadow', '-O1', '-g1']

selftest_support = static_library('selftest', selftest_lib, kwargs: selftest_options)
foreach name : ['accounting', 'dma', 'fairness', 'ioctls', 'isolation', 'killing', 'lifecycle',
                'observe', 'quota', 'recovery', 'reports', 'stress', 'sync']
  executable(name, name + '.c', link_with: selftest_support, c_args: selftest_args,
    kwargs: selftest_options)
endforeach

# "make run" needs no 32-bit compiler. The suite installs one, and fails without this program.
executable('ioctls-32', 'ioctls.c', selftest_lib, c_args: selftest_args + '-m32',
  link_args: ['-m32', '-static'], build_by_default: false, kwargs: selftest_options)
