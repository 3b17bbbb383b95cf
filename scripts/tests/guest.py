# SPDX-License-Identifier: GPL-2.0-only
"""Builds and runs the KMS client in guest/."""

import shlex
import subprocess
from pathlib import Path

import pytest

BUSES = pytest.mark.parametrize("bus", ["fpga", "gpio"])


def build(folder):
    program = folder / "guest"
    libdrm = subprocess.check_output(["pkg-config", "--cflags", "libdrm"])
    sources = sorted((Path(__file__).parent / "guest").glob("*.c"))
    subprocess.run(["gcc", "-O", "-Wall", "-Werror", "-o", program, *sources,
                    *shlex.split(libdrm.decode())], check=True)
    return program


class Guest:
    def __init__(self, sim, program):
        self.sim = sim
        self.program = shlex.quote(str(program))

    def run(self, steps, bus="fpga", more="", before="true", status=0,
            options=()):
        done = self.sim.small("--exact", "--bus", bus, *options, "--run",
                              f"{before} && {self.program} {steps}",
                              more=more, status=status)
        if not status:
            assert done.stdout.count("passed: ") == len(steps.split())
        return done
