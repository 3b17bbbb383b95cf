# SPDX-License-Identifier: GPL-2.0-only
"""Noise on each reference board, seen in the model's dots and in the VCD."""

import re
import subprocess
from collections import namedtuple
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

pytestmark = pytest.mark.bulk

Board = namedtuple("Board", "width height outputs lanes bits edges left pins")

BOARDS = {
    "ks0652-svga": Board(800, 600, 8 * 300, 3, 6, 1, False, "POL"),
    "ks0652-xga": Board(1024, 768, 10 * 309, 3, 6, 1, True, "POL"),
    "ks0658-xga": Board(1024, 768, 8 * 384, 6, 6, 1, False, "VCOM"),
    "lh168a-xga": Board(1024, 768, 8 * 384, 6, 6, 1, True, "VCOM"),
    "ks0670-sxga": Board(1280, 1024, 10 * 384, 6, 8, 1, False, "POL"),
    "ks0670-uxga": Board(1600, 1200, 12 * 402, 6, 8, 2, True, "POL"),
    "at080tn03": Board(800, 480, 2400, 3, 6, 1, False, "POL"),
}
# test_hd66300t.py runs these.
AnalogBoard = namedtuple("AnalogBoard", "width height mosaic sides")
ANALOG_BOARDS = {
    "hd66300t-480x240": AnalogBoard(480, 240, False, [""]),
    "hd66300t-720x480": AnalogBoard(720, 480, True, ["", "B"]),
}
TIME_UNITS = {"fpga": ("ps", 1e12), "gpio": ("ns", 1e9), "dpi": ("ps", 1e12)}
DTS = Path(__file__).parents[2] / "dts"
DOT = np.dtype([("code", "u1"), ("level", "u1"),
                ("polarity", "i1"), ("polarity_before", "i1")])


@pytest.fixture(scope="module")
def decoder(tmp_path_factory):
    program = tmp_path_factory.mktemp("decoder") / "decode_vcd"
    subprocess.run(["gcc", "-O2", "-Wall", "-Werror", "-o", program,
                    Path(__file__).with_name("decode_vcd.c")], check=True)
    return program


def decode(decoder, vcd, board):
    """Return each frame's charges, one a row."""
    words = board.outputs // board.lanes
    with vcd.open() as file:
        data = subprocess.check_output(
            [decoder, str(board.lanes), str(words), str(board.edges)],
            stdin=file)
    charges = np.frombuffer(data, [
        ("time", "i8"), ("frame", "i4"), ("row", "i4"), ("words_taken", "i4"),
        ("pol", "i2"), ("vcom", "i2"), ("words", "u1", (words, board.lanes))])
    assert (charges["words_taken"] == words).all()
    return [charges[charges["frame"] == frame]
            for frame in np.unique(charges["frame"])]


def column_codes(frame, board):
    """Shifting left reverses the words, but not the lanes within them."""
    words = frame["words"][:, ::-1] if board.left else frame["words"]
    return words.reshape(len(frame), -1)[:, :board.width * 3]


def check_header(vcd, name, board, unit):
    with vcd.open() as file:
        header = file.read(2000).partition("$enddefinitions")[0]
    pins = ["CLK", "STH", "LOAD", "STV", "CPV", "GOE", board.pins]
    if "rawtft,data-inversion" in (DTS / f"{name}.dts").read_text():
        pins += ["INV1", "INV2"]
    declared = re.findall(r"\$var wire (\d+) \S+ (\S+)", header)
    assert {pin: int(width) for width, pin in declared} == {
        **dict.fromkeys(pins, 1),
        **{f"D{lane}": board.bits for lane in range(board.lanes)}}
    assert f"$timescale 1{unit} $end" in header


# UXGA's clock is too fast for the timing controller.
@pytest.mark.parametrize("bus, name", [
    pytest.param(bus, name, marks=[pytest.mark.slow] * (
        bus == "dpi" or BOARDS[name].width > 800))
    for bus in TIME_UNITS for name in BOARDS
    if (bus, name) != ("dpi", "ks0670-uxga")])
def test_noise(sim, decoder, bus, name):
    board = BOARDS[name]
    noise = np.random.default_rng(1).integers(
        256, size=(board.height, board.width, 3), dtype=np.uint8)
    Image.fromarray(noise).save("noise.ppm")
    codes = noise.reshape(board.height, -1) >> (8 - board.bits)

    done = sim.run("--board", name, "--bus", bus, "--exact",
                   "--image", "noise.ppm", "--vcd", "pins.vcd",
                   "--out", "glass.png", "--run",
                   "cd /sys/kernel/debug/rawtft-sim/sim && "
                   'echo 2 >wait-frames && cat dots >"$OLDPWD/dots"')
    assert "violations: 0\n" in done.stdout

    dots = np.fromfile("dots", DOT).reshape(codes.shape)
    assert np.array_equal(dots["level"], codes)
    assert (dots["polarity"] * dots["polarity_before"] == -1).all()

    glass = np.asarray(Image.open("glass.png"))
    assert np.array_equal(glass >> (8 - board.bits), noise >> (8 - board.bits))

    vcd = Path("pins.vcd")
    unit, per_second = TIME_UNITS[bus]
    check_header(vcd, name, board, unit)
    first, second = decode(decoder, vcd, board)[:2]
    vcd.unlink()
    for frame in first, second:
        assert np.array_equal(frame["row"], np.arange(board.height))
        found = column_codes(frame, board)
        if name == "ks0658-xga":
            found = np.where(frame["vcom"][:, None], 63 - found, found)
        assert np.array_equal(found, codes)

    pin = board.pins.lower()
    assert (first[pin] != second[pin]).all()
    assert (first[pin][1:] != first[pin][:-1]).all()

    printed_hz = float(re.search(r"refresh rate: (\S+) Hz", done.stdout)[1])
    vcd_hz = per_second / (second["time"][0] - first["time"][0])
    assert vcd_hz == pytest.approx(printed_hz, rel=0.02)
    if bus != "gpio":
        assert 59 <= vcd_hz <= 61
        assert vcd_hz == pytest.approx(printed_hz, abs=0.005)


def test_every_board_is_covered():
    assert {path.stem for path in DTS.glob("*.dts")} == {
        *BOARDS, *ANALOG_BOARDS, "analog-480x234"}
