# SPDX-License-Identifier: GPL-2.0-only
"""What would fail on the real kernel, in the parts that stand-ins replace.

The guest's kernel finds the rest. A few of its faults are here too, where its
own words would not name the property.
"""

import contextlib
import difflib
import re
from collections.abc import Iterator

from . import dpi
from .board import (BACKLIGHTS, BUSES, REGULATORS, Board, Display, Gpio,
                    gpio_names, supply_names, switch_name)
from .devicetree import Node
from .host import Mistake
from .standins import MAX_LINES

PLAIN_BUSES = ("simple-bus", "simple-mfd", "simple-pm-bus")
DEVICES = (BUSES["fpga"], BUSES["gpio"], *REGULATORS, *BACKLIGHTS)


def parts(display: Display) -> list[Node]:
    """Return a display's nodes: controller, glass, backlight, regulators."""
    found = [node for node in (display.controller, display.glass) if node]
    for node in found:
        for name in (*supply_names(node), "backlight"):
            if name in node and (
                    part := display.board.follow(node, name)) not in found:
                found.append(part)
    return found


def is_on_a_bus(node: Node) -> bool:
    parent = node.parent
    return bool(parent and (not parent.parent or parent.is_a(*PLAIN_BUSES)))


def check_device(node: Node) -> Iterator[str]:
    """The kernel makes devices only of the children of a bus."""
    if by := node.disabled_by():
        yield f"{node} is disabled by the status of {by}"
    for above in node.lineage()[1:-1]:
        if above.outside:
            if re.match(r"i2c|spi", above.name) and node.is_a(*DEVICES):
                yield f"{node} gets no platform device under {above}"
            break
        if "compatible" not in above and node.is_a(*DEVICES):
            yield (f"{node} gets no device, as {above} has no compatible = "
                   '"simple-bus"')


def check_provider(user: Node, name: str, node: Node, kind: str,
                   drivers: tuple[str, ...]) -> Iterator[str]:
    if node.outside or node.is_a(*drivers):
        return
    compatible = "".join(node.strings("compatible")[:1])
    where = f"{user}: {name} leads to {node}, which"
    if node.is_a(*DEVICES) or "gpio-controller" in node:
        yield f"{where} is no {kind}"
    elif not compatible and is_on_a_bus(node):
        yield f"{where} has no compatible, so no driver binds to it"
    elif near := difflib.get_close_matches(compatible, drivers, 1, 0.85):
        yield (f'{where} has the compatible "{compatible}" that no driver '
               f'knows: is "{near[0]}" meant?')


def check_regulator(node: Node) -> Iterator[str]:
    if "regulator-name" not in node:
        yield f"{node}: regulator-name is missing, and its driver needs it"
    ends = [node.cell(f"regulator-{end}-microvolt") for end in ("min", "max")]
    if node.is_a("regulator-fixed") and ends[0] != ends[1]:
        yield (f"{node}: regulator-min-microvolt is {ends[0]} and regulator-"
               f"max-microvolt is {ends[1]}, but a fixed regulator has one "
               "voltage")


def check_core(board: Board, node: Node) -> Iterator[str]:
    above = [each for each in node.lineage()
             if "interrupt-parent" in each or each.outside
             or (each is not node and "interrupt-controller" in each)]
    whole = not any(each.outside for each in board.root.walk())
    if "interrupts" in node and whole and not above:
        yield f"{node}: interrupts has no interrupt-parent"
    for name, marker in (("interrupt-parent", "interrupt-controller"),
                         ("interrupts-extended", "interrupt-controller"),
                         ("clocks", "#clock-cells")):
        if name in node and not (provider := board.follow(node, name)).outside:
            if marker not in provider:
                yield f"{node}: {name} leads to {provider}, with no {marker}"
            yield from check_device(provider)


def uses(board: Board, ours: list[Node]) -> Iterator[tuple[Node, str, Gpio]]:
    """Every GPIO that an enabled node of the tree claims"""
    for node in board.root.walk():
        if node.disabled_by() or node.outside:
            continue
        if "gpio-hog" in node and node.parent:
            values = node.cells("gpios")
            count = node.parent.cell("#gpio-cells", 2) or 2
            for at in range(0, len(values), count):
                yield node, "gpios", Gpio(node.parent,
                                          tuple(values[at:at + count]))
            continue
        for name in gpio_names(node):
            # What is wrong with another device's GPIOs is no fault of ours.
            with contextlib.suppress(*[Mistake] * (node not in ours)):
                for gpio in board.gpios(node, name):
                    yield node, name, gpio


def line_count(chip: Node) -> int:
    ranges = chip.cells("gpio-ranges")
    return chip.cell("ngpios") or max(
        [at + count for at, count in zip(ranges[1::4], ranges[3::4])
         if chip.cell("#gpio-cells") < 3] or [MAX_LINES])


def check_gpios(board: Board, ours: list[Node]) -> Iterator[str]:
    """Only the enables of regulators may share a GPIO."""
    first: dict[str, tuple[Node, str]] = {}
    for node, name, gpio in uses(board, ours):
        chip = gpio.controller
        if node in ours:
            if by := chip.disabled_by():
                yield f"{node}: {name}: {chip} is disabled by {by}'s status"
            if gpio.line >= (count := min(line_count(chip), MAX_LINES)):
                yield f"{node}: {name}: there is no {gpio}, which has {count}"
            reserved = chip.cells("gpio-reserved-ranges")
            if any(0 <= gpio.line - start < count
                   for start, count in zip(reserved[::2], reserved[1::2])):
                yield f"{node}: {name}: {gpio} is in gpio-reserved-ranges"
        if str(gpio) not in first:
            first[str(gpio)] = node, name
            continue
        both = first[str(gpio)], (node, name)
        if any(user in ours for user, _ in both) and not all(
                user.is_a(*REGULATORS) and switch_name(user) == its
                for user, its in both):
            yield f"{gpio} is used twice: by " + " and by ".join(
                f"{its} of {user}" for user, its in both)


def find(display: Display) -> Iterator[str]:
    board = display.board
    if not display.controller:
        for peer in board.peers(display.glass):
            if not peer.outside:
                yield (f"{display.glass}: port leads to {peer}, whose "
                       "compatible is neither " + " nor ".join(
                           f'"{name}"' for name in BUSES.values()))
        return

    ours = parts(display)
    for node in ours:
        yield from check_device(node)
        if node.is_a(*REGULATORS):
            board.chain(node)
            yield from check_regulator(node)
        for name in supply_names(node):
            yield from check_provider(node, name, board.follow(node, name),
                                      "regulator", REGULATORS)
        if "backlight" in node:
            yield from check_provider(node, "backlight",
                                      board.follow(node, "backlight"),
                                      "backlight", BACKLIGHTS)
    if display.bus == "fpga":
        yield from check_core(board, display.controller)
    if display.bus == "dpi":
        yield from check_core(board, display.controller)
        yield from dpi.mistakes(board, display.controller)
    yield from check_gpios(board, ours)
