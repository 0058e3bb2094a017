/* SPDX-License-Identifier: MIT */
/*
 * The interface between the vgx device and a kernel: PCI identity, registers,
 * the submission ring and the page tables. Everything is little-endian.
 * Reserved fields and bits are zero, and the device checks that they are.
 */
#ifndef VGX_REGS_H
#define VGX_REGS_H

#include <linux/types.h>

/* The ID is unregistered: it lies in the range that QEMU keeps for experiments. */
#define VGX_PCI_VENDOR_ID		0x1af4
#define VGX_PCI_DEVICE_ID		0x10f0

#define VGX_BAR_REGS			0
#define VGX_BAR_MSIX			2
#define VGX_REGS_SIZE			0x1000
#define VGX_MSIX_VECTORS		1

/* Registers take aligned 32-bit accesses. Others read as zero and write nothing. */
#define VGX_REG_ID			0x000	/* ro: VGX_ID */
#define VGX_REG_VERSION			0x004	/* ro: major << 16 | minor */
#define VGX_REG_FEATURES		0x008	/* ro: VGX_FEATURE_* */
#define VGX_REG_HOST_INFO		0x00c	/* ro: VGX_HOST_* */
#define VGX_REG_CONTROL			0x010	/* rw: VGX_CONTROL_* */
#define VGX_REG_STATUS			0x014	/* ro: VGX_STATUS_* */
#define VGX_REG_IRQ_STATUS		0x018	/* write 1 to clear: VGX_IRQ_* */
#define VGX_REG_IRQ_ENABLE		0x01c	/* rw: VGX_IRQ_* */
#define VGX_REG_RING_BASE_LO		0x020	/* rw while disabled: page aligned */
#define VGX_REG_RING_BASE_HI		0x024
#define VGX_REG_RING_ENTRIES		0x028	/* rw while disabled: a power of two */
#define VGX_REG_RING_HEAD		0x02c	/* rw: entries submitted; the doorbell */
#define VGX_REG_RING_TAIL		0x030	/* ro: entries finished */
#define VGX_REG_SEQNO_LO		0x038	/* ro: seqno of the last finished entry */
#define VGX_REG_SEQNO_HI		0x03c
#define VGX_REG_HALT_KIND		0x040	/* ro: enum vgx_fault_kind, while halted */
#define VGX_REG_HALT_ADDRESS_LO		0x048
#define VGX_REG_HALT_ADDRESS_HI		0x04c
/* With VGX_FEATURE_YIELD: */
#define VGX_REG_YIELD			0x050	/* wo: the number of an entry that is to yield */
#define VGX_REG_PROGRESS		0x054	/* ro: changes while a job advances */

#define VGX_ID				0x00786776	/* "vgx" */
#define VGX_VERSION_MAJOR		1
#define VGX_VERSION_MINOR		0

/* The packets of vgx_packets.h and the state of vgx_state.h. */
#define VGX_FEATURE_GL11		0x1
/* VGX_REG_YIELD, VGX_REG_PROGRESS, VGX_JOB_RESUME and save areas. */
#define VGX_FEATURE_YIELD		0x2
/* Pixel types that pack all of a pixel's components into one word. */
#define VGX_FEATURE_PACKED_PIXELS	0x4
/* Blending that treats alpha apart from colour. */
#define VGX_FEATURE_BLEND_SEPARATE	0x8
/* Surfaces that take less than a page. */
#define VGX_FEATURE_SMALL_SURFACES	0x10
/* Scanout. */
#define VGX_FEATURE_DISPLAY		0x20
/* Vertex and fragment programs, and linear images: vgx_programs.h. */
#define VGX_FEATURE_PROGRAMS		0x40

/* Information only: results never depend on it, and migration may change it. */
#define VGX_HOST_THREADS_MASK		0xff
#define VGX_HOST_AVX2			0x100

/* Setting ENABLE starts the ring. Clearing it stops it after the running job. */
#define VGX_CONTROL_ENABLE		0x1
/*
 * Aborts the running job without a result and restores every register to its
 * power-on value. The device touches no memory once BUSY reads as zero.
 */
#define VGX_CONTROL_RESET		0x2

#define VGX_STATUS_BUSY			0x1
/* The ring itself is unusable. VGX_REG_HALT_* say why, and only a reset helps. */
#define VGX_STATUS_HALTED		0x2

#define VGX_IRQ_DONE			0x1	/* an entry finished */
#define VGX_IRQ_FAULT			0x2	/* and it finished with a fault */
#define VGX_IRQ_HALT			0x4

/*
 * HEAD and TAIL count entries modulo 2^32, and entry n lies in slot
 * n % RING_ENTRIES. HEAD - TAIL may not exceed RING_ENTRIES.
 */
#define VGX_RING_MIN_ENTRIES		2
#define VGX_RING_MAX_ENTRIES		1024

/* Two aids for testing a driver's recovery. */
#define VGX_JOB_NO_IRQ			0x1	/* finish without an interrupt */
#define VGX_JOB_STALL			0x2	/* do nothing until a reset */
/* Go on from the save area, instead of starting the stream. */
#define VGX_JOB_RESUME			0x4

