/* SPDX-License-Identifier: MIT */
#ifndef DECODE_H
#define DECODE_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* No packet is at this address, since it is not a multiple of 4. */
#define NO_PACKET UINT64_MAX

/* Prints the opcode and the argument, with a space before them. */
void print_header(uint32_t header);
/* Prints the packets in @count words at @address, and points at the one at @culprit. */
void print_stream(const uint32_t *words, size_t count, uint64_t address, uint64_t culprit);

/* Returns NULL or what is wrong. */
const char *print_program(const void *code, size_t size, uint64_t address);

/* These print a file whose first four bytes have been read, and return NULL or what is wrong. */
const char *print_stream_dump(FILE *file);
const char *print_coredump(FILE *file);

#endif
