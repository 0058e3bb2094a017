// SPDX-License-Identifier: MIT
/* A failed job loses its own context and nothing else, and leaves a devcoredump. */
#include <linux/pci_regs.h>

#include "lib/two_clients.h"

/* More than the ring holds, so that some wait in the scheduler. */
#define BYSTANDER_JOBS	24
#define NOWHERE		0x1230
/* The packet that writes 0xc0ffee there. */
#define WRITE_WORDS	"00000304 00001230 00000000 00c0ffee"

struct bystander {
	struct pool pool;
	int fences[BYSTANDER_JOBS];
};

/* The jobs shift a row of words along, which shows one that is lost or run twice. */
static void bystander_start(struct bystander *bystander, struct client *client)
{
	bystander->pool = pool_new(client, PAGE, 0);

	for (uint32_t i = 0; i < BYSTANDER_JOBS; i++) {
		uint64_t row = bystander->pool.address, spare = row + PAGE / 2;

		emit_copy(client, spare, row, 256);
		emit_copy(client, row + 4, spare, 256);
		emit_write(client, row, i + 1);
		bystander->fences[i] = must(submit(client, NULL), "submit");
	}
}

static bool bystander_finishes(struct bystander *bystander)
{
	for (uint32_t i = 0; i < BYSTANDER_JOBS; i++)
		if (fence_wait(bystander->fences[i]))
			return false;

	for (uint32_t i = 0; i <= BYSTANDER_JOBS; i++)
		if (word_at(bystander->pool.map + i * 4) != BYSTANDER_JOBS - i)
			return false;

	return true;
}

/* A dump of an earlier test may still be on its way, and only the first is kept. */
static void start_without_a_dump(void)
{
	unsigned int marker = 0x5e77000;
	struct client client;

	client_open(&client, 0);
	do {
		coredump_clear();
		emit_write(&client, ++marker, 0);
		faults(&client, NULL, VGX_FAULT_UNMAPPED, marker);
	} while (!strstr(coredump_text(), format("fault_address: %#x\n", marker)));

	coredump_clear();
	client_close(&client);
}

TEST_F(clients, fault)
{
	uint64_t packet, resets = counter(0, "resets");
	uint32_t sibling = self->a.ctx;
	struct drm_vgx_ctx_query query;
	struct bystander bystander;
	struct client holder;
	int bad, later;

	client_open(&holder, 0);
	hang_start(&holder, 0);

	ctx_new(&self->a);
	emit(&self->a, VGX_HEADER(VGX_OP_NOP, 0, 0), "");
	packet = self->a.commands.address + self->a.end;
	emit_write(&self->a, NOWHERE, 1);
	bad = submit(&self->a, NULL);
	later = submit(&self->a, NULL);
	bystander_start(&bystander, &self->b);
	hang_end(0);

	EXPECT_EQ(-EIO, fence_wait(bad));
	EXPECT_EQ(-ECANCELED, fence_wait(later));
	EXPECT_EQ(-ECANCELED, submit(&self->a, NULL));
	EXPECT_TRUE(bystander_finishes(&bystander));
	EXPECT_EQ(resets + 1, counter(0, "resets"));

	query = ctx_query(&self->a);
	EXPECT_EQ(DRM_VGX_CTX_FAULTED, query.status);
	EXPECT_EQ(VGX_FAULT_UNMAPPED, query.fault_kind);
	EXPECT_EQ(VGX_HEADER(VGX_OP_WRITE, 3, 0), query.fault_header);
	EXPECT_EQ(NOWHERE, query.fault_address);
	EXPECT_EQ(packet, query.fault_packet);
	EXPECT_EQ(DRM_VGX_CTX_OK, ctx_query(&self->b).status);

	self->a.ctx = sibling;
	EXPECT_TRUE(client_works(&self->a));
}

TEST_F(clients, bad_stream)
{
	emit(&self->a, VGX_HEADER(0xff, 0, 0), "");
	EXPECT_EQ(-EIO, run(&self->a, NULL));
	EXPECT_EQ(VGX_FAULT_OPCODE, ctx_query(&self->a).fault_kind);
	EXPECT_TRUE(client_works(&self->b));
}

TEST_F(clients, injected_fault)
{
	uint64_t before = counter(0, "faults");

	file_set(debugfs(0, "inject_fault"), 1);
	EXPECT_TRUE(faults(&self->a, NULL, VGX_FAULT_UNMAPPED, 0));
	EXPECT_EQ(before + 1, counter(0, "faults"));
	EXPECT_TRUE(client_works(&self->a));
}

TEST_F(clients, hang)
{
	struct pool pool = pool_new(&self->a, PAGE, 0);
	uint64_t before = counter(0, "timeouts");
	struct bystander bystander;
	int hang, later;

	EXPECT_EQ(-ESRCH, file_write(debugfs(0, "end_hang"), "1"));
	hang = hang_start(&self->a, 0);
	emit_write(&self->a, pool.address, 1);
	later = submit(&self->a, NULL);
	bystander_start(&bystander, &self->b);
	WAIT_UNTIL(counter(0, "pending") == 16);
	hang_end(0);

	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
	EXPECT_EQ(-ECANCELED, fence_wait(later));
	EXPECT_EQ(0, word_at(pool.map));
	EXPECT_TRUE(bystander_finishes(&bystander));
	EXPECT_EQ(DRM_VGX_CTX_TIMED_OUT, ctx_query(&self->a).status);
	EXPECT_EQ(-ECANCELED, submit(&self->a, NULL));
	EXPECT_EQ(before + 1, counter(0, "timeouts"));

	ctx_new(&self->a);
	EXPECT_TRUE(client_works(&self->a));
}

