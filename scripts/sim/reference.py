# SPDX-License-Identifier: GPL-2.0-only
"""What a file leaves open is taken from a reference board with its chip."""

from functools import cache

from .board import GENERIC, Board, Display
from .host import reference_boards

MOST_BITS = 8


@cache
def reference(display: Display) -> Display | None:
    parts = [name.partition(",")[2]
             for name in display.glass.strings("compatible")]
    # An unnamed chip with one ladder runs from half the usual voltage.
    if display.glass.is_a(GENERIC[0]) and "rawtft,vcom-drive" in display.glass:
        parts = ["ks0658"]
    # The likeliest first, as each takes a moment to compile
    for path in sorted(reference_boards().values(), key=lambda path:
                       path.stem.partition("-")[0] not in parts):
        other = Board(path, path.read_bytes(),
                      display.board.kernel).displays()[0]
        if (path.stem.partition("-")[0] in parts
                or display.glass.is_a(*other.glass.strings("compatible"))):
            return other
    return None


def typical_uv(display: Display, supply: str) -> int:
    """Return 0 for a supply whose voltage the driver does not ask."""
    other = reference(display)
    if not other or not (node := other.board.target(other.glass, supply)):
        return 0
    return other.board.voltage(node)


def lane_bits(display: Display) -> int:
    if bits := display.glass.cell("rawtft,bits-per-dot"):
        return min(bits, MOST_BITS)
    other = reference(display)
    if not other or not other.controller:
        return MOST_BITS
    return len(other.board.gpios(other.controller, "d0-gpios")) or MOST_BITS
