// SPDX-License-Identifier: GPL-2.0-only
/* Reads the driver's debugfs files as a user would, with nothing mounted */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/mount.h>
#include <linux/seq_file.h>
#include <linux/sizes.h>
#include <linux/uio.h>

#include <drm/drm_device.h>
#include <drm/drm_file.h>

#include "rig.h"

KUNIT_DEFINE_ACTION_WRAPPER(rig_unmount, kern_unmount, struct vfsmount *);

static struct file *rig_open_file(struct rig *rig, const char *name, int flags)
{
	struct file_system_type *type = get_fs_type("debugfs");
	struct kunit *test = rig->test;
	struct vfsmount *mount;
	struct file *file;
	char path[64];

	KUNIT_ASSERT_NOT_NULL(test, type);
	mount = kern_mount(type);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mount);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_unmount, mount), 0);

	snprintf(path, sizeof(path), "dri/%d/%s", rig->client->dev->primary->index, name);
	file = file_open_root_mnt(mount, path, flags, 0);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, file);

	return file;
}

const char *rig_status(struct rig *rig)
{
	struct file *file = rig_open_file(rig, "rawtft_status", O_RDONLY);
	char *text = kunit_kzalloc(rig->test, SZ_1K, GFP_KERNEL);
	struct kvec vector = { text, SZ_1K - 1 };
	struct iov_iter iter;
	struct kiocb iocb;

	KUNIT_ASSERT_NOT_NULL(rig->test, text);
	init_sync_kiocb(&iocb, file);
	iov_iter_kvec(&iter, ITER_DEST, &vector, 1, vector.iov_len);
	KUNIT_EXPECT_GT(rig->test, seq_read_iter(&iocb, &iter), 0);
	__fput_sync(file);

	return text;
}