/* A real job, which would copy a terabyte. */
TEST_F(clients, over_long_job)
{
	struct pool pool = pool_new(&self->a, 2 * MIB, 0);
	struct vgx_pkt_range copies = { .address = self->a.commands.address };
	struct bystander bystander;
	int job;

	for (int i = 0; i < 1000; i++)
		emit_copy(&self->a, pool.address, pool.address + MIB, MIB);
	copies.size = self->a.end;
	self->a.start = self->a.end;
	for (int i = 0; i < 1000; i++)
		emit(&self->a, VGX_HEADER(VGX_OP_CALL, sizeof(copies) / 4, 0), &copies);

	/* A job keeps the limit that held when it started. */
	file_set(PARAMETERS "/job_timeout_ms", 300);
	job = submit(&self->a, NULL);
	WAIT_UNTIL(counter(0, "pending") || !fence_pending(job));
	file_set(PARAMETERS "/job_timeout_ms", NO_TIMEOUT_MS);
	bystander_start(&bystander, &self->b);

	EXPECT_EQ(-ETIMEDOUT, fence_wait(job));
	EXPECT_EQ(DRM_VGX_CTX_TIMED_OUT, ctx_query(&self->a).status);
	EXPECT_TRUE(bystander_finishes(&bystander));
}

TEST_F(clients, lost_interrupt)
{
	uint64_t polled = counter(0, "polled"), resets = counter(0, "resets");

	/* The last interrupt of an earlier job may still come, and stand in once. */
	for (int i = 0; i < 2; i++) {
		file_set(debugfs(0, "inject_lost_irq"), 1);
		EXPECT_TRUE(client_works(&self->a));
	}

	EXPECT_LT(polled, counter(0, "polled"));
	EXPECT_EQ(resets, counter(0, "resets"));
}

/* Without bus mastering the device cannot read its ring. */
TEST_F(clients, halt)
{
	int config = open(format(PCI_DRIVER "/%s/config", device_address(0)), O_RDWR);
	uint16_t command;

	start_without_a_dump();
	ASSERT_EQ(2, pread(config, &command, 2, PCI_COMMAND));
	command &= ~PCI_COMMAND_MASTER;
	ASSERT_EQ(2, pwrite(config, &command, 2, PCI_COMMAND));

	EXPECT_EQ(-ENODEV, run(&self->a, NULL));
	EXPECT_EQ(DRM_VGX_CTX_DEVICE_LOST, ctx_query(&self->a).status);
	EXPECT_TRUE(client_works(&self->b));
	EXPECT_TRUE(has_text(coredump_text(), "\nreason: halt\n"));
	EXPECT_TRUE(has_text(coredump_text(), format("\nHALT_KIND: 0x%08x\n", VGX_FAULT_BUS)));
}

TEST_F(clients, dump_of_a_reset)
{
	unsigned long long stream = self->a.commands.address;
	const char *dump;
	int hang;

	start_without_a_dump();
	emit_write(&self->a, NOWHERE, 0xc0ffee);
	hang = hang_start(&self->a, 0);
	hang_end(0);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
	memset(self->a.commands.map, 0, 16);

	dump = coredump_text();
	EXPECT_EQ(dump, strstr(dump, "vgx devcoredump 1\nreason: timeout\nprocess: recovery\n"));
	EXPECT_TRUE(has_text(dump, format("\npid: %d\n", getpid())));
	EXPECT_TRUE(has_text(dump, "\n[registers]\nID: 0x00786776\n"));
	EXPECT_TRUE(has_text(dump, "\nSTATUS: 0x00000001\n"));
	EXPECT_TRUE(has_text(dump, format("\nstream: %#llx\n", stream)));
	EXPECT_TRUE(has_text(dump, "\nstream_size: 0x10\n"));
	EXPECT_TRUE(has_text(dump, format("[stream]\n0x%010llx: %s\n", stream, WRITE_WORDS)));
}

TEST_F(clients, dump_of_a_long_stream)
{
	unsigned long long stream = self->a.commands.address;
	const char *dump;

	start_without_a_dump();
	for (int i = 0; i < 0x5000 / 4; i++)
		emit(&self->a, VGX_HEADER(VGX_OP_NOP, 0, 0), "");
	emit_write(&self->a, NOWHERE, 0xc0ffee);
	EXPECT_EQ(-EIO, run(&self->a, NULL));

	dump = coredump_text();
	EXPECT_TRUE(has_text(dump, "\nreason: fault\n"));
	EXPECT_TRUE(has_text(dump, "\nfault_kind: 0x1\nfault_header: 0x304\n"));
	EXPECT_TRUE(has_text(dump, "\nfault_address: 0x1230\n"));
	EXPECT_TRUE(has_text(dump, format("\n0x%010llx: 00000001 ", stream + 0x3fe0)));
	EXPECT_EQ(NULL, strstr(dump, format("\n0x%010llx:", stream + 0x4000)));
	EXPECT_TRUE(has_text(dump, format("[packet]\n0x%010llx: %s", stream + 0x5000,
					  WRITE_WORDS)));
	EXPECT_TRUE(has_text(dump, format("\n0x%010llx:", stream + 0x53e0)));
}

TEST_HARNESS_MAIN
