// SPDX-License-Identifier: GPL-2.0-only
/*
 * Video memory for the LCDIF. UML has no CMA and cannot map reserved memory, so no
 * frame buffer could be over 4 MiB. For larger glass the LCDIF is therefore given
 * what a "shared-dma-pool" would give it, made of neighbouring blocks of pages.
 */

#include <linux/mm.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "dpi.h"

#define BLOCK_PAGES	MAX_ORDER_NR_PAGES
#define POOL_PAGES	(SZ_64M / PAGE_SIZE)
#define MOST_BLOCKS	64

/* The kernel keeps this to kernel/dma/coherent.c, and exports no way to make one. */
struct dma_coherent_mem {
	void *virt_base;
	dma_addr_t device_base;
	unsigned long pfn_base;
	int size;
	unsigned long *bitmap;
	spinlock_t spinlock; /* the bitmap */
	bool use_dev_dma_pfn_offset;
};

/* Returns the first page frame, or 0. Soon after boot, blocks come in order. */
static unsigned long take_neighbours(void)
{
	unsigned long blocks[MOST_BLOCKS], first = 0, end = 0;
	unsigned int count = 0;

	while (count < MOST_BLOCKS && end - first < POOL_PAGES) {
		struct page *page = alloc_pages(GFP_KERNEL | __GFP_NOWARN, MAX_PAGE_ORDER);
		unsigned long pfn;

		if (!page)
			break;
		pfn = page_to_pfn(page);
		blocks[count++] = pfn;
		if (pfn == end) {
			end += BLOCK_PAGES;
		} else {
			end = pfn + BLOCK_PAGES == first ? end : pfn + BLOCK_PAGES;
			first = pfn;
		}
	}
	if (end - first < POOL_PAGES)
		first = 0;

	while (count--)
		if (!first || blocks[count] < first || blocks[count] >= end)
			__free_pages(pfn_to_page(blocks[count]), MAX_PAGE_ORDER);

	return first;
}

/* Like reserved memory, the pool is never given back. */
static int give_pool(struct device *lcdif)
{
	static DECLARE_BITMAP(bitmap, POOL_PAGES);
	static struct dma_coherent_mem pool = {
		.size = POOL_PAGES,
		.bitmap = bitmap,
		.spinlock = __SPIN_LOCK_UNLOCKED(pool.spinlock),
	};

	pool.pfn_base = pool.pfn_base ?: take_neighbours();
	if (!pool.pfn_base)
		return -ENOMEM;

	pool.device_base = PFN_PHYS(pool.pfn_base);
	pool.virt_base = page_address(pfn_to_page(pool.pfn_base));
	lcdif->dma_mem = &pool;

	return 0;
}

int sim_dpi_memory_register(struct sim_dpi *dpi)
{
	struct device_node *np __free(device_node) =
		of_parse_phandle(dpi->sim->dev->of_node, "rawtft,lcdif", 0);
	struct platform_device *lcdif = of_find_device_by_node(np);
	const struct tftm_board *board = &dpi->sim->board;
	size_t size = array3_size(board->width, board->height, sizeof(u32));
	int ret = 0;

	if (lcdif && size > BLOCK_PAGES * PAGE_SIZE)
		ret = give_pool(&lcdif->dev);
	platform_device_put(lcdif);

	/* Room for any frame that the LCDIF can be given, whatever the true glass is */
	dpi->pixels_size = clamp_t(size_t, size, BLOCK_PAGES * PAGE_SIZE, POOL_PAGES * PAGE_SIZE);
	dpi->pixels = vmalloc(dpi->pixels_size);

	return dpi->pixels ? ret : -ENOMEM;
}
