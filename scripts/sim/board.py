# SPDX-License-Identifier: GPL-2.0-only
"""Rewires a board's glass node to the sim device (kunit/sim/sim.h).

Nothing is judged here. A wrong node is passed on as it is, so that what the
user reads is the driver's own refusal.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from .devicetree import Node, cells, string
from .host import Refusal, complain


@dataclass(frozen=True)
class Chip:
    """What is needed to stand in for the parts that a file leaves out."""

    lanes: int
    bits: int
    polarity_pin: str
    analog_uv: int
    logic_uv: int = 3_300_000
    # A pixel is one dot, which is far from square.
    pixel_is_dot: bool = False


CHIPS = {
    "samsung,ks0652": Chip(3, 6, "pol", 9_000_000),
    "samsung,ks0658": Chip(6, 6, "vcom", 5_000_000),
    "samsung,ks0670": Chip(6, 8, "pol", 12_000_000),
    "sharp,lh168a": Chip(6, 6, "vcom", 5_000_000),
    "hit,hd66300t": Chip(6, 8, "pol", 15_000_000, 5_000_000, True),
}
BIAS_UV = 2_000_000
TELEVISION_SHAPE = 4 / 3
MAX_PIXELS = 4096

# The sim's GPIO lines
CONTROLLER_LINES = {"clk": 0, "sth": 1, "load": 2, "pol": 3, "inv1": 4,
                    "inv2": 5, "vcom": 6, "stv": 7, "cpv": 8, "goe": 9,
                    "polb": 14,
                    **{f"d{lane}": 16 + 8 * lane for lane in range(6)}}
GLASS_LINES = {"xao": 10, "shl": 11, "lbr": 11, "selt": 12, "dec": 13,
               "ds": 71, "lf": 72, "msf1": 73, "msf2": 74}
BACKLIGHT_LINE = 15
GPIO_ACTIVE_LOW = 1

# Phandles, far from any that a copied property may still hold
SIM, GLASS, BACKLIGHT, GLASS_IN, CONTROLLER_OUT, FIRST_REGULATOR = range(
    0x10000, 0x10006)

FPGA_BASE = 0x40000000
FPGA_SIZE = 0x100
FPGA_FACE = {"interrupt-controller": b"", "#interrupt-cells": cells(1),
             "#clock-cells": cells(0), "rawtft,fpga-base": cells(FPGA_BASE),
             "rawtft,skip-repeats": b""}

# These place the node in a system that is not there.
NOT_COPIED = re.compile(r"(linux,)?phandle|reg|status|pinctrl-.*")
CONNECTION = re.compile(r".*-(supply|gpios?)")
REGULATOR_FLAGS = ("regulator-always-on", "regulator-boot-on")


class Board:
    """One glass node and its surroundings."""

    def __init__(self, path: Path, root: Node) -> None:
        self.root = root
        self.by_phandle = root.by_phandle()
        self.glass = find_glass(path, root)
        self.chip = next(CHIPS[name] for name
                         in self.glass.strings("compatible") if name in CHIPS)

    def size(self) -> tuple[int, int]:
        """Return the size in pixels, clamped: the driver refuses the rest."""
        timing = next((node for node in self.glass.children
                       if node.name == "panel-timing"), Node(""))

        resolution = self.glass.cells("rawtft,resolution")

        def typical(name: str, index: int) -> int:
            values = timing.cells(name) or resolution[index:index + 1] or [1]
            return min(max(values[len(values) // 2], 1), MAX_PIXELS)

        return typical("hactive", 0), typical("vactive", 1)

    def pixel_shape(self) -> float:
        """Return a pixel's width over its height."""
        if not self.chip.pixel_is_dot:
            return 1
        width, height = self.size()
        width_mm, height_mm = ((self.glass.cells(name) or [0])[0]
                               for name in ("width-mm", "height-mm"))
        shape = (width_mm / height_mm if width_mm and height_mm
                 else TELEVISION_SHAPE)
        return shape * height / width

    def has_unswitched_rail(self) -> bool:
        return any("regulator-always-on" in supply.properties
                   for name in self.supplies()
                   if (supply := self.target(self.glass, name)))

    def simulated_tree(self, bus: str, modelled: "Board",
                       balanced: bool) -> Node:
        regulators, supplies = self.regulators()
        sim = Node("sim", {"compatible": string("rawtft,sim"),
                           "phandle": cells(SIM),
                           "rawtft,glass": cells(GLASS),
                           "gpio-controller": b"",
                           "#gpio-cells": cells(2)}, regulators)
        panel = self.panel()
        panel.properties.update(supplies)
        if bus == "fpga":
            sim.properties.update(FPGA_FACE)
        if balanced:
            sim.properties["rawtft,balanced-glass"] = b""
        nodes = [sim, panel, modelled.model_node(panel),
                 fpga_controller() if bus == "fpga"
                 else self.gpio_controller()]
        if "backlight" in panel.properties:
            panel.properties["backlight"] = cells(BACKLIGHT)
            nodes.append(Node("backlight", {
                "compatible": string("gpio-backlight"),
                "phandle": cells(BACKLIGHT),
                "gpios": cells(SIM, BACKLIGHT_LINE, 0)}))
        return Node("", {"#address-cells": cells(1),
                         "#size-cells": cells(1)}, nodes)

    def model_node(self, panel: Node) -> Node:
        """Return this glass, with the supplies and GPIOs that `panel` has."""
        own = {name: value for name, value in self.glass.properties.items()
               if name == "compatible" or name.startswith("rawtft,")}
        wired = {name: value for name, value in panel.properties.items()
                 if CONNECTION.fullmatch(name)}
        return Node("modelled-glass",
                    {**own, **wired, "phandle": cells(GLASS),
                     "status": string("disabled")},
                    [node for node in self.glass.children
                     if node.name == "panel-timing"])

    def target(self, node: Node, name: str) -> Node | None:
        """Follow a phandle; None if it leads out of the file."""
        return self.by_phandle.get((node.cells(name) or [0])[0])

    def supplies(self) -> list[str]:
        return [name for name in self.glass.properties
                if name.endswith("-supply")]

    def regulators(self) -> tuple[list[Node], dict[str, bytes]]:
        """Return the sim's regulators, and the supplies that point at them."""
        made: dict[Node | str, Node] = {}
        supplies = {}
        for name in self.supplies():
            real = self.target(self.glass, name)
            if (real or name) not in made:
                node = made[real or name] = self.regulator(name, real)
                node.properties["phandle"] = cells(FIRST_REGULATOR + len(made))
            supplies[name] = made[real or name].properties["phandle"]
        return list(made.values()), supplies

    def regulator(self, supply: str, real: Node | None) -> Node:
        rail = supply.removesuffix("-supply")
        node = Node(re.sub(r"[^\w,.+-]", "-", rail) + "-regulator")
        if real:
            uv = self.voltage(real)
            node.properties = {name: b"" for name in REGULATOR_FLAGS
                               if name in real.properties}
        else:
            uv = {**dict.fromkeys(("vdd1", "vcc", "vlc"), self.chip.logic_uv),
                  **dict.fromkeys(("vdd2", "vls", "vbb"), self.chip.analog_uv),
                  **dict.fromkeys(("vbo", "vbsb", "vbsh"), BIAS_UV),
                  }.get(rail, 0)
            complain(f"{supply} points outside the file: assuming "
                     + (f"{uv / 1e6:g} V" if uv else "a plain switch"))
        if uv:
            node.properties["regulator-min-microvolt"] = cells(uv)
            node.properties["regulator-max-microvolt"] = cells(uv)
        return node

    def voltage(self, regulator: Node) -> int:
        """A switch passes on the voltage of what feeds it; 0 if unknown."""
        seen = []
        node: Node | None = regulator
        while node and node not in seen:
            for uv in node.cells("regulator-min-microvolt"):
                return uv
            seen.append(node)
            node = self.target(node, "vin-supply")
        return 0

    def gpio_flags(self, node: Node, name: str) -> list[int]:
        """Return the flags of each GPIO in a list."""
        flags = []
        rest = node.cells(name)
        while rest:
            provider = self.by_phandle.get(rest[0], Node(""))
            count = (provider.cells("#gpio-cells") or [2])[0]
            flags.append(rest[:1 + count][-1] if count > 1 else 0)
            rest = rest[1 + count:]
        return flags

    def panel(self) -> Node:
        panel = Node("panel", {}, [port(GLASS_IN, CONTROLLER_OUT)])
        panel.children += [node for node in self.glass.children
                           if not node.name.startswith("port")]
        for name, value in self.glass.properties.items():
            pin = re.sub(r"-gpios?$", "", name)
            if pin == name:
                if not NOT_COPIED.fullmatch(name):
                    panel.properties[name] = value
            elif pin in GLASS_LINES:
                # On a strap the flag tells of an inverter on the board, and
                # the sim's lines are past it. On XAO it is the pin's sense.
                keep = GPIO_ACTIVE_LOW if pin == "xao" else 0
                panel.properties[name] = b"".join(
                    cells(SIM, GLASS_LINES[pin], flags & keep)
                    for flags in self.gpio_flags(self.glass, name))
            else:
                complain(f"the model has no pin for {name}: leaving it out")
        return panel

    def wired_pins(self) -> dict[str, int]:
        """Count each pin's GPIOs: the board's own, or what the glass needs."""
        peers = [self.target(node, "remote-endpoint")
                 for node in self.glass.walk()]
        for node in self.root.walk():
            if ("rawtft,gpio" in node.strings("compatible")
                    and any(peer in peers for peer in node.walk())):
                return {pin: len(self.gpio_flags(node, f"{pin}-gpios"))
                        for pin in CONTROLLER_LINES}

        pins = ["clk", "sth", "load", "stv", "cpv", "goe"]
        if self.glass.strings("rawtft,vcom-drive") != ["steady"]:
            pins.append(self.chip.polarity_pin)
        if "rawtft,inverted-pol" in self.glass.properties:
            pins.append("polb")
        if "rawtft,data-inversion" in self.glass.properties:
            pins += ["inv1", "inv2"]
        return dict.fromkeys(pins, 1) | {
            f"d{lane}": self.chip.bits for lane in range(self.chip.lanes)}

    def gpio_controller(self) -> Node:
        node = Node("controller", {"compatible": string("rawtft,gpio")},
                    [port(CONTROLLER_OUT, GLASS_IN)])
        for pin, count in self.wired_pins().items():
            if count:
                node.properties[f"{pin}-gpios"] = b"".join(
                    cells(SIM, CONTROLLER_LINES[pin] + bit, 0)
                    for bit in range(count))
        return node


def fpga_controller() -> Node:
    return Node("controller", {"compatible": string("rawtft,fpga"),
                               "reg": cells(FPGA_BASE, FPGA_SIZE),
                               "interrupts-extended": cells(SIM, 0),
                               "clocks": cells(SIM),
                               "clock-names": string("word")},
                [port(CONTROLLER_OUT, GLASS_IN)])


def port(phandle: int, remote: int) -> Node:
    return Node("port", {}, [Node("endpoint", {
        "phandle": cells(phandle), "remote-endpoint": cells(remote)})])


def find_glass(path: Path, root: Node) -> Node:
    found = [node for node in root.walk()
             if CHIPS.keys() & node.strings("compatible")
             and node.strings("status") in ([], ["okay"], ["ok"])]
    if not found:
        raise Refusal(f"board {path} has no enabled node compatible with "
                      + " or ".join(f'"{name}"' for name in CHIPS))
    if len(found) > 1:
        raise Refusal(f"board {path} has {len(found)} glass nodes ("
                      + ", ".join(node.name for node in found)
                      + '): set status = "disabled" in all but one')
    return found[0]
