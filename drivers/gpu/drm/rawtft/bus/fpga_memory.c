// SPDX-License-Identifier: GPL-2.0-only
/* Streams in scattered DMA memory, and the tables that lead the core through them */

#include <linux/bitfield.h>
#include <linux/dma-mapping.h>
#include <linux/overflow.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "fpga.h"

/* Small enough to be found in fragmented memory, and holds two of the longest lines. */
#define RAWTFT_SEGMENT_TARGET	SZ_128K

struct rawtft_fpga_segment {
	void *words;
	dma_addr_t dma;
	u32 bytes;
};

struct rawtft_fpga_stream {
	struct rawtft_stream base;
	__le64 *table;
	dma_addr_t table_dma;
	u32 count;
	struct rawtft_fpga_segment segments[] __counted_by(count);
};

static struct rawtft_fpga_stream *to_fpga_stream(struct rawtft_stream *base)
{
	return container_of(base, struct rawtft_fpga_stream, base);
}

/* The DMA memory goes only if the core is @idle, or has never been told of it. */
static void free_stream(struct rawtft_bus *bus, struct rawtft_fpga_stream *stream, bool idle)
{
	u32 i;

	for (i = 0; idle && i < stream->count && stream->segments[i].words; i++)
		dma_free_wc(bus->dev, stream->segments[i].bytes, stream->segments[i].words,
			    stream->segments[i].dma);
	if (idle && stream->table)
		dma_free_coherent(bus->dev, stream->count * sizeof(*stream->table), stream->table,
				  stream->table_dma);
	kvfree(stream->base.lines);
	kvfree(stream);
}

void rawtft_fpga_free_stream(struct rawtft_bus *bus, struct rawtft_stream *base)
{
	free_stream(bus, to_fpga_stream(base), rawtft_fpga_may_free(to_rawtft_fpga(bus)));
}

struct rawtft_stream *rawtft_fpga_alloc_stream(struct rawtft_bus *bus)
{
	const struct rawtft_waveform *waveform = bus->waveform;
	u32 line_bytes = waveform->line_words * waveform->word_bytes;
	/* An even number of lines is a whole number of 64-bit beats. */
	u32 segment_lines = max(round_down(RAWTFT_SEGMENT_TARGET / line_bytes, 2), 2U);
	u32 count = DIV_ROUND_UP(waveform->lines, segment_lines);
	struct rawtft_fpga_stream *stream;
	u32 i, j, line = 0;

	stream = kvzalloc(struct_size(stream, segments, count), GFP_KERNEL);
	if (!stream)
		return NULL;

	stream->count = count;
	stream->base.lines = kvmalloc_array(waveform->lines, sizeof(void *), GFP_KERNEL);
	stream->table = dma_alloc_coherent(bus->dev, count * sizeof(*stream->table),
					   &stream->table_dma, GFP_KERNEL);
	if (!stream->base.lines || !stream->table)
		goto err_free;

	for (i = 0; i < count; i++) {
		struct rawtft_fpga_segment *segment = &stream->segments[i];
		u32 lines = min(segment_lines, waveform->lines - line);

		segment->bytes = lines * line_bytes;
		segment->words = dma_alloc_wc(bus->dev, segment->bytes, &segment->dma, GFP_KERNEL);
		if (!segment->words)
			goto err_free;

		for (j = 0; j < lines; j++)
			stream->base.lines[line++] = segment->words + j * line_bytes;
		stream->table[i] = cpu_to_le64(FIELD_PREP(RAWTFT_SEGMENT_ADDRESS, segment->dma) |
					       FIELD_PREP(RAWTFT_SEGMENT_BYTES, segment->bytes) |
					       (i == count - 1 ? RAWTFT_SEGMENT_LAST : 0));
	}

	return &stream->base;

err_free:
	free_stream(bus, stream, true);
	return NULL;
}

static void rawtft_fpga_free_lists(void *data)
{
	struct rawtft_fpga *fpga = data;

	if (rawtft_fpga_may_free(fpga))
		dma_free_coherent(fpga->bus.dev, sizeof(*fpga->lists), fpga->lists,
				  fpga->lists_dma);
}

int rawtft_fpga_alloc_lists(struct rawtft_fpga *fpga)
{
	unsigned int i;

	fpga->lists = dma_alloc_coherent(fpga->bus.dev, sizeof(*fpga->lists), &fpga->lists_dma,
					 GFP_KERNEL);
	if (!fpga->lists)
		return -ENOMEM;

	for (i = 0; i < RAWTFT_CYCLE; i++)
		fpga->lists->empty_list[i] =
			cpu_to_le64(fpga->lists_dma +
				    offsetof(struct rawtft_fpga_lists, empty_segment));

	return devm_add_action_or_reset(fpga->bus.dev, rawtft_fpga_free_lists, fpga);
}

/* Returns the value for PICTURE. Tags go round, so the list in use is never the one written. */
u32 rawtft_fpga_list_picture(struct rawtft_fpga *fpga, const struct rawtft_picture *picture)
{
	u32 tag = (fpga->tag + 1) % RAWTFT_FPGA_TAGS;
	unsigned int i;

	for (i = 0; i < RAWTFT_CYCLE; i++)
		fpga->lists->by_tag[tag][i] =
			cpu_to_le64(to_fpga_stream(picture->frames[i])->table_dma);
	WRITE_ONCE(fpga->pictures[tag], picture);
	fpga->tag = tag;

	return (fpga->lists_dma + tag * sizeof(fpga->lists->by_tag[0])) | tag;
}

/* A value for PICTURE on which every frame faults at once, with its rows off. */
u32 rawtft_fpga_list_nothing(struct rawtft_fpga *fpga)
{
	return (fpga->lists_dma + offsetof(struct rawtft_fpga_lists, empty_list)) | fpga->tag;
}
