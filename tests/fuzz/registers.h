/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef FUZZ_REGISTERS_H
#define FUZZ_REGISTERS_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
