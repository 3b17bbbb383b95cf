# SPDX-License-Identifier: GPL-2.0-only
"""Runs scripts/rawtft-sim as a user would, each test in its own folder."""

import os
import re
import subprocess
import sys
from pathlib import Path

import bench
import pytest
from guest import Guest, build as build_guest

SCRIPTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(SCRIPTS))

# Only ends a hung run: no result depends on it.
HANG_TIMEOUT_S = 1800

# A user's own file: 100x48 on one KS0652, which simulates in no time.
SMALL_BOARD = """\
/dts-v1/;
#include <dt-bindings/gpio/gpio.h>
/ {
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    logic: logic {
        compatible = "regulator-fixed";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
    };
    analog: analog {
        compatible = "regulator-fixed";
        regulator-min-microvolt = <9000000>;
        regulator-max-microvolt = <9000000>;
    };
    glass: my-glass {
        compatible = "samsung,ks0652";
        vdd1-supply = <&logic>;
        vdd2-supply = <&analog>;
        timing: panel-timing {
            clock-frequency = <5000000>;
            hactive = <100>; hfront-porch = <40>;
            hsync-len = <40>; hback-porch = <40>;
            vactive = <48>; vfront-porch = <2>;
            vsync-len = <2>; vback-porch = <2>;
        };
    };
};
"""


class Simulator:
    def __init__(self, folder):
        self.folder = folder
        self.scratch = folder / "scratch space"
        self.scratch.mkdir()

    def small_board(self, more=""):
        path = self.folder / "my board.dts"
        path.write_text(SMALL_BOARD + more)
        return path

    def start(self, *arguments):
        return subprocess.Popen(
            [SCRIPTS / "rawtft-sim", *arguments], cwd=self.folder, text=True,
            env={**os.environ, "TMPDIR": str(self.scratch), "GIVEN": "a b"},
            stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def finish(self, process, status=0):
        try:
            out, err = process.communicate(timeout=HANG_TIMEOUT_S)
        finally:
            process.terminate()
        assert status in (process.returncode, None), out + err
        assert "Traceback" not in err
        # Whether it had to wait depends on what runs beside this test.
        err = re.sub(r"(?m)^rawtft: waiting for another run .*\n", "", err)
        return subprocess.CompletedProcess(process.args, process.returncode,
                                           out, err)

    def run(self, *arguments, status=0):
        done = self.finish(self.start(*arguments), status)
        assert not list(self.scratch.iterdir())
        return done

    def small(self, *arguments, more="", status=0):
        return self.run("--board", self.small_board(more), *arguments,
                        status=status)


@pytest.fixture
def sim(tmp_path, monkeypatch):
    folder = tmp_path / "a folder"
    folder.mkdir()
    monkeypatch.chdir(folder)
    return Simulator(folder)


@pytest.fixture(scope="session")
def standin():
    return bench.load("standin")


@pytest.fixture(scope="session")
def rtl():
    return bench.load("rtl")


@pytest.fixture(scope="session")
def guest_program(tmp_path_factory):
    return build_guest(tmp_path_factory.mktemp("guest"))


@pytest.fixture
def guest(sim, guest_program):
    return Guest(sim, guest_program)
