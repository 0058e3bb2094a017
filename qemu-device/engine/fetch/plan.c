/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checking array descriptors and grouping them into streams. */
#include "fetch.h"
#include "format.h"

/* Of the widest stream. Measured: both smaller and larger blocks are slower. */
#define BLOCK_BYTES 4096

uint64_t vgx_array_length(const struct vgx_array *array)
{
    uint64_t size = vgx_type_size(VGX_FORMAT_TYPE(array->format));
    uint64_t all = (1ULL << 32) - array->first;

    if (array->limit < size) {
        return 0;
    }
    if (!array->stride) {
        return all;
    }
    return MIN((array->limit - size) / array->stride, all - 1) + 1;
}

/* Widens @stream to cover a field, if both fit in one stride. */
static bool join(VgxStream *stream, const VgxStream *field)
{
    uint64_t start = MIN(stream->address, field->address);
    uint64_t gap = MAX(stream->address, field->address) - start;
    uint64_t span;

    if (stream->packed || stream->stride != field->stride ||
        stream->first != field->first || gap >= VGX_MAX_DENSE_STRIDE) {
        return false;
    }
    span = MAX(stream->address - start + stream->span,
               field->address - start + field->span);
    if (span > MIN(stream->stride, VGX_MAX_DENSE_STRIDE)) {
        return false;
    }
    stream->address = start;
    stream->span = span;
    return true;
}

static void add_field(VgxFetchPlan *plan, const VgxFetchKernels *kernels,
                      unsigned attrib, unsigned component, unsigned size)
{
    const struct vgx_array *array = &plan->arrays->array[attrib];
    uint32_t format = VGX_FORMAT(VGX_FORMAT_TYPE(array->format), size) |
                      (array->format & VGX_FORMAT_NORMALIZED);
    VgxStream own = {
        .address = array->address[component],
        .first = array->first,
        .stride = array->stride,
        .span = vgx_format_bytes(format),
    };
    unsigned s = 0;

    if (size == 1 && own.span == own.stride) {
        own.packed = kernels->packed[format];
        own.field = plan->fields;
        s = plan->streams;
    }
    while (s < plan->streams && !join(&plan->stream[s], &own)) {
        s++;
    }
    if (s == plan->streams) {
        plan->stream[plan->streams++] = own;
    }
    plan->field[plan->fields++] = (VgxField) {
        .convert = kernels->strided[format],
        .address = own.address,
        .attrib = attrib,
        .component = component,
        .stream = s,
    };
}

static void add_array(VgxFetchPlan *plan, const VgxFetchKernels *kernels,
                      unsigned attrib)
{
    const struct vgx_array *array = &plan->arrays->array[attrib];
    uint64_t step = vgx_type_size(VGX_FORMAT_TYPE(array->format));
    unsigned size = VGX_FORMAT_SIZE(array->format);
    unsigned start = 0;

    for (unsigned c = 1; c <= size; c++) {
        if (c == size || array->address[c] != array->address[c - 1] + step) {
            add_field(plan, kernels, attrib, start, c - start);
            start = c;
        }
    }
    plan->element_bytes += vgx_format_bytes(array->format);
    plan->low = MAX(plan->low, array->first);
    plan->high = MIN(plan->high, array->first + vgx_array_length(array));
}

bool vgx_fetch_plan(VgxCore *core, VgxFetchPlan *plan,
                    const struct vgx_array_state *arrays, uint32_t attribs)
{
    uint32_t known = core->programmable ? (1u << VGX_ATTRIBS) - 1 :
                                          VGX_KNOWN_ATTRIBS;
    unsigned widest = 1;

    if (arrays->enables & ~known) {
        return vgx_bad_state(core, arrays.enables);
    }
    plan->arrays = arrays;
    plan->attribs = arrays->enables & attribs;
    plan->element_bytes = plan->streams = plan->fields = 0;
    plan->low = 0;
    plan->high = 1ULL << 32;

    for (uint32_t left = arrays->enables; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);

        if (arrays->array[attrib].format & ~VGX_FORMAT_MASK) {
            return vgx_bad_state(core, arrays.array[attrib].format);
        }
        if (attribs & (1u << attrib)) {
            add_array(plan, VGX_PICK(core, vgx_fetch_kernels), attrib);
        }
    }
    plan->all_packed = true;
    for (unsigned s = 0; s < plan->streams; s++) {
        plan->all_packed &= plan->stream[s].packed != NULL;
        widest = MAX(widest, MIN(plan->stream[s].stride, VGX_MAX_DENSE_STRIDE));
    }
    plan->block = MIN(BLOCK_BYTES / widest, VGX_MAX_BLOCK) & ~(VGX_LANES - 1);
    return true;
}
