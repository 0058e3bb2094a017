/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The page-table walker and its cache.
 *
 * The cache is a tree of the same shape as the guest's tables, with host
 * pointers in its leaves. It only grows during a run, so lookups take no lock.
 * A miss translates a group of neighbouring pages, because VgxHost.map() may
 * cost a trip to another thread.
 *
 * A paused job's tree is set aside while other address spaces run, or a job
 * that is often preempted would spend its turns on mapping its surfaces.
 */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "mmu.h"

#define GROUP_PAGES 64

/*
 * 16 MiB of nodes, which cover 8 GiB when they are dense. Past that,
 * translations are made each time.
 */
#define MAX_NODES 4096

#define MAX_SET_ASIDE 16

typedef _Atomic(void *) Slot;

typedef struct Node {
    Slot slot[VGX_TABLE_ENTRIES];
} Node;

typedef struct Space {
    uint64_t root;
    uint64_t tag;               /* zero if there is none */
    Node top[2];
} Space;

struct VgxMmu {
    Node top[2];                /* for reading, for writing */
    pthread_mutex_t lock;       /* serialises misses */
    atomic_uint waiting;        /* threads that hold the lock or want it */
    Node *nodes[MAX_NODES];
    unsigned used;
    uint64_t root;
    uint64_t tag;
    uint64_t epoch;
    bool paused;                /* the last job in this address space */
    Space aside[MAX_SET_ASIDE];
    unsigned next_aside;
};

VgxMmu *vgx_mmu_new(void)
{
    VgxMmu *mmu = calloc(1, sizeof(*mmu));

    if (mmu) {
        pthread_mutex_init(&mmu->lock, NULL);
    }
    return mmu;
}

void vgx_mmu_free(VgxMmu *mmu)
{
    if (!mmu) {
        return;
    }
    for (unsigned i = 0; i < MAX_NODES; i++) {
        free(mmu->nodes[i]);
    }
    pthread_mutex_destroy(&mmu->lock);
    free(mmu);
}

void vgx_mmu_flush(VgxCore *core)
{
    const VgxHost *host = &core->config.host;
    VgxMmu *mmu = core->mmu;

    memset(mmu->top, 0, sizeof(mmu->top));
    for (unsigned i = 0; i < MAX_SET_ASIDE; i++) {
        mmu->aside[i].tag = 0;
    }
    mmu->used = 0;
    mmu->epoch++;
    if (host->forget) {
        host->forget(host->opaque);
    }
}

void vgx_mmu_expect_return(VgxMmu *mmu)
{
    mmu->paused = true;
}

/* In a free place if there is one, and otherwise in each by turns. */
static void set_aside(VgxMmu *mmu)
{
    Space *space = &mmu->aside[mmu->next_aside++ % MAX_SET_ASIDE];

    for (unsigned i = 0; i < MAX_SET_ASIDE && space->tag; i++) {
        if (!mmu->aside[i].tag) {
            space = &mmu->aside[i];
        }
    }
    space->root = mmu->root;
    space->tag = mmu->tag;
    memcpy(space->top, mmu->top, sizeof(mmu->top));
}

/* Returns whether any tree that was set aside is still of use. */
static bool take_back(VgxMmu *mmu, uint64_t root, uint64_t tag)
{
    bool wanted = false;

    memset(mmu->top, 0, sizeof(mmu->top));
    for (unsigned i = 0; i < MAX_SET_ASIDE; i++) {
        Space *space = &mmu->aside[i];

        if (space->tag && space->root == root) {
            if (space->tag == tag) {
                memcpy(mmu->top, space->top, sizeof(mmu->top));
                wanted = true;
            }
            space->tag = 0;
        }
        wanted |= space->tag != 0;
    }
    return wanted;
}

