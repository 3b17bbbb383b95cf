# SPDX-License-Identifier: GPL-2.0-only
"""Glass that only its node describes, and waveforms that a node gives."""

import filecmp
import itertools
import re
import zlib
from pathlib import Path

import generic
import numpy as np
import pytest
from bench import record
from PIL import Image
from test_cosim import on_both

pytestmark = pytest.mark.bulk


def shows_noise(sim, board, width, height, bits, *arguments):
    noise = np.random.default_rng(6).integers(256, size=(height, width, 3),
                                              dtype=np.uint8)
    Image.fromarray(noise).save("noise.ppm")
    done = sim.run("--board", board, "--exact", "--image", "noise.ppm",
                   "--out", "glass.png", *arguments)
    shown = np.asarray(Image.open("glass.png"))
    assert np.array_equal(shown >> 8 - bits, noise >> 8 - bits)
    return done


def cut(name, rows, more=""):
    Path("board.dts").write_text(
        f'#include "{name}.dts"\n&glass {{ {more}\n'
        f"panel-timing {{ vactive = <{rows}>; }}; }};")
    return "board.dts"


def pulses(vcd, clock_ps):
    """Return each pin's rising and falling places, in clocks from CPV's."""
    text = Path(vcd).read_text()
    names = dict(re.findall(r"\$var wire 1 (\S) (?!H?C[LK])(\w+)", text))
    edges, time = [], 0
    for line in text.split("$end")[-1].split():
        if line[0] == "#":
            time = int(line[1:])
        elif line[1:] in names:
            edges.append((names[line[1:]], line[0], time))
    first, second = [time for *edge, time in edges if edge == ["CPV", "1"]][:2]
    clocks = round((second - first) / clock_ps)
    found = {}
    for name, level, time in edges:
        found.setdefault(name, ([], []))[level == "0"].append(
            round((time - first) / clock_ps) % clocks)
    return clocks, {name: tuple(set(places) for places in both)
                    for name, both in found.items()}


@pytest.mark.parametrize("name, clock_hz, clocks, wanted", [
    ("at080tn03", 36_279_600, 1234, {
        "GOE": (-14, 14), "CPV": (0, 64), "STV": (-14, 980), "POL": (3, 3),
        "LOAD": (60, 62), "STH": (178, 179)}),
    ("analog-480x234", 10_176_000, 640, {
        "GOE": (-40, 0), "CPV": (0, 40), "STV": (-40, 40), "VCOM": (20, 20),
        "OE": (60, 20), "STH": (120, 121)}),
])
def test_board_has_its_sources_pulses(sim, name, clock_hz, clocks, wanted):
    sim.run("--board", cut(name, 32), "--bus", "fpga", "--vcd", "pins.vcd")
    assert pulses("pins.vcd", 1e12 / clock_hz) == (clocks, {
        pin: tuple({place % clocks} for place in places)
        for pin, places in wanted.items()})


def test_derived_timing_spends_blanking_on_margin(sim):
    sim.run("--board", cut("ks0652-svga", 32), "--bus", "fpga", "--vcd",
            "pins.vcd")
    _, found = pulses("pins.vcd", 1e12 / 40e6)
    (pol,), (load,), (load_end,), (sth,) = (
        found["POL"][0], *found["LOAD"], found["STH"][0])
    assert load - pol >= 32 and sth - load_end >= 8


def test_analog_board_is_exact(sim):
    done = shows_noise(sim, "analog-480x234", 480, 234, 8)
    assert "refresh rate: 60.00 Hz" in done.stdout


def test_nt3960_runs_from_a_node(sim):
    Path("board.dts").write_text(generic.sketch({
        "resolution": (200, 48), "lanes": 3, "bits-per-dot": 6,
        "outputs-per-chip": 309, "has-pol": True, "data-inversion": True,
        "max-clock-hz": 65_000_000,
        "vdd2-range-microvolt": (6_500_000, 10_000_000),
        "gamma-microvolt": tuple(range(8_550_000, 0, -900_000))}))
    done = shows_noise(sim, "board.dts", 200, 48, 6)
    assert "assumes: rawtft,settle-time-ns is 10000" in done.stdout
    assert "max-clock-hz" not in done.stdout


def figures(lanes, bits, settle_ns, **more):
    return {"lanes": lanes, "bits-per-dot": bits, "settle-time-ns": settle_ns,
            "max-clock-hz": 55_000_000, "latch-min-ns": 0,
            "latch-to-start-clocks": 1,
            **{name.replace("_", "-"): value for name, value in more.items()}}


def ohms(*runs):
    return tuple(value for count, value in runs for _ in range(count))


# Typed from the datasheets
AS_GENERIC = {
    "ks0652-svga": figures(3, 6, 10000, has_pol=True, pol_setup_ns=0),
    "ks0670-uxga": figures(
        6, 8, 8000, has_pol=True, pol_setup_ns=0, latch_min_clocks=0,
        latch_min_ns=500, latch_max_ns=2000,
        vdd2_range_microvolt=(8_000_000, 15_000_000)),
    "ks0658-xga": figures(
        6, 6, 10000, latch_min_clocks=2,
        gamma_codes=(0, 1, 7, 15, 23, 39, 47, 55, 62, 63),
        ladder_ohms=ohms((1, 840), (1, 721), (2, 546), (3, 420), (2, 308),
                         (4, 238), (2, 182), (8, 161), (24, 119), (3, 126),
                         (3, 154), (6, 189), (1, 266), (1, 364), (1, 504),
                         (1, 1015))),
    "lh168a-xga": figures(6, 6, 10000, latch_min_clocks=1),
}


@pytest.mark.parametrize("name", AS_GENERIC)
def test_named_chip_described_gives_the_same_words(sim, name):
    Image.fromarray(np.random.default_rng(7).integers(
        256, size=(32, 1600, 3), dtype=np.uint8)).save("noise.ppm")
    strangers = "vcc-supply vls-supply vref-supply selt-gpios dec-gpios"
    described = (
        'compatible = "rawtft,digital-glass"; vdd1-supply = <&reg_logic>;'
        "vdd2-supply = <&reg_analog>; vgma-supply = <&reg_ladder>;"
        + "".join(f"/delete-property/ {each};" for each in strangers.split())
        + generic.properties(AS_GENERIC[name]))
    for vcd, more in ("named.vcd", ""), ("described.vcd", described):
        sim.run("--board", cut(name, 32, more), "--bus", "fpga", "--image",
                "noise.ppm", "--vcd", vcd)
    assert filecmp.cmp("named.vcd", "described.vcd", shallow=False)


@pytest.mark.parametrize("seed", range(6))
def test_random_glass_on_the_rtl(sim, rtl, standin, seed):
    glass = generic.random_glass(seed)
    Path("board.dts").write_text(glass.text)
    noise = np.random.default_rng(seed).integers(
        256, size=(2, glass.height, glass.width, 3), dtype=np.uint8)
    records = record(sim, "board.dts", noise)

    real, _ = on_both(rtl, standin, lambda bench: bench.replay(records))

    shown = [crc for crc, _ in itertools.groupby(real.pictures)]
    assert shown[:2] == [zlib.crc32(rgb >> 8 - glass.bits) for rgb in noise]


def test_wrong_sense_of_goe_fails(sim):
    Path("true.dts").write_text('#include "board.dts"\n'
                                '&glass { rawtft,active-low = "goe"; };')
    done = sim.run("--board", cut("at080tn03", 32), "--glass-board",
                   "true.dts", status=1)
    assert "rule junk-row" in done.stdout
