# SPDX-License-Identifier: GPL-2.0-only
"""Module parameters, and glass that is other than the usual."""

import re
from pathlib import Path

import numpy as np
import pytest
from conftest import SMALL_BOARD
from PIL import Image
from test_boards import DOT

pytestmark = pytest.mark.bulk

BUSES = pytest.mark.parametrize("bus", ["fpga", "gpio"])
SAVE_DOTS = ("cd /sys/kernel/debug/rawtft-sim/sim && "
             'echo 2 >wait-frames && cat dots >"$OLDPWD/dots"')
STEADY = """&analog {
    regulator-min-microvolt = <5000000>;
    regulator-max-microvolt = <5000000>;
};
&glass {
    compatible = "samsung,ks0658";
    rawtft,vcom-drive = "steady";
    rawtft,vcom-microvolt = <2500000>;
    rawtft,gamma-microvolt = <4000000 3821000 3168000 2757000 2484000
                              2079000 1876000 1618000 1216000 1000000>;
};"""


def noise(height=48, width=100):
    rgb = np.random.default_rng(5).integers(256, size=(height, width, 3),
                                            dtype=np.uint8)
    Image.fromarray(rgb).save("in.ppm")
    return rgb


def glass():
    return np.asarray(Image.open("glass.png")).astype(int)


def worst_dc_mv(done):
    return float(re.search(r"worst DC: (\S+) mV", done.stdout)[1])


def show(sim, *arguments, **options):
    return sim.small("--image", "in.ppm", "--out", "glass.png", *arguments,
                     **options)


def test_balanced_codes(sim):
    rgb = noise(768, 1024)
    run = "--board", "ks0658-xga", "--image", "in.ppm", "--out", "glass.png"

    assert round(worst_dc_mv(sim.run(*run, "--exact"))) == 231
    assert np.array_equal(glass() >> 2, rgb >> 2)

    assert worst_dc_mv(sim.run(*run)) <= 25
    # Dither takes one of the two codes around each colour.
    assert np.abs((glass() >> 2) - rgb * (63 / 255)).max() < 1
    assert abs((glass() - rgb).mean()) < 0.1

    done = sim.run(*run, "--exact", "--param", "balance=1")
    assert worst_dc_mv(done) <= 25
    assert np.array_equal(glass() >> 2, rgb >> 2)


def test_frc_shows_the_mean_of_its_cycle(sim):
    rgb = noise()
    show(sim, "--param", "dither=frc")
    assert np.abs(glass() - rgb).max() <= 1


@BUSES
def test_normally_black(sim, bus):
    rgb = noise()
    show(sim, "--exact", "--bus", bus,
         more="&glass { rawtft,normally-black; };")
    assert np.array_equal(glass() >> 2, rgb >> 2)


@BUSES
def test_steady_vcom(sim, bus):
    rgb = noise()
    done = show(sim, "--bus", bus, "--param", "dither=off", more=STEADY)
    assert worst_dc_mv(done) <= 25
    # Within a step of some twenty levels
    assert np.abs(glass() - rgb).max() <= 13


@BUSES
def test_inverted_pol(sim, bus):
    sim.small("--bus", bus, "--vcd", "pins.vcd", "--run", SAVE_DOTS, more="""
        &glass { rawtft,inverted-pol; };
        &timing { hactive = <250>; };""")
    polarity = np.fromfile("dots", DOT).reshape(48, -1)["polarity"]
    assert (polarity[:, 1:] * polarity[:, :-1] == -1).all()
    assert " POLB $end" in Path("pins.vcd").read_text()


@pytest.mark.parametrize("truth, look", [
    ("rawtft,gate-bottom-up;", lambda rgb: rgb[::-1]),
    ('rawtft,stripe-order = "bgr";', lambda rgb: rgb[..., ::-1]),
], ids=["upside down", "red for blue"])
def test_glass_other_than_described(sim, truth, look):
    rgb = noise()
    Path("truth.dts").write_text(f"{SMALL_BOARD} &glass {{ {truth} }};")
    show(sim, "--exact", "--glass-board", "truth.dts")
    assert np.array_equal(glass() >> 2, look(rgb) >> 2)


@pytest.mark.parametrize("arguments, reason", [
    (["--param", "dithr=off"], "unknown parameter 'dithr'"),
    (["--param", "dither"], "'dither' is not NAME=VALUE"),
    (["--param", "dither=off gamma=0"], "is not NAME=VALUE"),
    (["--param", "dither=much"], "parameter 'dither' cannot be 'much'"),
    (["--param", "inversion=65-line"], "'inversion' cannot be '65-line'"),
    (["--param", "slip_frames=12"], "'slip_frames' cannot be '12'"),
    (["--glass-board", "absent.dts"], "cannot read board absent.dts"),
])
def test_refused(sim, arguments, reason):
    done = sim.small(*arguments, "--run", "touch ran", status=2)
    assert reason in done.stderr
    assert not Path("ran").exists()
