// SPDX-License-Identifier: MIT
#include "libdrm_vgx.h"

const char *vgx_fault_name(uint32_t kind)
{
	static const char *const names[] = {
		[VGX_FAULT_NONE] = "no fault",
		[VGX_FAULT_UNMAPPED] = "unmapped address",
		[VGX_FAULT_READ_ONLY] = "write to read-only memory",
		[VGX_FAULT_BUS] = "bus error",
		[VGX_FAULT_PAGE_TABLE] = "bad page table entry",
		[VGX_FAULT_OPCODE] = "unknown packet",
		[VGX_FAULT_LENGTH] = "bad packet length",
		[VGX_FAULT_ARGUMENT] = "bad packet argument",
		[VGX_FAULT_STATE] = "bad context state",
		[VGX_FAULT_SEQUENCE] = "packet out of sequence",
		[VGX_FAULT_RING] = "bad ring entry",
		[VGX_FAULT_RESOURCE] = "out of host resources",
		[VGX_FAULT_PROGRAM] = "invalid program",
		[VGX_FAULT_BUDGET] = "a program ran too long",
	};

	return kind < sizeof(names) / sizeof(names[0]) ? names[kind] : "unknown fault";
}
