/* SPDX-License-Identifier: GPL-2.0-or-later */
#include <string.h>

#include "compose.h"

#define PTE_RESERVED (~(VGX_PTE_ADDRESS_MASK | VGX_PTE_VALID))

/* One plane, and the last way that was taken through its page tables. */
typedef struct Reader {
    VgxScanout *scanout;
    const VgxPlane *plane;
    VgxReadPage *read_page;
    void *opaque;
    bool faulted;
    /* Level 0 is the page of pixels, and the top level is the root table. */
    const uint8_t *pages[VGX_TABLE_LEVELS + 1];
    uint64_t address;
} Reader;

static const uint8_t *fault(Reader *reader, enum vgx_fault_kind kind,
                            uint64_t address)
{
    reader->faulted = true;
    vgx_scanout_fault(reader->scanout, kind, address);
    return NULL;
}

static const uint8_t *fetch(Reader *reader, uint64_t bus)
{
    const uint8_t *page = reader->read_page(reader->opaque, bus);

    return page ? page : fault(reader, VGX_FAULT_BUS, bus);
}

static const uint8_t *descend(Reader *reader, unsigned level, uint64_t address)
{
    unsigned shift = VGX_PAGE_SHIFT + level * VGX_TABLE_SHIFT;
    const uint64_t *table = (const uint64_t *)reader->pages[level + 1];
    uint64_t entry;

    if (reader->pages[level] && address >> shift == reader->address >> shift) {
        return reader->pages[level];
    }
    /* The guest may be changing the entry, so it is read just once. */
    entry = __atomic_load_n(&table[(address >> shift) % VGX_TABLE_ENTRIES],
                            __ATOMIC_RELAXED);
    if (!(entry & VGX_PTE_VALID)) {
        return fault(reader, VGX_FAULT_UNMAPPED, address);
    }
    if (entry & PTE_RESERVED & ~(level ? 0 : VGX_PTE_WRITE)) {
        return fault(reader, VGX_FAULT_PAGE_TABLE, address);
    }
    return fetch(reader, entry & VGX_PTE_ADDRESS_MASK);
}

/* The pixel at a device address, or NULL from the first fault on. */
static const uint8_t *find(Reader *reader, uint64_t address)
{
    if (!reader->faulted && !reader->pages[VGX_TABLE_LEVELS]) {
        reader->pages[VGX_TABLE_LEVELS] = fetch(reader, reader->plane->root);
    }
    for (unsigned level = VGX_TABLE_LEVELS; level-- && !reader->faulted;) {
        reader->pages[level] = descend(reader, level, address);
    }
    reader->address = address;
    return reader->faulted ? NULL : reader->pages[0] + address % VGX_PAGE_SIZE;
}

static void blend(uint32_t *target, const uint8_t *source, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t over, result = 0;

        memcpy(&over, source + i * sizeof(over), sizeof(over));
        for (unsigned shift = 0; shift < 24; shift += 8) {
            uint32_t under = target[i] >> shift & 0xff;
            uint32_t sum = (over >> shift & 0xff) +
                           (under * (255 - (over >> 24)) + 127) / 255;

            result |= (sum < 255 ? sum : 255) << shift;
        }
        target[i] = result;
    }
}

/* @row is one row of the screen, and @line is the start of that row. */
static void paint_row(Reader *reader, uint32_t *line, VgxScreenRect row,
                      bool translucent)
{
    const VgxPlane *plane = reader->plane;
    VgxScreenRect place = vgx_screen_rect(plane->position, plane->size);
    uint64_t start;

    if (plane->format == VGX_PLANE_OFF || !vgx_screen_rect_clip(&row, place)) {
        return;
    }
    start = plane->address + (uint64_t)(row.top - place.top) * plane->pitch;
    while (row.left < row.right) {
        uint64_t address = start + (row.left - place.left) * sizeof(*line);
        size_t room = VGX_PAGE_SIZE - address % VGX_PAGE_SIZE;
        size_t count = room / sizeof(*line);
        const uint8_t *source = find(reader, address);

        if (!source) {
            return;
        }
        if (count > row.right - row.left) {
            count = row.right - row.left;
        }
        if (translucent) {
            blend(line + row.left, source, count);
        } else {
            memcpy(line + row.left, source, count * sizeof(*line));
        }
        row.left += count;
    }
}

static void paint(Reader *readers, uint32_t *picture, size_t width,
                  VgxScreenRect rect)
{
    for (uint32_t y = rect.top; y < rect.bottom; y++) {
        VgxScreenRect row = { rect.left, y, rect.right, y + 1 };
        uint32_t *line = picture + y * width;

        memset(line + row.left, 0, (row.right - row.left) * sizeof(*line));
        for (unsigned i = 0; i < VGX_PLANE_COUNT; i++) {
            /* Over black, a premultiplied colour is itself. */
            paint_row(&readers[i], line, row, i != VGX_PLANE_PRIMARY &&
                      readers[i].plane->format == VGX_PLANE_ARGB8888);
        }
    }
}

bool vgx_compose(VgxScanout *scanout, uint32_t *picture, VgxReadPage *read_page,
                 void *opaque)
{
    /* Copies: @read_page can raise an interrupt that resets the device. */
    const VgxScreen screen = scanout->regs.shown;
    const VgxDamage damage = scanout->damage;
    Reader readers[VGX_PLANE_COUNT];

    scanout->damage.count = 0;
    for (unsigned i = 0; i < VGX_PLANE_COUNT; i++) {
        readers[i] = (Reader) {
            .scanout = scanout,
            .plane = &screen.planes[i],
            .read_page = read_page,
            .opaque = opaque,
        };
    }
    for (uint32_t i = 0; i < damage.count; i++) {
        paint(readers, picture, VGX_X(screen.size), damage.rects[i]);
    }
    return !readers[VGX_PLANE_PRIMARY].faulted &&
           !readers[VGX_PLANE_CURSOR].faulted;
}
