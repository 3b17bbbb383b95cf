# SPDX-License-Identifier: GPL-2.0-only
"""What only a whole frame shows: its first row, and its polarities."""

from dataclasses import dataclass

import numpy as np

from .capture import Channel, Floats, Ints
from .lines import Lines

MAX_LEAD_OUTPUTS = 32
MAX_INVERSION_LINES = 64


@dataclass(frozen=True)
class Frames:
    lines: Lines
    origin: float  # the place at which CPV begins
    firsts: Ints   # the lines in which STV spans that

    @property
    def length(self) -> int:
        return int(np.sort(np.diff(self.firsts))[(len(self.firsts) - 1) // 2])

    def lines_with(self, times: Floats, after_cpv: float) -> Ints:
        """Return the lines, counted from STV's, with an edge at a place."""
        numbers, _ = self.lines.near(times, self.origin + after_cpv)
        frame = np.maximum(np.searchsorted(self.firsts, numbers, "right"), 1)
        after_stv: Ints = (numbers - self.firsts[frame - 1]) % self.length
        return np.unique(after_stv)


def first_row_line(frames: Frames, height: int, evidence: list[Ints],
                   doubts: list[str]) -> int:
    """Each piece of evidence is lines that must be rows, the best first."""
    length = frames.length
    for rows in evidence:
        # Lines before STV's are tried too, to tell of them.
        fitting = [line for line in sorted(range(-length // 2, length // 2),
                                           key=lambda at: (at < 0, abs(at)))
                   if len(rows) > height / 4 and length > height
                   and ((rows - line) % length < height).all()]
        # Where the analyser missed pulses, a gap may be no blanking.
        if not fitting or (fitting[0] and len(rows) < height):
            continue
        if 0 <= fitting[0] <= MAX_LEAD_OUTPUTS:
            return fitting[0]
        doubts.append(f"The first row comes {fitting[0]} lines after STV, "
                      f"outside the 0 to {MAX_LEAD_OUTPUTS} that rawtft can "
                      "play. It is taken to be in STV's line; check --size.")
        return 0
    doubts.append("Nothing shows which line is the first row, so it is taken "
                  "to be STV's. If the picture is some rows too high, set "
                  "rawtft,gate-lead-outputs.")
    return 0


def inversion(frames: Frames, channel: Channel, change: float, first_row: int,
              height: int, doubts: list[str]) -> tuple[str, str | None]:
    """Return the pattern in words, and the module parameter that makes it."""
    lines = frames.lines
    patterns = [channel.levels_at(lines.starts[first:first + height]
                                  + frames.origin + change + lines.period / 2)
                for first in frames.firsts + first_row
                if 0 <= first < len(lines.starts) - 2]
    if not patterns:
        return "unknown", None
    if len(patterns) > 1 and all(each[0] == patterns[0][0]
                                 for each in patterns):
        doubts.append("The polarity does not reverse with each frame. rawtft "
                      "reverses it all the same, as DC ruins glass.")
    levels = max(patterns, key=len)
    changes = np.flatnonzero(levels[1:] != levels[:-1]) + 1
    run = int(np.median(np.diff(changes))) if len(changes) > 1 else 0
    if run == 1:
        return "every line", None
    if not 0 < run <= MAX_INVERSION_LINES:
        return "every frame", "frame"
    if run == 2 and changes[0] == 1:
        return "every 2 lines, after a first of its own", "1+2"
    return f"every {run} lines", f"{run}-line"
