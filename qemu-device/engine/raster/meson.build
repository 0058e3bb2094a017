# SPDX-License-Identifier: GPL-2.0-or-later
vgx_engine_sources += files()
vgx_engine_kernels += files()
