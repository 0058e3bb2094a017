// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Page tables
 *
 * The device walks the tables while they change. An entry is written by one
 * store, a table is zeroed before it is linked, and no table is freed before
 * its address space is. Keeping tables also makes it cheap to map the same
 * addresses again, as every frame does with its ranges.
 */

#include <kunit/visibility.h>
#include <linux/gfp.h>
#include <linux/slab.h>

#include "vgx_limits.h"
#include "vgx_pgtable.h"

/* Level 0 holds the entries for pages. */
#define VGX_TOP_LEVEL		(VGX_TABLE_LEVELS - 1)
#define VGX_LEAF_SPAN		((u64)VGX_TABLE_ENTRIES * VGX_PAGE_SIZE)

static_assert(VGX_PAGE_SHIFT + VGX_TABLE_LEVELS * VGX_TABLE_SHIFT == VGX_ADDRESS_BITS);
static_assert(VGX_TABLE_ENTRIES * sizeof(__le64) == VGX_PAGE_SIZE);
static_assert(PAGE_SIZE >= VGX_PAGE_SIZE);

static unsigned int vgx_entry_index(u64 address, unsigned int level)
{
	return (address >> (VGX_PAGE_SHIFT + level * VGX_TABLE_SHIFT)) & (VGX_TABLE_ENTRIES - 1);
}

static unsigned long vgx_table_key(u64 address, unsigned int level)
{
	return (unsigned long)level << (VGX_TOP_LEVEL * VGX_TABLE_SHIFT) |
	       address >> (VGX_PAGE_SHIFT + (level + 1) * VGX_TABLE_SHIFT);
}

static struct vgx_table *vgx_table_new(struct vgx_pgtable *pgtable, u64 address)
{
	bool for_ranges = address >= VGX_WINDOW_START;
	struct vgx_charge charge;
	struct vgx_table *table;
	int ret;

	ret = vgx_charge_init(&charge, pgtable->account, PAGE_SIZE,
			      for_ranges ? VGX_PURSE_RANGE_TABLES : VGX_PURSE_QUOTA);
	if (ret)
		return ERR_PTR(ret);

	ret = -ENOMEM;
	table = kmalloc(sizeof(*table), GFP_KERNEL_ACCOUNT);
	if (!table)
		goto err_uncharge;

	table->entries = (__le64 *)get_zeroed_page(GFP_KERNEL_ACCOUNT);
	if (!table->entries)
		goto err_free_table;

	sg_init_one(&table->sg, table->entries, PAGE_SIZE);
	table->sgt = (struct sg_table){ .sgl = &table->sg, .orig_nents = 1 };
	ret = vgx_dma_map(pgtable->set, &table->dma, &table->sgt, false);
	if (ret)
		goto err_free_page;

	table->charge = charge;
	return table;

err_free_page:
	free_page((unsigned long)table->entries);
err_free_table:
	kfree(table);
err_uncharge:
	vgx_charge_fini(&charge);
	return ERR_PTR(ret);
}

static void vgx_table_free(struct vgx_pgtable *pgtable, struct vgx_table *table)
{
	vgx_dma_unmap(pgtable->set, &table->dma);
	free_page((unsigned long)table->entries);
	vgx_charge_fini(&table->charge);
	kfree(table);
}

static struct vgx_table *vgx_table_add(struct vgx_pgtable *pgtable, u64 address, unsigned int level)
{
	struct vgx_table *table = vgx_table_new(pgtable, address);
	int ret;

	if (IS_ERR(table))
		return table;

	ret = xa_insert(&pgtable->tables, vgx_table_key(address, level), table, GFP_KERNEL);
	if (ret) {
		vgx_table_free(pgtable, table);
		return ERR_PTR(ret);
	}

	return table;
}

static struct vgx_table *vgx_table_find(struct vgx_pgtable *pgtable, u64 address,
					unsigned int level)
{
	return xa_load(&pgtable->tables, vgx_table_key(address, level));
}

