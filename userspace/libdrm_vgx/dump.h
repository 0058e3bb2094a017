/* SPDX-License-Identifier: MIT */
/* The file that $VGX_DUMP names: for each job or program a record, then its words. */
#ifndef LIBDRM_VGX_DUMP_H
#define LIBDRM_VGX_DUMP_H

#include <linux/types.h>

#define VGX_DUMP_MAGIC		0x4a584756	/* "VGXJ" */

/* What follows a record. */
#define VGX_DUMP_JOB		0
#define VGX_DUMP_PROGRAM	1

struct vgx_dump_record {
	__le32 magic;
	__le32 record_size;		/* of this structure, which may grow */
	__le32 stream_size;
	__le32 pid;
	__le32 ctx_id;
	__le32 kind;
	__le64 point;
	__le64 address;
};

#endif