void vgx_mmu_switch(VgxCore *core, uint64_t root, uint64_t tag)
{
    VgxMmu *mmu = core->mmu;

    if (!tag || tag != mmu->tag || root != mmu->root) {
        if (mmu->paused && mmu->tag) {
            set_aside(mmu);
        }
        mmu->epoch++;
        /* Only a flush frees the nodes of the trees that were dropped. */
        if (!take_back(mmu, root, tag) || mmu->used > MAX_NODES / 2) {
            vgx_mmu_flush(core);
        }
    }
    mmu->root = root;
    mmu->tag = tag;
    mmu->paused = false;
}

uint64_t vgx_mmu_epoch(const VgxCore *core)
{
    return core->mmu->epoch;
}

/* Level 0 is the leaf. */
static unsigned table_index(uint64_t address, unsigned level)
{
    return (address >> (VGX_PAGE_SHIFT + level * VGX_TABLE_SHIFT)) %
           VGX_TABLE_ENTRIES;
}

static inline void *child(Node *node, uint64_t address, unsigned level)
{
    return node ? atomic_load_explicit(&node->slot[table_index(address, level)],
                                       memory_order_acquire) : NULL;
}

static inline Node *find_leaf(VgxMmu *mmu, uint64_t address, bool write)
{
    return address >> VGX_ADDRESS_BITS ? NULL :
           child(child(&mmu->top[write], address, 2), address, 1);
}

static inline uint8_t *lookup(VgxMmu *mmu, uint64_t address, bool write)
{
    return child(find_leaf(mmu, address, write), address, 0);
}

static Node *new_node(VgxMmu *mmu)
{
    Node *node;

    if (mmu->used == MAX_NODES) {
        return NULL;
    }
    if (!mmu->nodes[mmu->used]) {
        mmu->nodes[mmu->used] = malloc(sizeof(*node));
    }
    node = mmu->nodes[mmu->used];
    if (node) {
        memset(node, 0, sizeof(*node));
        mmu->used++;
    }
    return node;
}

/* The leaf that caches @address, or NULL if there is no room for it. */
static Node *cache_leaf(VgxMmu *mmu, uint64_t address, bool write)
{
    Node *node = &mmu->top[write];

    for (int level = VGX_TABLE_LEVELS - 1; level > 0 && node; level--) {
        Slot *slot = &node->slot[table_index(address, level)];

        node = atomic_load(slot);
        if (!node) {
            node = new_node(mmu);
            atomic_store(slot, node);
        }
    }
    return node;
}

static enum vgx_fault_kind check_entry(uint64_t entry, uint64_t allowed,
                                       bool write)
{
    if (!(entry & VGX_PTE_VALID)) {
        return VGX_FAULT_UNMAPPED;
    }
    if (entry & ~(VGX_PTE_ADDRESS_MASK | VGX_PTE_VALID | allowed)) {
        return VGX_FAULT_PAGE_TABLE;
    }
    if (write && !(entry & VGX_PTE_WRITE)) {
        return VGX_FAULT_READ_ONLY;
    }
    return VGX_FAULT_NONE;
}

/* The guest may be writing the entry, so it is read once and whole. */
static uint64_t read_entry(const uint8_t *table, unsigned index)
{
    return __atomic_load_n((const uint64_t *)table + index, __ATOMIC_RELAXED);
}

/* The guest's leaf table for @address. */
static const uint8_t *walk(VgxCore *core, uint64_t address)
{
    const VgxHost *host = &core->config.host;
    uint64_t bus = core->mmu->root;

    if (bus & VGX_PAGE_MASK) {
        vgx_fault(core, VGX_FAULT_RING, bus);
        return NULL;
    }
    for (int level = VGX_TABLE_LEVELS - 1; ; level--) {
        enum vgx_fault_kind kind;
        uint8_t *table;
        uint64_t entry;

        host->map(host->opaque, &bus, &table, 1, false);
        if (!table) {
            vgx_fault(core, VGX_FAULT_BUS, bus);
        }
        if (!table || level == 0) {
            return table;
        }
        entry = read_entry(table, table_index(address, level));
        kind = check_entry(entry, 0, false);
        if (kind) {
            vgx_fault(core, kind, address);
            return NULL;
        }
        bus = entry & VGX_PTE_ADDRESS_MASK;
    }
}