/* Makes every table that the extent lacks, so that filling it in cannot fail. */
static int vgx_pgtable_grow(struct vgx_pgtable *pgtable, u64 address, u64 end)
{
	guard(mutex)(&pgtable->grow_lock);

	for (address &= ~(VGX_LEAF_SPAN - 1); address < end; address += VGX_LEAF_SPAN) {
		struct vgx_table *parent, *table;
		unsigned int level = 0;

		while (!(parent = vgx_table_find(pgtable, address, level)))
			level++;

		for (; level; level--, parent = table) {
			table = vgx_table_add(pgtable, address, level - 1);
			if (IS_ERR(table))
				return PTR_ERR(table);

			/* A running job must not see what the page held before. */
			dma_wmb();
			WRITE_ONCE(parent->entries[vgx_entry_index(address, level)],
				   cpu_to_le64(sg_dma_address(&table->sg) | VGX_PTE_VALID));
		}
	}

	return 0;
}

/* The entries from @address to the end of their table. */
static __le64 *vgx_pgtable_entries(struct vgx_pgtable *pgtable, u64 address, u64 *room)
{
	unsigned int index = vgx_entry_index(address, 0);

	*room = VGX_TABLE_ENTRIES - index;
	return &vgx_table_find(pgtable, address, 0)->entries[index];
}

/**
 * vgx_pgtable_map() - Enter pages
 * @pgtable: The tables.
 * @address: Device address of the first page.
 * @size: In bytes, whole pages.
 * @sgt: At least @size bytes in whole pages, mapped for DMA.
 * @writable: The device may write to them.
 *
 * Return: Zero, or an errno if no page was entered.
 */
int vgx_pgtable_map(struct vgx_pgtable *pgtable, u64 address, u64 size, struct sg_table *sgt,
		    bool writable)
{
	u64 flags = VGX_PTE_VALID | (writable ? VGX_PTE_WRITE : 0);
	u64 end = address + size, room = 0;
	struct scatterlist *sg;
	__le64 *entry = NULL;
	int ret;

	ret = vgx_pgtable_grow(pgtable, address, end);
	if (ret)
		return ret;

	/* Nor may it see what these pages held before they were zeroed. */
	dma_wmb();

	for (sg = sgt->sgl; address < end; sg = sg_next(sg)) {
		u64 pages = min_t(u64, sg_dma_len(sg), end - address) >> VGX_PAGE_SHIFT;
		u64 pte = sg_dma_address(sg) | flags;

		while (pages) {
			__le64 *last;
			u64 count;

			if (!room)
				entry = vgx_pgtable_entries(pgtable, address, &room);

			count = min(pages, room);
			for (last = entry + count; entry < last; entry++, pte += VGX_PAGE_SIZE)
				WRITE_ONCE(*entry, cpu_to_le64(pte));

			address += count << VGX_PAGE_SHIFT;
			pages -= count;
			room -= count;
		}
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_pgtable_map);

/* The device may go on using the pages: see vgx_queue_invalidate(). */
void vgx_pgtable_unmap(struct vgx_pgtable *pgtable, u64 address, u64 size)
{
	u64 end = address + size;

	while (address < end) {
		__le64 *entry, *last;
		u64 count;

		entry = vgx_pgtable_entries(pgtable, address, &count);
		count = min(count, (end - address) >> VGX_PAGE_SHIFT);
		for (last = entry + count; entry < last; entry++)
			WRITE_ONCE(*entry, 0);

		address += count << VGX_PAGE_SHIFT;
	}
}
EXPORT_SYMBOL_IF_KUNIT(vgx_pgtable_unmap);

int vgx_pgtable_init(struct vgx_pgtable *pgtable, struct vgx_dma_set *set,
		     struct vgx_account *account)
{
	struct vgx_table *root;

	pgtable->set = set;
	pgtable->account = account;
	mutex_init(&pgtable->grow_lock);
	xa_init_flags(&pgtable->tables, XA_FLAGS_ACCOUNT);

	root = vgx_table_add(pgtable, 0, VGX_TOP_LEVEL);
	if (IS_ERR(root)) {
		vgx_pgtable_fini(pgtable);
		return PTR_ERR(root);
	}

	pgtable->root = sg_dma_address(&root->sg);
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_pgtable_init);

/* No job on the ring may name these tables. */
void vgx_pgtable_fini(struct vgx_pgtable *pgtable)
{
	struct vgx_table *table;
	unsigned long key;

	xa_for_each(&pgtable->tables, key, table) {
		vgx_table_free(pgtable, table);
		cond_resched();
	}
	xa_destroy(&pgtable->tables);
	mutex_destroy(&pgtable->grow_lock);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_pgtable_fini);
