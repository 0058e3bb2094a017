/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Random streams for the programmable pipeline, whose pictures are fully defined. */
#ifndef PROGRAM_SCENE_H
#define PROGRAM_SCENE_H

#include "common/random.h"
#include "uapi/vgx_packets.h"

/* The stream uses only this much memory from its base, and an empty context record. */
#define PROGRAM_SCENE_BYTES	0x38000
#define PROGRAM_SCENE_WORDS	4000

/* Returns how many words it wrote. */
size_t program_scene(struct test_random *random, uint64_t base, uint32_t *words);

/* Writes a valid program of up to a page, and returns its size. */
size_t random_program(struct test_random *random, enum vgx_stage stage, void *code);

#define SCENE_ATTRIBUTES	3
#define SCENE_VARYINGS		6
#define SCENE_TEXTURES		3

#endif
