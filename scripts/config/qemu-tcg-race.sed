# SPDX-License-Identifier: GPL-2.0-or-later
#
# For softmmu/physmem.c of QEMU 7.2.  When the memory map changes, it gives each
# emulated CPU the new map at once and flushes its TLB later.  One that runs on
# another thread meanwhile can crash QEMU with an access to any device.  This has
# each CPU do both itself, as QEMU 8.1 and later do.
/^static void tcg_commit(MemoryListener \*listener)$/i\
static void tcg_commit_on_cpu(CPUState *cpu, run_on_cpu_data listener)\
{\
    tcg_commit(listener.host_ptr);\
}\

/^    cpuas = container_of(listener, CPUAddressSpace, tcg_as_listener);$/{
N
/cpu_reloading_memory_map/s/\n/\
    if (cpuas->cpu->created \&\& !qemu_cpu_is_self(cpuas->cpu)) {\
        async_run_on_cpu(cpuas->cpu, tcg_commit_on_cpu,\
                         RUN_ON_CPU_HOST_PTR(listener));\
        return;\
    }\
/
}
