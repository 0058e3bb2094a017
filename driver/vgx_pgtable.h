/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_PGTABLE_H
#define VGX_PGTABLE_H

#include <linux/mutex.h>
#include <linux/xarray.h>

#include "vgx_account.h"
#include "vgx_dma.h"
#include "vgx_regs.h"

/**
 * struct vgx_table - One page of entries
 * @entries: The page.
 * @sg: Its one segment.
 * @sgt: The table of @sg.
 * @dma: Its mapping.
 * @charge: For the page.
 */
struct vgx_table {
	__le64 *entries;
	struct scatterlist sg;
	struct sg_table sgt;
	struct vgx_dma dma;
	struct vgx_charge charge;
};

/**
 * struct vgx_pgtable - The page tables of one address space
 * @set: The device's mappings.
 * @account: Pays for the tables.
 * @grow_lock: Serialises the making of tables. Entries of the lowest level need
 *	no lock: they belong to whoever owns their addresses.
 * @tables: Every struct vgx_table, by level and address. It only grows.
 * @root: Bus address of the top table.
 */
struct vgx_pgtable {
	struct vgx_dma_set *set;
	struct vgx_account *account;
	struct mutex grow_lock; /* guards additions to tables */
	struct xarray tables;
	dma_addr_t root;
};

int vgx_pgtable_init(struct vgx_pgtable *pgtable, struct vgx_dma_set *set,
		     struct vgx_account *account);
void vgx_pgtable_fini(struct vgx_pgtable *pgtable);
int vgx_pgtable_map(struct vgx_pgtable *pgtable, u64 address, u64 size, struct sg_table *sgt,
		    bool writable);
void vgx_pgtable_unmap(struct vgx_pgtable *pgtable, u64 address, u64 size);

#endif
