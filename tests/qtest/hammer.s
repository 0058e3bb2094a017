# SPDX-License-Identifier: MIT
#
# A firmware of 64 KiB. Every CPU accesses the word whose address is at TARGET,
# without end. The first writes the word at VALUE there, and the others read.
# Each counts its rounds in RAM.

	.set ROM, 0xf0000
	.set TARGET, 0x1000
	.set VALUE, 0x1004
	.set WRITES, 0x1008
	.set READS, 0x100c
	.set APIC_COMMAND, 0xfee00300

	.code16
start:	lgdtl %cs:gdt - start
	mov $1, %eax
	mov %eax, %cr0
	ljmpl $8, $ROM + flat - start

	.code32
flat:	mov $16, %eax
	mov %eax, %ds
	mov $0x1b, %ecx			# IA32_APIC_BASE, which marks the first CPU
	rdmsr
	test $0x100, %eax
	jz read
	movl $0xc4500, APIC_COMMAND	# INIT to all the others, then start them
	movl $0xc4600 + (ROM >> 12), APIC_COMMAND

write:	mov TARGET, %ebx
	mov VALUE, %eax
	.rept 100
	mov %eax, (%ebx)
	.endr
	incl WRITES
	jmp write

read:	mov TARGET, %ebx
	.rept 100
	mov (%ebx), %eax
	.endr
	incl READS
	jmp read

	.balign 8
gdt:	.word 23			# the null entry holds the table's own address
	.long ROM + gdt - start
	.word 0
	.quad 0x00cf9b000000ffff
	.quad 0x00cf93000000ffff

	.code16
	.org 0xfff0
	ljmp $ROM >> 4, $0
	.org 0x10000
