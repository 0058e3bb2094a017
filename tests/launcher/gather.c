// SPDX-License-Identifier: MIT
/* Reverses a word with an AVX2 gather whose indices are in ymm4, as llvmpipe's can be. */
#include <stdio.h>

int main(void)
{
	static const int letters[8] = { 'd', 'e', 's', 's', 'e', 'r', 't', 's' };
	static const int indices[8] = { 7, 6, 5, 4, 3, 2, 1, 0 };
	int gathered[8] = { 0 };

	__asm__("vmovdqu %[indices], %%ymm4\n\t"
		"vpcmpeqd %%ymm1, %%ymm1, %%ymm1\n\t"
		"vpgatherdd %%ymm1, (%[letters], %%ymm4, 4), %%ymm0\n\t"
		"vmovdqu %%ymm0, %[gathered]"
		: [gathered] "=m" (gathered)
		: [indices] "m" (indices), [letters] "r" (letters), "m" (letters)
		: "xmm0", "xmm1", "xmm4");
	for (int i = 0; i < 8; i++)
		putchar(gathered[i]);
	return 0;
}
