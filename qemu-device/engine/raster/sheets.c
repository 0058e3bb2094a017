/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Decides which textures get a sheet, and for how long. */
#include "engine/raster/state.h"

static void read_tiled(const void *texture, int32_t level, int32_t y,
                       uint32_t *row)
{
    const VgxLevel *from = &((const VgxSampler *)texture)->level[level];

    vgx_row_ops_portable.read(&from->surface, 0, y, from->axis[0].last + 1, row,
                              VGX_UNCHANGED);
}

static void read_linear(const void *texture, int32_t level, int32_t y,
                        uint32_t *row)
{
    const VgxTexture *from = texture;
    uint32_t at = from->level[level].offset + from->level[level].pitch * y;

    vgx_read_paged(from->pages, at, row,
                   from->level[level].size[0] * sizeof(*row));
}

/*
 * A texel takes about a quarter as long to copy as a sheet saves a lookup. But
 * some fragments are hidden, and one thread copies while the others wait. An
 * image that is shown texel for pixel has nothing to gain, so the first of a
 * fragment's @lookups counts half.
 */
static void consider(VgxRaster *raster, VgxSheet *sheet, VgxSheet wanted,
                     unsigned lookups, VgxReadTexels *read, const void *texture)
{
    uint64_t due = 2ULL * wanted.size[0] * wanted.size[1] / (2 * lookups - 1);
    size_t pairs = vgx_sheet_pairs(&wanted);

    if (sheet->pairs ||
        pairs > VGX_SHEET_BYTES / sizeof(uint64_t) - raster->sheet_pairs) {
        return;
    }
    if (raster->sheet_load < due) {
        raster->sheets_due = MIN(raster->sheets_due, due);
        return;
    }
    *sheet = wanted;
    sheet->pairs = raster->sheet_memory + raster->sheet_pairs;
    raster->sheet_pairs += pairs;
    VGX_PICK(raster->core, vgx_fill_sheet)(sheet, read, texture);
}

static void consider_samplers(VgxRaster *raster)
{
    for (unsigned i = 0; i < raster->samplers; i++) {
        VgxSampler *sampler = &raster->sampler[i];
        const VgxAxis *axis = sampler->level[0].axis;

        if (sampler->plain && !vgx_draws_to_texture(raster)) {
            consider(raster, &sampler->sheet, (VgxSheet){
                .size = { axis[0].last + 1, axis[1].last + 1 },
                .levels = sampler->levels,
                .repeat = { sampler->repeat[0], sampler->repeat[1] },
            }, 1, read_tiled, sampler);
        }
    }
}

static void consider_textures(VgxRaster *raster)
{
    unsigned cost = vgx_instruction_info(VGX_I_TEX)->cost;
    VgxStage *stage = raster->stage;

    for (uint32_t left = stage->program->textures; left; left &= left - 1) {
        unsigned i = __builtin_ctz(left);
        unsigned lookups = stage->program->lookup_cost[i] / cost;
        VgxTexture *texture = &stage->texture[i];
        const uint8_t *mode = texture->sampler.address_mode;

        if (texture->plain &&
            (texture->sampler.flags & VGX_SAMPLER_MIN_LINEAR)) {
            consider(raster, &texture->sheet, (VgxSheet){
                .size = { texture->level[0].size[0],
                          texture->level[0].size[1] },
                .levels = texture->filtered_levels,
                .repeat = { mode[0] == VGX_ADDRESS_REPEAT,
                            mode[1] == VGX_ADDRESS_REPEAT },
            }, MAX(lookups, 1), read_linear, texture);
        }
    }
}

void vgx_expect_load(VgxRaster *raster, uint64_t load)
{
    raster->sheet_load += load;
    if (!load || raster->sheet_load < raster->sheets_due) {
        return;
    }
    raster->sheets_due = UINT64_MAX;
    if (raster->core->programmable) {
        consider_textures(raster);
    } else {
        consider_samplers(raster);
    }
}

void vgx_raster_forget_texels(VgxRaster *raster)
{
    for (size_t i = 0; raster->sheet_pairs && i < VGX_MAX_TEXTURE_UNITS; i++) {
        raster->sampler[i].sheet.pairs = NULL;
    }
    for (size_t i = 0; raster->sheet_pairs && i < VGX_MAX_TEXTURES; i++) {
        raster->stage->texture[i].sheet.pairs = NULL;
    }
    raster->sheet_pairs = 0;
    raster->sheet_load = 0;
    raster->sheets_due = 0;
}
