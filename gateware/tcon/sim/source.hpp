// SPDX-License-Identifier: GPL-2.0-only
// What feeds the core: clocks, a SoC's parallel RGB output with its faults, and an I2C controller.

#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "dpi_link.h"

constexpr uint64_t NEVER = UINT64_MAX, PS_PER_S = 1000000000000;

// The edges of a clock. They carry the fraction of a picosecond, so the rate is exact.
struct Edges {
	uint64_t next_ps = NEVER, step_ps = 0, step_fraction = 0, fraction = 0, per_second = 1;

	// Makes the next edge the index-th after origin_ps.
	void start(uint64_t hz, uint64_t origin_ps, uint64_t index)
	{
		next_ps = NEVER;
		if (!hz)
			return;

		unsigned __int128 span = static_cast<unsigned __int128>(index) * PS_PER_S;

		per_second = 2 * hz;
		step_ps = PS_PER_S / per_second;
		step_fraction = PS_PER_S % per_second;
		next_ps = origin_ps + span / per_second;
		fraction = span % per_second;
	}

	void advance()
	{
		next_ps += step_ps;
		fraction += step_fraction;
		if (fraction >= per_second) {
			fraction -= per_second;
			next_ps++;
		}
	}
};

class Video {
public:
	static constexpr uint32_t DE = 1 << 24, HSYNC = 1 << 25, VSYNC = 1 << 26;

	Edges edges;
	std::vector<uint8_t> pixels;
	bool clock = false;
	uint32_t pins = 0;

	void start(const dpi_raster &raster, uint64_t now_ps)
	{
		sound = raster;
		origin_ps = now_ps;
		senses = raster.de_low * DE | raster.hsync_low * HSYNC | raster.vsync_low * VSYNC;
		mend(now_ps);
	}

	void spoil(const dpi_fault &fault, uint64_t now_ps)
	{
		if (fault.kind == DPI_FAULT_CLOCK)
			edges.start(uint64_t(sound.hz) * fault.value / 1000, now_ps, 1);
		else if (fault.kind == DPI_FAULT_LOSE)
			lost = fault.value * DE;
		else if (fault.kind == DPI_FAULT_INVERT)
			inverted = fault.value * DE;
		else if (fault.kind == DPI_FAULT_HTOTAL)
			raster.htotal = fault.value;
		else if (fault.kind == DPI_FAULT_HEIGHT)
			raster.height = fault.value;
	}

	// Goes to where a sound raster is by now.
	void mend(uint64_t now_ps)
	{
		bool was_off = edges.next_ps == NEVER || edges.per_second != 2ULL * sound.hz;
		uint64_t index = static_cast<unsigned __int128>(now_ps - origin_ps) * 2 * sound.hz /
				 PS_PER_S + 1 + was_off;

		raster = sound;
		lost = inverted = 0;
		// The odd edges are those that sample.
		index += (index & 1) != (clock == bool(raster.falling_edge));
		edges.start(raster.hz, origin_ps, index);
		if (raster.hz) {
			x = index / 2 % raster.htotal;
			y = (index / 2 / raster.htotal + raster.height) % raster.vtotal;
		}
	}

	// The bus is valid at its sampling edge only, so that a core on the other one fails.
	void edge()
	{
		edges.advance();
		clock = !clock;
		if (clock == bool(raster.falling_edge)) {
			pins = ~pins;
			return;
		}

		pins = (x < raster.width && y < raster.height ? DE | colour() : 0) |
		       (x >= raster.hsync_start && x < raster.hsync_end ? HSYNC : 0) |
		       (y >= raster.vsync_start && y < raster.vsync_end ? VSYNC : 0);
		pins = (pins & ~lost) ^ inverted ^ senses;
		if (++x >= raster.htotal) {
			x = 0;
			y = y + 1 < raster.vtotal ? y + 1 : 0;
		}
	}

private:
	dpi_raster sound = {}, raster = {};
	uint64_t origin_ps = 0;
	uint32_t x = 0, y = 0, senses = 0, lost = 0, inverted = 0;

	uint32_t colour() const
	{
		size_t at = (size_t(y) * raster.width + x) * raster.pixel_bytes;
		uint32_t value;
		uint16_t small;

		if (at + raster.pixel_bytes > pixels.size())
			return 0;
		if (raster.pixel_bytes == sizeof(value)) {
			memcpy(&value, &pixels[at], sizeof(value));
			return value & raster.wired;
		}

		memcpy(&small, &pixels[at], sizeof(small));
		value = (small & 0xf800) << 8 | (small & 0x7e0) << 5 | (small & 0x1f) << 3;

		return (value | (value >> 5 & 0x70007) | (value >> 6 & 0x300)) & raster.wired;
	}
};

// Puts one message on the wires, a quarter of a bit at a time.
class I2c {
public:
	uint64_t next_ps = NEVER;
	bool scl = true, sda = true;

	void start(const std::vector<uint8_t> &message, bool then_stop, uint64_t now_ps)
	{
		bytes = message;
		stop = then_stop;
		reading = bytes.at(0) & 1;
		refused = false;
		quarter = 0;
		next_ps = now_ps + 1;
	}

	void step(bool wire)
	{
		size_t bit = quarter / 4, last = DPI_I2C_BITS(bytes.size()) - 1;
		unsigned int phase = quarter++ % 4;

		next_ps = bit == last && phase == 3 ? NEVER : next_ps + DPI_I2C_BIT_PS / 4;
		if (!bit) {
			sda = phase < 2;
			scl = phase ? phase < 3 : scl;
		} else if (bit == last) {
			sda = !stop || phase >= 2;
			scl = stop && phase;
		} else {
			data_step((bit - 1) / 9, (bit - 1) % 9, phase, wire);
		}
	}

	std::vector<uint8_t> result() const
	{
		std::vector<uint8_t> answer = bytes;

		answer.at(0) = refused || next_ps != NEVER;

		return answer;
	}

private:
	std::vector<uint8_t> bytes;
	bool stop = false, reading = false, refused = false;
	size_t quarter = 0;

	// SDA changes as SCL falls, which is the least hold time that I2C allows.
	void data_step(size_t byte, unsigned int bit, unsigned int phase, bool wire)
	{
		bool ours = !reading || !byte;

		scl = phase >= 2;
		if (phase == 0 && bit < 8)
			sda = !ours || bytes[byte] >> (7 - bit) & 1;
		else if (phase == 0)
			sda = ours || byte + 1 == bytes.size();
		else if (phase == 3 && bit < 8 && !ours)
			bytes[byte] = bytes[byte] << 1 | wire;
		else if (phase == 3 && bit == 8 && ours)
			refused |= wire;
	}
};
