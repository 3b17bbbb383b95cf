// SPDX-License-Identifier: GPL-2.0-only
/*
 * Weighs the kernel's allocations. /proc/meminfo counts whole slabs, which would
 * hide a small leak, so the free objects in them are taken off.
 */

#include <glob.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "guest.h"

#define MAX_CACHES	400

/* The files stay open, since opening one allocates. */
static struct cache {
	int shrink, partial, objects_partial;
	__s64 objects_per_slab, object_bytes;
} caches[MAX_CACHES];
static int cache_count, meminfo;

static int open_in(const char *folder, const char *name, int flags)
{
	char path[256];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	fd = open(path, flags);
	check(fd >= 0);

	return fd;
}

/* The number after @label. */
static __s64 number(int fd, const char *label)
{
	char text[4096] = "";

	check(pread(fd, text, sizeof(text) - 1, 0) > 0 && strstr(text, label));

	return atoll(strstr(text, label) + strlen(label));
}

static __s64 constant(const char *folder, const char *name)
{
	int fd = open_in(folder, name, O_RDONLY);
	__s64 value = number(fd, "");

	close(fd);

	return value;
}

static void open_caches(void)
{
	struct rlimit files = { 4 * MAX_CACHES, 4 * MAX_CACHES };
	glob_t found;

	check(!setrlimit(RLIMIT_NOFILE, &files));
	meminfo = open_in("/proc", "meminfo", O_RDONLY);
	check(!glob("/sys/kernel/slab/*", 0, NULL, &found));
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *folder = found.gl_pathv[i];
		struct stat entry;

		check(!lstat(folder, &entry) && cache_count < MAX_CACHES);
		if (S_ISLNK(entry.st_mode) || constant(folder, "reclaim_account"))
			continue;
		caches[cache_count++] = (struct cache) {
			.shrink = open_in(folder, "shrink", O_WRONLY),
			.partial = open_in(folder, "partial", O_RDONLY),
			.objects_partial = open_in(folder, "objects_partial", O_RDONLY),
			.objects_per_slab = constant(folder, "objs_per_slab"),
			.object_bytes = constant(folder, "slab_size"),
		};
	}
	globfree(&found);
}

static __s64 weigh(void)
{
	__s64 bytes = 0;

	/* vfree() is lazy, except with a module's memory, and then it catches up. */
	reload_idle_bus();
	write_file("/proc/sys/vm/drop_caches", "2");
	/* For RCU and the work queues */
	sleep(2);

	/* Shrinking moves the slab in use to the partial list, where its objects are counted. */
	for (int i = 0; i < cache_count; i++)
		check(pwrite(caches[i].shrink, "1", 1, 0) == 1);
	for (const struct cache *cache = caches; cache < caches + cache_count; cache++)
		bytes -= cache->object_bytes * (number(cache->partial, "") *
			 cache->objects_per_slab - number(cache->objects_partial, ""));

	return bytes + 1024 * (number(meminfo, "SUnreclaim:") + number(meminfo, "VmallocUsed:"));
}

__s64 kernel_bytes(void)
{
	if (!cache_count) {
		open_caches();
		/* The first read of each file allocates its buffer. */
		weigh();
	}

	return weigh();
}
