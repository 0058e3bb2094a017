/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Vertex fetch: from array descriptors to one array of floats a component.
 *
 * A plan groups the enabled components into streams, which are runs of bytes
 * that repeat at one stride. An interleaved structure is one stream, separate
 * arrays are one each, and parallel arrays are one for each component. A block
 * of elements is first copied from the scattered pages into a buffer that
 * stays in the L1 cache, and converted from there. So only the copy knows of
 * pages, and only the conversion of types. A stream of one packed component
 * needs no shuffling and no reading past an element, so it skips the copy.
 */
#ifndef VGX_FETCH_H
#define VGX_FETCH_H

#include "engine/core.h"
#include "engine/simd.h"

/* The most elements in one fetch. */
#define VGX_MAX_ELEMENTS 6160

/* Room around them, which also keeps the arrays off each other's cache sets. */
#define VGX_BATCH_SLOTS (VGX_MAX_ELEMENTS + 80)

#define VGX_ATTRIBS VGX_ATTRIB_SLOTS
/* Those of the fixed pipeline. */
#define VGX_FIXED_ATTRIBS (VGX_ATTRIB_TEXCOORD0 + VGX_MAX_TEXTURE_UNITS)
#define VGX_KNOWN_ATTRIBS \
    (((2u << VGX_ATTRIB_EDGE_FLAG) - 1) | \
     ((1u << VGX_MAX_TEXTURE_UNITS) - 1) << VGX_ATTRIB_TEXCOORD0)

/* A wider stride is fetched element by element. */
#define VGX_MAX_DENSE_STRIDE 128

#define VGX_MAX_BLOCK 1024
#define VGX_MAX_FIELDS (4 * VGX_ATTRIBS)

typedef float VgxColumn[VGX_BATCH_SLOTS];

typedef struct VgxInputs {
    VgxColumn attrib[VGX_ATTRIBS][4] VGX_ALIGNED;
} VgxInputs;

/*
 * Converts @count elements, rounded up to eight, that lie @stride bytes apart.
 * It may read 32 bytes of each. Component c goes to out[c * VGX_BATCH_SLOTS].
 */
typedef void VgxConvertFn(const uint8_t *source, size_t stride, unsigned count,
                          float *out);

#define VGX_CACHE_LINE 64

/*
 * A CPU's own prefetcher starts afresh on each scattered page, but it follows
 * several pages at once. So while one group of pages is read in order, the next
 * is prefetched a line from each page in turn.
 */
#define VGX_PREFETCH_PAGES 4

typedef struct VgxAhead {
    const uint8_t *page[VGX_PREFETCH_PAGES];    /* of the next group */
    size_t line;                /* the first to be read, within its own group */
} VgxAhead;

/* As VgxConvertFn, for one packed component. It reads only what it converts. */
typedef void VgxPackedFn(const uint8_t *source, unsigned count, float *out,
                         const VgxAhead *ahead);

/* Neighbouring components of one attribute. */
typedef struct VgxField {
    VgxConvertFn *convert;
    uint64_t address;
    uint8_t attrib;
    uint8_t component;
    uint8_t stream;
} VgxField;

typedef struct VgxStream {
    uint64_t address;           /* of element @first */
    uint32_t first;
    uint32_t stride;
    uint32_t span;              /* bytes of each element that fields cover */
    /* If it is one packed component: its kernel, and which field it is. */
    VgxPackedFn *packed;
    uint8_t field;
} VgxStream;

typedef struct VgxFetchPlan {
    const struct vgx_array_state *arrays;
    uint32_t attribs;           /* those that it fetches */
    unsigned element_bytes;
    unsigned block;             /* elements to copy at a time */
    bool all_packed;
    /* Elements from @low to below @high lie inside every array. */
    uint64_t low, high;
    unsigned streams, fields;
    VgxStream stream[VGX_MAX_FIELDS];
    VgxField field[VGX_MAX_FIELDS];
} VgxFetchPlan;

/* Checks the descriptors, and plans to fetch the enabled ones of @attribs. */
bool vgx_fetch_plan(VgxCore *core, VgxFetchPlan *plan,
                    const struct vgx_array_state *arrays, uint32_t attribs);

/*
 * Fetches the listed @elements, or if that is NULL those from @first on, into
 * the slots from @slot on. It may write up to seven slots too many. Components
 * that the formats do not name are left alone.
 */
bool vgx_fetch(VgxCore *core, const VgxFetchPlan *plan,
               const uint32_t *elements, uint32_t first, unsigned count,
               VgxInputs *inputs, unsigned slot, VgxCounters *counters);

/* One whole value of a checked array. */
bool vgx_fetch_element(VgxCore *core, const struct vgx_array *array,
                       uint32_t element, float value[4]);

/* How many elements, from its first on, lie inside an array's limit. */
uint64_t vgx_array_length(const struct vgx_array *array);

static inline bool vgx_is_index_type(uint32_t type)
{
    return type == VGX_TYPE_UBYTE || type == VGX_TYPE_USHORT ||
           type == VGX_TYPE_UINT;
}

typedef struct VgxIndexList {
    uint32_t index[VGX_BATCH_SLOTS] VGX_ALIGNED;
    uint32_t least, greatest;
} VgxIndexList;

/* Reads 1 to VGX_MAX_ELEMENTS indices and adds @base to them. */
bool vgx_fetch_indices(VgxCore *core, uint64_t address, uint32_t type,
                       uint32_t base, unsigned count, VgxIndexList *list);

typedef struct VgxFetchKernels {
    /* By format, and then for single components with no gap between them. */
    VgxConvertFn *strided[VGX_FORMAT_MASK + 1];
    VgxPackedFn *packed[VGX_FORMAT_MASK + 1];
    /* Copies whole cache lines, and prefetches as many. */
    void (*copy_lines)(uint8_t *to, const uint8_t *from, size_t lines,
                       const VgxAhead *ahead);
    /* Widens indices that were read into the start of the list. */
    void (*widen_indices)(VgxIndexList *list, uint32_t type, uint32_t base,
                          unsigned count);
} VgxFetchKernels;

extern const VgxFetchKernels vgx_fetch_kernels_portable;
extern const VgxFetchKernels vgx_fetch_kernels_avx2;

#endif
