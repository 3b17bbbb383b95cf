// SPDX-License-Identifier: GPL-2.0-only
/*
 * Records all that the driver does to the FPGA core and the board, from one
 * power-up on, for a bench to replay. scripts/tests/bench.py reads the format.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "fpga.h"

#define MAX_MIB	1024

/* In the CPU's byte order, and followed by @bytes of data. */
struct record {
	u32 kind;
	u32 bytes;
	u64 t_ps;
	u64 boundaries;		/* since the recording began */
	u64 boundary_ps;
	u32 key;
	u32 value;
};

static void append(struct sim_fpga *fpga, enum sim_record_kind kind, u32 key, u32 value,
		   const void *data, u32 bytes)
{
	struct sim_recording *recording = &fpga->recording;
	struct record record = {
		.kind = kind,
		.bytes = bytes,
		.t_ps = ktime_get_ns() * PSEC_PER_NSEC,
		.boundaries = fpga->core.boundaries - recording->first_boundary,
		.boundary_ps = fpga->boundary_ps,
		.key = key,
		.value = value,
	};

	if (sizeof(record) + bytes > recording->size - recording->used)
		recording->full = true;
	if (recording->full)
		return;

	memcpy(recording->data + recording->used, &record, sizeof(record));
	recording->used += sizeof(record);
	if (bytes)
		memcpy(recording->data + recording->used, data, bytes);
	recording->used += bytes;
}

static void record_memory(struct standin *core, u32 address, u32 bytes)
{
	append(to_sim_fpga(core), SIM_RECORD_MEMORY, address, 0,
	       core->host->map(core, address, bytes), bytes);
}

/* Under the lock. */
void sim_record(struct sim_fpga *fpga, enum sim_record_kind kind, u32 key, u32 value)
{
	if (!fpga || !fpga->recording.data)
		return;

	if (kind == SIM_RECORD_WRITE && key == STANDIN_PICTURE)
		standin_visit_picture(&fpga->core, value, record_memory);
	append(fpga, kind, key, value, NULL, 0);
}

/* The structure, then the two strings that it points at. */
static void record_board(struct sim_fpga *fpga)
{
	struct tftm_board board = fpga->sim->board;
	const char *compatible = board.compatible, *stripes = board.stripes ?: "rgb";

	board.compatible = NULL;
	board.stripes = NULL;
	board.unnamed.ohms = NULL;
	append(fpga, SIM_RECORD_BOARD, 0, 0, &board, sizeof(board));
	append(fpga, SIM_RECORD_BOARD, 1, 0, compatible, strlen(compatible));
	append(fpga, SIM_RECORD_BOARD, 2, 0, stripes, strlen(stripes));
}

static int record_set(void *data, u64 mib)
{
	struct sim_fpga *fpga = data;
	struct sim *sim = fpga->sim;
	void *buffer;
	bool busy;

	if (!mib || mib > MAX_MIB)
		return -ERANGE;

	buffer = vmalloc(mib * SZ_1M);
	if (!buffer)
		return -ENOMEM;

	sim_lock(sim);
	busy = fpga->recording.data || sim->levels.rails || sim->levels.lines ||
	       sim->levels.upper;
	if (!busy) {
		fpga->recording = (struct sim_recording) {
			.data = buffer,
			.size = mib * SZ_1M,
			.first_boundary = fpga->core.boundaries,
		};
		record_board(fpga);
		sim_record(fpga, SIM_RECORD_CLOCK, 0, fpga->hz);
	}
	sim_unlock(sim);

	if (busy)
		vfree(buffer);

	return busy ? -EBUSY : 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(record_fops, NULL, record_set, "%llu\n");

/* A recording only grows, so what is there can be copied without the lock. */
static ssize_t recording_read(struct file *file, char __user *buffer, size_t count,
			      loff_t *position)
{
	struct sim_fpga *fpga = file->private_data;
	struct sim_recording recording;

	sim_fpga_lock(fpga);
	recording = fpga->recording;
	sim_fpga_unlock(fpga);

	if (recording.full)
		return -ENOSPC;

	return simple_read_from_buffer(buffer, count, position, recording.data, recording.used);
}

static const struct file_operations recording_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = recording_read,
	.llseek = default_llseek,
};

void sim_record_add_files(struct sim_fpga *fpga, struct dentry *dir)
{
	debugfs_create_file_unsafe("record", 0200, dir, fpga, &record_fops);
	debugfs_create_file("recording", 0400, dir, fpga, &recording_fops);
}
