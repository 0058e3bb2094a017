/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Copying blocks of elements out of guest pages, for the kernels to convert. */
#include "engine/mmu.h"
#include "fetch.h"
#include "format.h"

#define PIECE 16
#define GROUP_BYTES ((uint64_t)VGX_PREFETCH_PAGES * VGX_PAGE_SIZE)

/*
 * A block is largest when wide values overlap at a small stride. Whole cache
 * lines are copied, and the kernels read past the last element.
 */
#define STAGE_BYTES (VGX_MAX_BLOCK * VGX_MAX_VALUE_BYTES + 4 * VGX_CACHE_LINE)

bool vgx_fetch_element(VgxCore *core, const struct vgx_array *array,
                       uint32_t element, float value[4])
{
    size_t step = vgx_type_size(VGX_FORMAT_TYPE(array->format));
    uint64_t offset = (uint64_t)(element - array->first) * array->stride;
    bool inside = element >= array->first && offset + step <= array->limit;

    for (unsigned c = 0; c < 4; c++) {
        uint8_t bytes[sizeof(double)];

        if (c >= VGX_FORMAT_SIZE(array->format)) {
            value[c] = vgx_default_component(c);
        } else if (!inside) {
            value[c] = 0.0f;
        } else if (vgx_read(core, array->address[c] + offset, bytes, step)) {
            value[c] = vgx_decode_component(array->format, bytes);
        } else {
            return false;
        }
    }
    return true;
}

/* For a block with elements outside an array's bounds. */
static bool fetch_checked(VgxCore *core, const VgxFetchPlan *plan,
                          const uint32_t *elements, uint32_t first,
                          unsigned count, VgxInputs *inputs, unsigned slot)
{
    for (uint32_t left = plan->attribs; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);
        const struct vgx_array *array = &plan->arrays->array[attrib];

        for (unsigned i = 0; i < count; i++) {
            float value[4];

            if (!vgx_fetch_element(core, array,
                                   elements ? elements[i] : first + i, value)) {
                return false;
            }
            for (unsigned c = 0; c < VGX_FORMAT_SIZE(array->format); c++) {
                inputs->attrib[attrib][c][slot + i] = value[c];
            }
        }
    }
    return true;
}

static uint64_t element_address(const VgxStream *stream, uint32_t element)
{
    return stream->address +
           (uint64_t)(element - stream->first) * stream->stride;
}

/* For a read at @address, which is at @host. */
static void look_ahead(VgxCore *core, uint64_t address, const uint8_t *host,
                       VgxAhead *ahead)
{
    vgx_mmu_peek(core, (address / GROUP_BYTES + 1) * GROUP_BYTES,
                 VGX_PREFETCH_PAGES, ahead->page,
                 host - (address & VGX_PAGE_MASK));
    ahead->line = address % GROUP_BYTES / VGX_CACHE_LINE;
}

/*
 * Converts a packed stream where it lies, so that the arithmetic overlaps the
 * waits for memory. Only eight elements that a page edge or the end of the
 * stream cuts are copied first.
 */
static bool fetch_packed(VgxCore *core, const VgxStream *stream, uint32_t first,
                         unsigned count, float *out)
{
    uint64_t address = element_address(stream, first);
    size_t size = stream->stride;

    while (count) {
        const uint8_t *from = vgx_mmu_pointer(core, address, false);
        size_t room = VGX_PAGE_SIZE - (address & VGX_PAGE_MASK);
        size_t part = MIN(count, room >> __builtin_ctzl(size)) & -VGX_LANES;
        uint8_t cut[VGX_LANES * sizeof(double)] = { 0 };
        VgxAhead ahead;

        if (!from) {
            return false;
        }
        look_ahead(core, address, from, &ahead);
        if (!part) {
            part = MIN(count, VGX_LANES);
            from = cut;
            if (!vgx_read(core, address, cut, part * size)) {
                return false;
            }
        }
        stream->packed(from, part, out, &ahead);
        address += part * size;
        out += part;
        count -= part;
    }
    return true;
}

/*
 * Copies the cache lines that hold @size bytes at @address, which touches no
 * page that the bytes do not.
 */
static bool stage_lines(VgxCore *core, uint64_t address, size_t size,
                        uint8_t *stage)
{
    const VgxFetchKernels *kernels = VGX_PICK(core, vgx_fetch_kernels);
    size_t skip = address % VGX_CACHE_LINE;
    size_t lines = (skip + size + VGX_CACHE_LINE - 1) / VGX_CACHE_LINE;

    while (lines) {
        const uint8_t *from = vgx_mmu_pointer(core, address, false);
        size_t room = VGX_PAGE_SIZE - ((address - skip) & VGX_PAGE_MASK);
        size_t part = MIN(lines, room / VGX_CACHE_LINE);
        VgxAhead ahead;

        if (!from) {
            return false;
        }
        look_ahead(core, address, from, &ahead);
        kernels->copy_lines(stage, from - skip, part, &ahead);
        stage += part * VGX_CACHE_LINE;
        address += part * VGX_CACHE_LINE - skip;
        lines -= part;
        skip = 0;
    }
    return true;
}

