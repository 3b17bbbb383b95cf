# SPDX-License-Identifier: GPL-2.0-only
"""The HD66300T reference boards: dots, drawing, pins, and the RTL."""

import itertools
import re
import zlib
from collections import defaultdict, namedtuple
from pathlib import Path

import numpy as np
import pytest
from bench import record
from PIL import Image
from test_boards import ANALOG_BOARDS, DOT
from test_cosim import on_both

pytestmark = pytest.mark.bulk

NS, US = 1000, 1_000_000
Edges = namedtuple("Edges", "rises falls")

EACH_BOARD = pytest.mark.parametrize("name", ANALOG_BOARDS)


def noise(board, count):
    return np.random.default_rng(2).integers(
        256, size=(count, board.height, board.width, 3), dtype=np.uint8)


def colours(board):
    y, x = np.indices((board.height, board.width))
    return (x - y * board.mosaic) % 3


def levels(board, rgb):
    """The top seven bits of the colour that each dot's filter passes."""
    return np.take_along_axis(rgb, colours(board)[..., None], 2)[..., 0] >> 1


def read_vcd(path):
    """Return each signal's width, and the edges of the single pins but CLK."""
    header, _, body = path.read_bytes().partition(b"$enddefinitions")
    assert b"$timescale 1ps $end" in header
    declared = re.findall(r"\$var wire (\d+) (\S) (\S+)", header.decode())
    pins = {key: pin for width, key, pin in declared
            if width == "1" and pin != "CLK"}
    times = defaultdict(list)
    now = b"0"
    for time, change in re.findall(
            f"^(?:#(\\d+)|([01][{''.join(pins)}]))$".encode(), body, re.M):
        now = time or now
        if change and now != b"0":
            times[change.decode()].append(int(now))
    return ({pin: int(width) for width, _, pin in declared},
            {pin: Edges(np.array(times["1" + key]), np.array(times["0" + key]))
             for key, pin in pins.items()})


def until(events, others):
    """From each event to the first of the others that is not before it."""
    events = events[events <= others[-1]]
    return others[np.searchsorted(others, events)] - events


def check_side(edges, side):
    clocks = [edges[f"HCK{phase}{side}"] for phase in "123"]
    for clock, following in zip(clocks, clocks[1:] + clocks):
        periods = np.diff(clock.rises)
        assert 210 * NS <= periods.min() <= periods.max() <= 1000 * NS
        assert until(clock.rises, clock.falls).min() >= 100 * NS
        assert until(clock.falls, clock.rises).min() >= 100 * NS
        assert np.allclose(until(clock.rises, following.rises),
                           periods.mean() / 3, rtol=0.001)
    rises, falls = (np.sort(np.concatenate(times)) for times in zip(*clocks))
    assert until(falls, rises).min() >= 30 * NS
    assert until(rises, falls).min() >= 20 * NS

    start = edges["STH" + side]
    changes = np.sort(np.concatenate(start))
    assert until(changes, clocks[0].rises).min() >= 50 * NS
    assert until(clocks[0].rises, changes).min() >= 20 * NS
    ends = start.falls[start.falls > start.rises[0]]
    assert (np.searchsorted(clocks[0].rises, ends) - np.searchsorted(
        clocks[0].rises, start.rises[:len(ends)]) == 1).all()


def check_oe_and_fd(edges):
    oe, fd = edges["OE"], np.sort(np.concatenate(edges["FD"]))
    periods, widths = np.diff(oe.rises), until(oe.rises, oe.falls)
    assert 30 * US <= periods.min() <= periods.max() <= 80 * US
    assert 3 * US <= widths.min() <= widths.max() <= 15 * US
    assert until(fd, oe.rises).min() >= 100 * NS
    assert until(oe.rises, fd).min() >= 100 * NS


@EACH_BOARD
def test_noise(sim, name):
    board = ANALOG_BOARDS[name]
    rgb = noise(board, 1)[0]
    Image.fromarray(rgb).save("noise.ppm")

    done = sim.run("--board", name, "--exact", "--image", "noise.ppm",
                   "--vcd", "pins.vcd", "--out", "glass.png", "--run",
                   "cd /sys/kernel/debug/rawtft-sim/sim && "
                   'echo 2 >wait-frames && cat dots >"$OLDPWD/dots"')
    assert "worst DC: 0.0 mV\nviolations: 0\n" in done.stdout
    printed_hz = float(re.search(r"refresh rate: (\S+) Hz", done.stdout)[1])
    assert 59 <= printed_hz <= 61

    dots = np.fromfile("dots", DOT).reshape(board.height, board.width)
    assert np.array_equal(dots["level"], levels(board, rgb))
    assert (dots["polarity"] * dots["polarity_before"] == -1).all()
    assert (dots["polarity"][1:] == -dots["polarity"][:-1]).all()

    glass = Image.open("glass.png")
    assert glass.width * 3 == glass.height * 4
    cells = np.asarray(glass.resize((board.width, board.height),
                                    Image.Resampling.NEAREST))
    assert np.array_equal(cells >> 1, np.eye(3, dtype=np.uint8)[colours(board)]
                          * levels(board, rgb)[..., None])

    widths, edges = read_vcd(Path("pins.vcd"))
    Path("pins.vcd").unlink()
    assert widths == {
        **dict.fromkeys("CLK OE FD STV CPV GOE".split(), 1),
        **{pin + side: 1 for pin in ("HCK1", "HCK2", "HCK3", "STH")
           for side in board.sides},
        **dict.fromkeys("VX1 VX2 VX3 VY1 VY2 VY3".split(), 8)}
    for side in board.sides:
        check_side(edges, side)
    check_oe_and_fd(edges)
    fields = np.diff(edges["STV"].rises)
    assert len(fields) >= 2
    assert 1e12 / fields == pytest.approx(printed_hz, abs=0.005)


@EACH_BOARD
def test_square_image_stays_square(sim, name):
    Image.new("RGB", (50, 50), "red").save("square.png")
    sim.run("--board", name, "--image", "square.png", "--out", "glass.png")
    glass = Image.open("glass.png")
    left, top, right, bottom = glass.getbbox()
    assert right - left == pytest.approx(bottom - top, rel=0.02)
    assert glass.getextrema() == ((0, 255), (0, 0), (0, 0))


@EACH_BOARD
def test_gpio_bus_is_refused(sim, name):
    done = sim.run("--board", name, "--bus", "gpio", status=1)
    assert "the HD66300T's HCK period is 1000 ns at most" in done.stderr
    assert "the driver refused the board" in done.stderr


@EACH_BOARD
def test_driver_on_the_rtl(sim, rtl, standin, name):
    board = ANALOG_BOARDS[name]
    pictures = noise(board, 2)
    records = record(sim, name, pictures)

    real, _ = on_both(rtl, standin, lambda bench: bench.replay(records))

    shown = [(crc, len(list(frames)))
             for crc, frames in itertools.groupby(real.pictures)]
    white = np.full_like(pictures[0], 255)
    assert [crc for crc, _ in shown[:3]] == [
        zlib.crc32(levels(board, rgb).tobytes()) for rgb in (*pictures, white)]
    assert min(frames for _, frames in shown[:2]) >= 2
