/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An input of the decoder's fuzz target: this header, data words, and then packets. */
#ifndef FUZZ_DECODER_H
#define FUZZ_DECODER_H

#include <stddef.h>
#include <stdint.h>

#define FUZZ_AVX2		0x01
#define FUZZ_THREADS		0x02
/* Run in steps, under a standing request to pause. */
#define FUZZ_PAUSE		0x04
/* With FUZZ_PAUSE: the data overwrites the context record and the job's progress. */
#define FUZZ_TAMPER		0x08
#define FUZZ_NO_CONTEXT		0x10
/* The data is the context record that the job starts with. */
#define FUZZ_RECORD		0x20

/* From here on, addresses lead only to data. */
#define FUZZ_PLAIN_MEMORY	0x200000

struct fuzz_header {
	uint8_t flags;
	/* The first of the data words say which page table bits to flip. */
	uint8_t table_edits;
	/* They are repeated to fill memory. */
	uint16_t data_words;
};

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size);
int LLVMFuzzerInitialize(int *argc, char ***argv);
size_t LLVMFuzzerCustomMutator(uint8_t *input, size_t size, size_t room, unsigned int seed);
size_t LLVMFuzzerMutate(uint8_t *input, size_t size, size_t room);

#endif
