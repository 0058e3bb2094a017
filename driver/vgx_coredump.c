// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The devcoredump of a failed job. Documentation/driver.rst gives the format.
 * The state is copied before the job's fence signals, while the stream is still
 * as the device saw it, and is printed later.
 */

#include <linux/devcoredump.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_hw.h"
#include "vgx_job.h"
#include "vgx_vm.h"

#define VGX_DUMP_FORMAT		1
#define VGX_DUMP_BYTES		SZ_16K
#define VGX_DUMP_LINE_WORDS	8

struct vgx_dumped_memory {
	u64 address;
	size_t size;
	__le32 words[VGX_DUMP_BYTES / sizeof(__le32)];
};

struct vgx_snapshot {
	enum vgx_trouble trouble;
	char comm[TASK_COMM_LEN];
	pid_t pid;
	u64 client_id;
	u32 ctx_id;
	u32 regs[VGX_DUMPED_REGS];
	struct vgx_ring_entry entry;
	struct vgx_dumped_memory stream;
	struct vgx_dumped_memory packet;
};

static const char *const vgx_trouble_names[] = {
	[VGX_TROUBLE_FAULT] = "fault",
	[VGX_TROUBLE_TIMEOUT] = "timeout",
	[VGX_TROUBLE_HALT] = "halt",
};

static void vgx_dump_memory(struct vgx_dumped_memory *memory, struct vgx_vm *vm, u64 address,
			    size_t size)
{
	memory->address = address;
	memory->size = vgx_vm_read(vm, address, memory->words, min(size, sizeof(memory->words)));
}

/* For the watchdog, while the failed job is the oldest on the ring. */
void vgx_coredump_capture(struct vgx_device *vgx, enum vgx_trouble trouble)
{
	struct vgx_snapshot *snapshot = vgx->coredump.snapshot;
	struct vgx_job *job = vgx_ring_oldest_job(&vgx->queue.ring);
	struct vgx_client *client = job->ctx->client;
	unsigned int i;
	u64 packet;

	if (test_and_set_bit_lock(0, &vgx->coredump.busy))
		return;

	snapshot->trouble = trouble;
	strscpy(snapshot->comm, job->ctx->comm);
	snapshot->pid = job->ctx->pid;
	snapshot->client_id = client->id;
	snapshot->ctx_id = job->ctx->id;

	for (i = 0; i < VGX_DUMPED_REGS; i++)
		snapshot->regs[i] = vgx_read(vgx, vgx_dumped_regs[i].offset);

	snapshot->entry = *vgx_ring_oldest_entry(&vgx->queue.ring);
	if (trouble != VGX_TROUBLE_FAULT)
		snapshot->entry.result = (struct vgx_job_result){};

	vgx_dump_memory(&snapshot->stream, client->vm, job->stream, job->stream_size);

	packet = le64_to_cpu(snapshot->entry.result.fault_packet);
	snapshot->packet.size = 0;
	if (packet - job->stream >= snapshot->stream.size)
		vgx_dump_memory(&snapshot->packet, client->vm, packet, SZ_1K);

	queue_work(vgx_cleanup_wq, &vgx->coredump.work);
}

static void vgx_print_memory(struct drm_printer *p, const char *section,
			     const struct vgx_dumped_memory *memory)
{
	size_t i, count = memory->size / sizeof(__le32);

	drm_printf(p, "\n[%s]", section);
	for (i = 0; i < count; i++) {
		if (!(i % VGX_DUMP_LINE_WORDS))
			drm_printf(p, "\n0x%010llx:", memory->address + i * sizeof(__le32));
		drm_printf(p, " %08x", le32_to_cpu(memory->words[i]));
	}
	drm_puts(p, "\n");
}

static void vgx_print_entry(struct drm_printer *p, const struct vgx_ring_entry *entry)
{
	const struct vgx_job_request *request = &entry->request;
	const struct vgx_job_result *result = &entry->result;

	drm_puts(p, "\n[request]\n");
	drm_printf(p, "root: 0x%llx\n", le64_to_cpu(request->root));
	drm_printf(p, "tlb_tag: 0x%llx\n", le64_to_cpu(request->tlb_tag));
	drm_printf(p, "stream: 0x%llx\n", le64_to_cpu(request->stream));
	drm_printf(p, "seqno: 0x%llx\n", le64_to_cpu(request->seqno));
	drm_printf(p, "stream_size: 0x%x\n", le32_to_cpu(request->stream_size));
	drm_printf(p, "flags: 0x%x\n", le32_to_cpu(request->flags));

	drm_puts(p, "\n[result]\n");
	drm_printf(p, "fault_kind: 0x%x\n", le32_to_cpu(result->fault_kind));
	drm_printf(p, "fault_header: 0x%x\n", le32_to_cpu(result->fault_header));
	drm_printf(p, "fault_address: 0x%llx\n", le64_to_cpu(result->fault_address));
	drm_printf(p, "fault_packet: 0x%llx\n", le64_to_cpu(result->fault_packet));
}

/* Writes as much as fits in @size bytes, and returns how much that was. */
static size_t vgx_print_snapshot(const struct vgx_snapshot *snapshot, void *text, ssize_t size)
{
	struct drm_print_iterator iterator = { .data = text, .remain = size };
	struct drm_printer p = drm_coredump_printer(&iterator);
	unsigned int i;

	drm_printf(&p, "vgx devcoredump %d\n", VGX_DUMP_FORMAT);
	drm_printf(&p, "reason: %s\n", vgx_trouble_names[snapshot->trouble]);
	drm_printf(&p, "process: %s\n", snapshot->comm);
	drm_printf(&p, "pid: %d\n", snapshot->pid);
	drm_printf(&p, "client: %llu\n", snapshot->client_id);
	drm_printf(&p, "context: %u\n", snapshot->ctx_id);

	drm_puts(&p, "\n[registers]\n");
	for (i = 0; i < VGX_DUMPED_REGS; i++)
		drm_printf(&p, "%s: 0x%08x\n", vgx_dumped_regs[i].name, snapshot->regs[i]);

	vgx_print_entry(&p, &snapshot->entry);
	vgx_print_memory(&p, "stream", &snapshot->stream);
	if (snapshot->packet.size)
		vgx_print_memory(&p, "packet", &snapshot->packet);

	return size - iterator.remain;
}

static void vgx_coredump_work(struct work_struct *work)
{
	struct vgx_device *vgx = container_of(work, struct vgx_device, coredump.work);
	const struct vgx_snapshot *snapshot = vgx->coredump.snapshot;
	/* A byte of memory takes less than three characters. */
	size_t size = SZ_2K + 3 * (snapshot->stream.size + snapshot->packet.size);
	void *text = vmalloc(size);

	if (text)
		size = vgx_print_snapshot(snapshot, text, size);
	clear_bit_unlock(0, &vgx->coredump.busy);

	if (text)
		dev_coredumpv(vgx->drm.dev, text, size, GFP_KERNEL);
}

void vgx_coredump_flush(struct vgx_device *vgx)
{
	flush_work(&vgx->coredump.work);
}

int vgx_coredump_init(struct vgx_device *vgx)
{
	INIT_WORK(&vgx->coredump.work, vgx_coredump_work);
	vgx->coredump.snapshot = drmm_kzalloc(&vgx->drm, sizeof(struct vgx_snapshot), GFP_KERNEL);
	return vgx->coredump.snapshot ? 0 : -ENOMEM;
}
