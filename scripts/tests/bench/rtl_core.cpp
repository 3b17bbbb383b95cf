// SPDX-License-Identifier: GPL-2.0-only
// The RTL as the bench's core, in the gateware's own harness.

#include <stdexcept>

#include "harness.hpp"

extern "C" {
#include "bench.h"
}

static std::unique_ptr<harness> rig;
static u64 ticks;
static u32 starve_address;

// A breach of AXI's rules is one more violation.
template <typename Step> static void attempt(Step step)
{
	try {
		step();
	} catch (const std::runtime_error &error) {
		bench_complain(error.what());
	}
}

static bool read_beat(uint32_t address, uint64_t &data)
{
	const void *beat = bench_memory(address, sizeof(data));

	if (beat)
		memcpy(&data, beat, sizeof(data));
	if (address + sizeof(data) == starve_address)
		rig->hold_data = true;

	return beat;
}

void core_reset(void)
{
	rig.reset();
	rig.reset(new harness(1));
	rig->memory = read_beat;
	rig->on_tick = [](const tick &now) {
		bench_pins(ticks++, now.pins, now.clk_first | now.clk_second << 1);
	};
	ticks = 0;
	starve_address = 0;
	attempt([] { rig->reset(); });
}

u32 core_read(u32 offset)
{
	u32 value = 0;

	attempt([&] { value = rig->read(offset); });

	return value;
}

void core_write(u32 offset, u32 value)
{
	attempt([&] { rig->write(offset, value); });
}

void core_run(u64 count)
{
	attempt([&] { rig->run_ps(count * rig->word_period_ps); });
}

u64 core_tick(void)
{
	return ticks;
}

void core_starve(u32, u32 address)
{
	starve_address = address;
}

void core_feed(void)
{
	starve_address = 0;
	rig->hold_data = false;
}
