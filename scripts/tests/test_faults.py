# SPDX-License-Identifier: GPL-2.0-only
"""Faults under a live client. The checks themselves are in guest/faults.c."""

import re

import pytest
from guest import BUSES


def last_words(done, occasion):
    line = re.search(rf"^at {occasion}: (.*)", done.stdout, re.MULTILINE)
    assert line, done.stdout + done.stderr
    return {key: int(value, 0)
            for key, value in re.findall(r"([\w-]+) (\w+)", line[1])}


@BUSES
def test_display_comes_back(guest, bus):
    guest.run("debugfs dpms suspend kill unbind reload", bus)


@BUSES
@pytest.mark.parametrize("step", ["reboot", "power_off"])
def test_shutdown(guest, bus, step):
    done = guest.run(step, bus, status=1)
    assert "WARNING" not in done.stderr and "BUG" not in done.stderr
    state = last_words(done, step.replace("_", "-"))
    assert state["rails-on"] == state["lines-high"] == 0
    assert state["violations"] == state["further-frames"] == 0


def test_fpga_keeps_alternating_after_a_panic(guest):
    state = last_words(guest.run("panic", status=1), "panic")
    # 100 ms of frames of 2.376 ms
    assert state["further-frames"] in (42, 43)
    assert state["rails-on"]
    assert state["violations"] == state["worst-dc-uv"] == 0