static uint8_t *miss(VgxCore *core, uint64_t address, bool write)
{
    const VgxHost *host = &core->config.host;
    const uint8_t *table = walk(core, address);
    unsigned wanted = table_index(address, 0);
    unsigned start = wanted & ~(GROUP_PAGES - 1);
    unsigned index[GROUP_PAGES] = { wanted };
    uint8_t *pages[GROUP_PAGES];
    uint64_t bus[GROUP_PAGES];
    enum vgx_fault_kind kind;
    unsigned count = 1;
    uint64_t entry;
    Node *leaf;

    if (!table) {
        return NULL;
    }
    entry = read_entry(table, wanted);
    kind = check_entry(entry, VGX_PTE_WRITE, write);
    if (kind) {
        vgx_fault(core, kind, address);
        return NULL;
    }
    bus[0] = entry & VGX_PTE_ADDRESS_MASK;

    leaf = cache_leaf(core->mmu, address, write);
    for (unsigned i = start; leaf && i < start + GROUP_PAGES; i++) {
        entry = read_entry(table, i);
        if (i != wanted && !atomic_load(&leaf->slot[i]) &&
            !check_entry(entry, VGX_PTE_WRITE, write)) {
            index[count] = i;
            bus[count++] = entry & VGX_PTE_ADDRESS_MASK;
        }
    }
    host->map(host->opaque, bus, pages, count, write);
    for (unsigned i = 0; leaf && i < count; i++) {
        atomic_store_explicit(&leaf->slot[index[i]], pages[i],
                              memory_order_release);
    }
    if (!pages[0]) {
        vgx_fault(core, VGX_FAULT_BUS, bus[0]);
    }
    return pages[0];
}

static __attribute__((noinline))
uint8_t *translate(VgxCore *core, uint64_t address, bool write)
{
    uint8_t *page;

    if (address >> VGX_ADDRESS_BITS) {
        vgx_fault(core, VGX_FAULT_UNMAPPED, address);
        return NULL;
    }
    atomic_fetch_add(&core->mmu->waiting, 1);
    pthread_mutex_lock(&core->mmu->lock);
    page = lookup(core->mmu, address, write);
    if (!page && !vgx_stopping(core)) {
        page = miss(core, address, write);
    }
    atomic_fetch_sub(&core->mmu->waiting, 1);
    pthread_mutex_unlock(&core->mmu->lock);
    return page;
}

unsigned vgx_mmu_waiting(VgxMmu *mmu)
{
    return atomic_load(&mmu->waiting);
}

static inline uint8_t *find_page(VgxCore *core, uint64_t address, bool write)
{
    uint8_t *page = lookup(core->mmu, address, write);

    return page ? page : translate(core, address, write);
}

uint8_t *vgx_mmu_pointer(VgxCore *core, uint64_t address, bool write)
{
    uint8_t *page = find_page(core, address, write);

    if (page && write) {
        vgx_report_writes(core, &page, 1);
    }
    return page ? page + (address & VGX_PAGE_MASK) : NULL;
}

void vgx_mmu_peek(const VgxCore *core, uint64_t address, unsigned count,
                  const uint8_t **pages, const uint8_t *otherwise)
{
    Node *leaf = find_leaf(core->mmu, address, false);

    for (uint64_t i = 0; i < count; i++) {
        const uint8_t *page = child(leaf, address + i * VGX_PAGE_SIZE, 0);

        pages[i] = page ? page : otherwise;
    }
}

bool vgx_mmu_resolve(VgxCore *core, uint64_t address, size_t count, bool write,
                     uint8_t **pages)
{
    if (address & VGX_PAGE_MASK) {
        return vgx_bad_argument(core);
    }
    for (size_t i = 0; i < count; i++) {
        pages[i] = find_page(core, address + i * VGX_PAGE_SIZE, write);
        if (!pages[i]) {
            return false;
        }
    }
    return true;
}
