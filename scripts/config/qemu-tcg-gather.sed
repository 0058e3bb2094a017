# SPDX-License-Identifier: GPL-2.0-or-later
#
# For target/i386/tcg/emit.c.inc of QEMU 7.2.  Its decoder takes index register 4
# to mean "none", which is not so in an AVX2 gather.  Such a gather loads the wrong
# elements, and llvmpipe in the guest then draws wrong textures.
s/ZMM_OFFSET(decode->mem.index)/ZMM_OFFSET(decode->mem.index < 0 ? 4 : decode->mem.index)/
