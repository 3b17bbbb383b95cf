# SPDX-License-Identifier: GPL-2.0-only
"""Each single mistake in a good board: none may do harm in silence."""

import itertools
import re

import pytest
import trees

pytestmark = [pytest.mark.bulk, pytest.mark.slow]

# Their twins stand for them.
ALIKE = ("d1-gpios", "d2-gpios")
GOOD = trees.good()
PROPERTIES = [(node, name) for node in GOOD for name in GOOD[node]
              if name not in ALIKE]
GPIOS = [(node, name) for node, name in PROPERTIES if "gpio" in name]
PHANDLES = [(node, name) for node, name in PROPERTIES
            if name.endswith("supply") or name == "backlight"]
RAILS = [node for node in GOOD if "regulator-name" in GOOD[node]]


def drop(nodes, node, name):
    if nodes[node].pop(name) and name == "port":
        peer = "tft" if node == "tcon" else "tcon"
        nodes[peer]["port"] = {"endpoint": {}}


def flip(nodes, node, name):
    nodes[node][name] = nodes[node][name].replace(" 0>", " 1>", 1)


def repeat(nodes, node, name, line):
    nodes[node][name] = re.sub(r"gpio \d+", f"gpio {line}", nodes[node][name],
                               count=1)


def swap(nodes, one, its, other, theirs):
    nodes[one][its], nodes[other][theirs] = (nodes[other][theirs],
                                             nodes[one][its])


def disable(nodes, node):
    nodes[node]["status"] = '"disabled"'


def misspell_value(nodes, node, name):
    nodes[node][name] = re.sub(r"(\w)(\w)([\">]| \d)", r"\2\1\3",
                               nodes[node][name], count=1)


def misspell_name(nodes, node, name):
    nodes[node][name[:-1] if name[-1] != "s" else name + "s"] = (
        nodes[node].pop(name))


def slip(nodes, node, factor):
    for end in ("min", "max"):
        name = f"regulator-{end}-microvolt"
        nodes[node][name] = f"<{int(int(nodes[node][name][1:-1]) * factor)}>"


MISTAKES = [
    *((drop, *each) for each in PROPERTIES),
    *((flip, *each) for each in GPIOS),
    # Onto a signal, and onto the switch of the logic and of the analog rail
    *((repeat, node, name, line) for node, name in GPIOS
      for line in ((18, 25, 27) if node in RAILS else (25,))
      if GOOD[node][name] != trees.pins(line)),
    *((swap, *one, *other)
      for one, other in itertools.combinations(PHANDLES, 2)),
    *((disable, node) for node in GOOD),
    *((misspell_value, node, "compatible") for node in GOOD),
    (misspell_value, "tcon", "goe-gpios"), (misspell_value, "von", "gpio"),
    (misspell_value, "tft", "vgh-supply"),
    *((misspell_name, node, name) for node, name in PROPERTIES
      if node in ("tft", "avdd") or name == "port"),
    *((slip, node, factor) for node in RAILS for factor in (0.1, 10)),
]


@pytest.mark.parametrize("mistake", MISTAKES, ids=lambda mistake: "-".join(
    [mistake[0].__name__, *map(str, mistake[1:])]))
def test_single_mistake(sim, mistake):
    nodes = trees.good()
    make, *where = mistake
    make(nodes, *where)
    assert nodes != GOOD
    trees.write("wrong.dts", nodes)

    alone = sim.run("--board", "wrong.dts", "--run", "true", status=None)
    if alone.returncode:
        assert alone.returncode in (1, 2) and "rawtft-sim: " in alone.stderr
        return

    # A misspelt name is still known by how it begins.
    names = [each[:-2] if len(each) > 5 else each for each in where
             if isinstance(each, str)]
    names += re.findall(r"&(\w+)", "".join(
        str(tree[where[0]].get(where[1])) for tree in (GOOD, nodes)
        if len(where) > 1))
    if not any(name in trees.assumed(alone) for name in names):
        sim.run("--board", "wrong.dts", "--run", "true",
                "--glass-board", trees.write("good.dts"))
