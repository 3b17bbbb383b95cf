# SPDX-License-Identifier: GPL-2.0-only
"""Follows adding-a-chip.rst in a copy of the checkout.

The made-up SLOW52 is a KS0652 with a 20 MHz clock, a longer latch pulse and
slower outputs.
"""

import re
import shutil
import subprocess

import numpy as np
import pytest
from bench import TOP
from conftest import HANG_TIMEOUT_S, SMALL_BOARD
from PIL import Image

pytestmark = [pytest.mark.bulk, pytest.mark.slow]

PAGE = TOP / "Documentation/gpu/rawtft/adding-a-chip.rst"
DRIVER = "drivers/gpu/drm/rawtft/"
BINDINGS = "Documentation/devicetree/bindings/display/"
RENAME = {"samsung,": "acme,", "ks0652": "slow52", "KS0652": "SLOW52"}


def replaced(text, changes):
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


class Checkout:
    def __init__(self, top):
        self.top = top

    def edit(self, name, changes, under=""):
        assert f"``{name}``" in PAGE.read_text(), "the page lacks this step"
        path = self.top / under / name
        path.write_text(replaced(path.read_text(), changes))

    def describe(self, folder, changes, under=""):
        assert f"``{folder}``" in PAGE.read_text(), "the page lacks this step"
        folder = self.top / under / folder
        (folder / "slow52.c").write_text(
            replaced((folder / "ks0652.c").read_text(), changes))

    def run(self, *command, status=0):
        done = subprocess.run(command, cwd=self.top, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              timeout=HANG_TIMEOUT_S)
        assert done.returncode == status, done.stdout
        return done.stdout

    def simulate(self, clock_hz, *arguments, status=0):
        (self.top / "my.dts").write_text(replaced(SMALL_BOARD, {
            "samsung,ks0652": "acme,slow52", "<5000000>": f"<{clock_hz}>"}))
        return self.run("scripts/rawtft-sim", "--board", "my.dts", *arguments,
                        status=status)


def add_to_driver(checkout):
    checkout.describe("chips/", {
        "ks0652": "slow52", "KS0652": "SLOW52",
        "max_clock_hz = 55000000": "max_clock_hz = 20000000",
        "latch_min_clocks = 3": "latch_min_clocks = 9",
        "settle_ns = 10000": "settle_ns = 14000"}, DRIVER)
    checkout.edit("chips/chips.h", {
        "rawtft_ks0652;": "rawtft_ks0652, rawtft_slow52;"}, DRIVER)
    checkout.edit("chips/match.c", {
        "\t{ }": '\t{ .compatible = "acme,slow52", .data = &rawtft_slow52 },\n'
        "\t{ }"}, DRIVER)
    checkout.edit("Makefile", {
        "chips/match.o": "chips/match.o chips/slow52.o"}, DRIVER)
    checkout.edit("rawtft,glass.yaml", {
        "\n          - samsung,ks0652":
        "\n          - acme,slow52\n          - samsung,ks0652"}, BINDINGS)


def add_to_tests(checkout):
    checkout.describe("kunit/model/", {
        **RENAME, "TFTM_PERIOD_PS(55)": "TFTM_PERIOD_PS(20)",
        "load_min_clocks = 3": "load_min_clocks = 9",
        "settle_ps = 10000000": "settle_ps = 14000000"})
    checkout.edit("kunit/model/chip.h",
                  {"tftm_ks0652,": "tftm_ks0652, tftm_slow52,"})
    checkout.edit("kunit/model/board.c",
                  {"&tftm_ks0652,": "&tftm_ks0652, &tftm_slow52,"})
    checkout.edit("kunit/model/Makefile", {"ks0652.o": "ks0652.o slow52.o"})
    table = "static const struct test_chip *const test_chips[] = {"
    checkout.edit("kunit/rig/boards.c", {table: """
        static const struct test_chip test_slow52 = {
            "acme,slow52", 3, 6, { 309, 300 }, .has_pol = true,
            .analog_uv = 9000000, "vdd1-supply", "vdd2-supply", "vgma-supply",
            "shl-gpios",
        };
        """ + table + "&test_slow52,"})


def test_made_up_chip(tmp_path):
    top = tmp_path / "checkout"
    shutil.copytree(TOP, top, ignore=shutil.ignore_patterns(
        "build", ".*", "*.o", "*.ko", "*.mod*", "__pycache__"),
        copy_function=shutil.copy)
    checkout = Checkout(top)
    add_to_driver(checkout)
    add_to_tests(checkout)

    noise = np.random.default_rng(4).integers(256, size=(48, 100, 3),
                                              dtype=np.uint8)
    Image.fromarray(noise).save(top / "noise.png")
    checkout.simulate(10_000_000, "--exact", "--image", "noise.png",
                      "--out", "glass.png")
    shown = np.asarray(Image.open(top / "glass.png"))
    assert np.array_equal(shown >> 2, noise >> 2)

    assert "20000000 Hz that the SLOW52 allows" in checkout.simulate(
        21_000_000, status=1)

    checkout.run("scripts/uml", "kunit", "rawtft_stream.every_strap*")
    log = (top / "build/kunit/rawtft-driver-test.log").read_text()
    assert len(re.findall(r"(?<!not )ok \d+ acme,slow52", log)) == 4
