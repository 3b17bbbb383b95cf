// SPDX-License-Identifier: GPL-2.0-only
/* Buffers: the shmem helper's, with one repair */

#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/slab.h>

#include <drm/drm_gem_shmem_helper.h>

#include "../compat.h"
#include "kms.h"

/*
 * When /dev/fb0 is mapped, fbdev's deferred I/O overwrites each page's mapping and
 * never puts it back. shmem takes such a page for one that is being swapped, and
 * tries for ever to free it. fbdev keeps its vmap until it has finished with the pages.
 */
static void rawtft_gem_vunmap(struct drm_gem_object *object, struct iosys_map *map)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(object);
	size_t i;

	if (!object->import_attach && rawtft_vmap_count(shmem) == 1)
		for (i = 0; i < object->size >> PAGE_SHIFT; i++)
			page_folio(shmem->pages[i])->mapping = object->filp->f_mapping;

	drm_gem_shmem_object_vunmap(object, map);
}

static const struct drm_gem_object_funcs rawtft_gem_funcs = {
	.free = drm_gem_shmem_object_free,
	.print_info = drm_gem_shmem_object_print_info,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = rawtft_gem_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *rawtft_gem_create_object(struct drm_device *drm, size_t size)
{
	struct drm_gem_shmem_object *shmem = kzalloc(sizeof(*shmem), GFP_KERNEL);

	if (!shmem)
		return ERR_PTR(-ENOMEM);

	shmem->base.funcs = &rawtft_gem_funcs;

	return &shmem->base;
}
