/* SPDX-License-Identifier: MIT */
#ifndef INFO_PROGRAM_H
#define INFO_PROGRAM_H

/* Prints which library a program would get, and why. */
void explain_program(const char *name);

#endif