/*
 * The size and alignment of a save area, where a job that yields leaves its
 * place. The contents are the device's own.
 */
#define VGX_SAVE_SIZE			512

/**
 * struct vgx_job_request - The half of a ring entry that the kernel writes
 * @root: Bus address of the top page table.
 * @tlb_tag: A job may use translations that an earlier job with the same root
 *	and tag made, so the tag must change when a valid entry is removed or
 *	altered. Invalid entries are never cached. Zero forbids any reuse.
 * @stream: Device address of the first packet, a multiple of 4.
 * @seqno: Copied to VGX_REG_SEQNO when the job finishes.
 * @stream_size: In bytes, a multiple of 4.
 * @flags: VGX_JOB_*.
 * @save: Bus address of the job's save area, or zero if it is never to yield.
 * @reserved: Zero.
 */
struct vgx_job_request {
	__le64 root;
	__le64 tlb_tag;
	__le64 stream;
	__le64 seqno;
	__le32 stream_size;
	__le32 flags;
	__le64 save;
	__le64 reserved[2];
};

/**
 * enum vgx_fault_kind - Why a job stopped, and what the fault's address is
 * @VGX_FAULT_NONE: It ran to its end.
 * @VGX_FAULT_UNMAPPED: No valid page table entry; the device address.
 * @VGX_FAULT_READ_ONLY: A write to a read-only page; the device address.
 * @VGX_FAULT_BUS: A page, a table, a save area or the ring is not guest RAM,
 *	the IOMMU refused it, or bus mastering is off; the bus address.
 * @VGX_FAULT_PAGE_TABLE: Reserved bits in an entry; the device address.
 * @VGX_FAULT_OPCODE: An unknown packet.
 * @VGX_FAULT_LENGTH: A packet has the wrong length or overruns its stream.
 * @VGX_FAULT_ARGUMENT: A field of a packet is out of range.
 * @VGX_FAULT_STATE: A field of the context is out of range; its offset in
 *	struct vgx_state.
 * @VGX_FAULT_SEQUENCE: The packet is not allowed at this point.
 * @VGX_FAULT_RING: A bad ring register, job request or save area.
 * @VGX_FAULT_RESOURCE: The host had no memory for the job, or the job did not
 *	pause in time.
 * @VGX_FAULT_PROGRAM: A program is not valid; the device address of the mistake.
 * @VGX_FAULT_BUDGET: A program ran past VGX_PROGRAM_BUDGET; its device address.
 */
enum vgx_fault_kind {
	VGX_FAULT_NONE,
	VGX_FAULT_UNMAPPED,
	VGX_FAULT_READ_ONLY,
	VGX_FAULT_BUS,
	VGX_FAULT_PAGE_TABLE,
	VGX_FAULT_OPCODE,
	VGX_FAULT_LENGTH,
	VGX_FAULT_ARGUMENT,
	VGX_FAULT_STATE,
	VGX_FAULT_SEQUENCE,
	VGX_FAULT_RING,
	VGX_FAULT_RESOURCE,
	VGX_FAULT_PROGRAM,
	VGX_FAULT_BUDGET,
};

/* In place of a fault's kind: the job has yielded, and VGX_JOB_RESUME continues it. */
#define VGX_RESULT_YIELDED		0x80000000U

/**
 * struct vgx_job_result - The half of a ring entry that the device writes
 * @fault_kind: enum vgx_fault_kind, or VGX_RESULT_YIELDED. A fault ends its own
 *	job and no other.
 * @fault_header: Header word of the packet that faulted.
 * @fault_address: See enum vgx_fault_kind.
 * @fault_packet: Device address of the packet that faulted.
 * @busy_ns: Host time that the job took.
 * @vertices: Array elements fetched.
 * @simd_vertices: Those of @vertices that the AVX2 kernels fetched.
 * @fetch_bytes: Bytes of array elements and indices fetched.
 * @primitives: Points, lines and triangles assembled.
 *
 * It is complete before VGX_REG_RING_TAIL passes the entry. The time and the
 * counters are this entry's alone: add up those of a job that has yielded.
 */
struct vgx_job_result {
	__le32 fault_kind;
	__le32 fault_header;
	__le64 fault_address;
	__le64 fault_packet;
	__le64 busy_ns;
	__le64 vertices;
	__le64 simd_vertices;
	__le64 fetch_bytes;
	__le64 primitives;
};

struct vgx_ring_entry {
	struct vgx_job_request request;
	struct vgx_job_result result;
};

/*
 * A device address has 39 bits: three table indices of 9 bits, then 12 bits of
 * offset. A table is one page of 512 entries. WRITE is reserved in the upper
 * two levels.
 */
#define VGX_PAGE_SHIFT			12
#define VGX_PAGE_SIZE			0x1000
#define VGX_TABLE_SHIFT			9
#define VGX_TABLE_ENTRIES		512
#define VGX_TABLE_LEVELS		3
#define VGX_ADDRESS_BITS		39

#define VGX_PTE_VALID			0x1ULL
#define VGX_PTE_WRITE			0x2ULL
#define VGX_PTE_ADDRESS_MASK		0xfffffffffffff000ULL

#endif