/* Copies elements one by one, to lie @pitch bytes apart. */
static bool stage_elements(VgxCore *core, const VgxStream *stream,
                           const uint32_t *elements, uint32_t first,
                           unsigned count, uint8_t *stage, size_t pitch)
{
    size_t whole = (stream->span + PIECE - 1) / PIECE * PIECE;

    for (unsigned i = 0; i < count; i++, stage += pitch) {
        uint64_t address = element_address(stream,
                                           elements ? elements[i] : first + i);
        const uint8_t *from;

        if ((address & VGX_PAGE_MASK) + whole > VGX_PAGE_SIZE) {
            if (!vgx_read(core, address, stage, stream->span)) {
                return false;
            }
            continue;
        }
        from = vgx_mmu_pointer(core, address, false);
        if (!from) {
            return false;
        }
        for (size_t at = 0; at < whole; at += PIECE) {
            memcpy(stage + at, from + at, PIECE);
        }
    }
    return true;
}

static float *column(VgxInputs *inputs, const VgxField *field)
{
    return inputs->attrib[field->attrib][field->component];
}

static bool fetch_block(VgxCore *core, const VgxFetchPlan *plan,
                        const uint32_t *elements, uint32_t first,
                        unsigned count, VgxInputs *inputs, unsigned slot)
{
    uint8_t stage[STAGE_BYTES] __attribute__((aligned(VGX_CACHE_LINE)));

    for (unsigned s = 0; s < plan->streams; s++) {
        const VgxStream *stream = &plan->stream[s];
        const uint8_t *source = stage;
        size_t pitch = stream->span;

        if (!elements && stream->packed) {
            if (!fetch_packed(core, stream, first, count,
                              column(inputs, &plan->field[stream->field]) +
                              slot)) {
                return false;
            }
            continue;
        }
        if (!elements && stream->stride <= VGX_MAX_DENSE_STRIDE) {
            uint64_t address = element_address(stream, first);

            pitch = stream->stride;
            source += address % VGX_CACHE_LINE;
            if (!stage_lines(core, address, (count - 1) * pitch + stream->span,
                             stage)) {
                return false;
            }
        } else if (!stage_elements(core, stream, elements, first, count, stage,
                                   pitch)) {
            return false;
        }
        for (unsigned f = 0; f < plan->fields; f++) {
            const VgxField *field = &plan->field[f];

            if (field->stream == s) {
                field->convert(source + (field->address - stream->address),
                               pitch, count, column(inputs, field) + slot);
            }
        }
    }
    return true;
}

static bool all_inside(const VgxFetchPlan *plan, const uint32_t *elements,
                       uint32_t first, unsigned count)
{
    bool inside = true;

    if (!elements) {
        return first >= plan->low && (uint64_t)first + count <= plan->high;
    }
    for (unsigned i = 0; i < count; i++) {
        inside &= elements[i] >= plan->low && elements[i] < plan->high;
    }
    return inside;
}

bool vgx_fetch(VgxCore *core, const VgxFetchPlan *plan,
               const uint32_t *elements, uint32_t first, unsigned count,
               VgxInputs *inputs, unsigned slot, VgxCounters *counters)
{
    unsigned block = plan->all_packed && !elements ? count : plan->block;

    for (unsigned done = 0; done < count; done += block) {
        const uint32_t *list = elements ? elements + done : NULL;
        unsigned part = MIN(count - done, block);
        bool inside = all_inside(plan, list, first + done, part);

        if (!(inside ? fetch_block : fetch_checked)(core, plan, list,
                                                    first + done, part, inputs,
                                                    slot + done)) {
            return false;
        }
        if (inside && core->config.avx2) {
            counters->simd_vertices += part;
        }
    }
    counters->vertices += count;
    counters->fetch_bytes += (uint64_t)count * plan->element_bytes;
    return true;
}

bool vgx_fetch_indices(VgxCore *core, uint64_t address, uint32_t type,
                       uint32_t base, unsigned count, VgxIndexList *list)
{
    size_t size = vgx_type_size(type);
    uint8_t *bytes = (uint8_t *)list->index;

    if (!vgx_read(core, address, bytes, count * size)) {
        return false;
    }
    /* Pad with a real index, which leaves the range as it is. */
    for (unsigned i = count; i % VGX_LANES; i++) {
        memcpy(bytes + i * size, bytes, size);
    }
    VGX_PICK(core, vgx_fetch_kernels)->widen_indices(list, type, base, count);
    return true;
}
