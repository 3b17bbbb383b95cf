# SPDX-License-Identifier: GPL-2.0-only
"""Finds the clock, the edges of it that take data, and the size of a word."""

from dataclasses import dataclass

import numpy as np

from .capture import Channel, Floats, Refusal
from .lines import Lines
from .request import Request
from .shapes import Pulse
from .units import rate_text

MAX_LINE_CLOCKS = 16384
FOLD_BINS = 1 << 17
# The share of a channel's edges that must keep step with the lines
LEAST_COHERENCE = 0.2
# With fewer samples to a period, a faster clock could look the same.
TRUSTED_SAMPLES = 3.9


@dataclass(frozen=True)
class Clock:
    per_line: int
    channel: Channel | None = None  # if the capture shows it
    rise: float = 0                 # the place of a rising edge


@dataclass(frozen=True)
class Bus:
    lanes: int
    double_edge: bool

    @property
    def words_per_clock(self) -> int:
        return 2 if self.double_edge else 1

    def words(self, pixels: int) -> int:
        return -(-3 * pixels // self.lanes)


def as_clock(channel: Channel, lines: Lines, sample: float) -> Clock | None:
    """The strongest harmonic of the line rate, near the rate of the edges.

    Counting edges would be misled by every glitch and every pause.
    """
    rises, falls = (lines.within(channel.edges_to(level))
                    for level in (True, False))
    if min(len(rises), len(falls)) < 64:
        return None
    gaps = rises[8:] - rises[:-8]
    rough = 8 * lines.period / max(float(np.median(gaps)), 16 * sample)
    low, high = int(0.8 * rough), min(
        int(1.7 * rough), MAX_LINE_CLOCKS, int(0.505 * lines.period / sample))
    if not 8 <= low <= high:
        return None

    def folded(times: Floats) -> Floats:
        bins = np.rint(lines.fold(times)[1] / lines.period * FOLD_BINS)
        return np.bincount(bins.astype(int) % FOLD_BINS,
                           minlength=FOLD_BINS).astype(float)

    spectrum = np.fft.rfft(folded(rises) - folded(falls))
    count = low + int(np.argmax(np.abs(spectrum[low:high + 1])))
    if abs(spectrum[count]) < LEAST_COHERENCE * (len(rises) + len(falls)):
        return None
    turns = -np.angle(spectrum[count]) / (2 * np.pi)
    return Clock(count, channel, float(turns) * lines.period / count)


def odd_half_periods(pulse: Pulse, period: float, sample: float) -> bool:
    halves = 2 * pulse.width / period
    return (sample < 0.51 * period and round(halves) % 2 == 1
            and abs(halves - round(halves)) < 0.25
            and (sample < 0.26 * period or round(halves) == 1))


def choose_bus(request: Request, per_line: int, lanes: int | None,
               both_edges: bool) -> Bus | None:
    """The narrowest and slowest one on which a row fits in a line."""
    edges = ([request.edge == "both"] if request.edge
             else [True] if both_edges else [False, True])
    return next((bus for double_edge in edges
                 for bus in (Bus(3, double_edge), Bus(6, double_edge))
                 if lanes in (None, bus.lanes) and bus.words(request.width)
                 < per_line * bus.words_per_clock), None)


def is_alias(clock: Clock, lines: Lines, sample: float, narrowest: Pulse,
             request: Request, lanes: int | None) -> bool:
    """A clock that is too fast for the analyser looks like a slower one.

    Then a row does not fit in a line, or STH is shorter than a word.
    """
    period = lines.period / clock.per_line
    coarse = period < TRUSTED_SAMPLES * sample
    sth_periods = narrowest.width / period
    bus = choose_bus(request, clock.per_line, lanes, False)
    if sth_periods < 0.36:
        return True
    if not bus:
        return coarse
    # Half a period is a word if both edges take data.
    if sth_periods > 0.6 or request.edge == "both":
        return False
    if coarse and not bus.double_edge:
        return True
    return not lanes and abs(sth_periods - 0.5) > 0.07


def find_clock(seen: Clock | None, lines: Lines, sample: float,
               request: Request, doubts: list[str]) -> Clock:
    """Weigh the clock that the capture shows against --clock-hz."""
    if not request.clock_hz:
        if seen:
            return seen
        raise Refusal(
            "shows no steady clock that suits --size; samples at "
            f"{rate_text(1 / sample)} cannot show one over "
            f"{rate_text(0.5 / sample)}. Measure it, and give --clock-hz")
    per_line = round(request.clock_hz * lines.period)
    if seen and abs(seen.per_line - per_line) <= 0.02 * per_line:
        return seen
    if not 8 <= per_line <= MAX_LINE_CLOCKS:
        raise Refusal(f"has lines of {per_line} clocks at --clock-hz "
                      f"{rate_text(request.clock_hz)}, not 8 to "
                      f"{MAX_LINE_CLOCKS}")
    if seen and seen.channel and request.clock_hz < 0.5 / sample:
        doubts.append(f"{seen.channel.name} runs at "
                      f"{rate_text(seen.per_line / lines.period)}, but "
                      "--clock-hz says otherwise, and is obeyed.")
    return Clock(per_line)


def phase_of(places: Floats, clock: Clock, lines: Lines) -> complex:
    """Where changes lie in the clock's period: 1 as it rises, -1 as it falls.

    The more they scatter, the nearer it is to 0.
    """
    turns = (places - clock.rise) * clock.per_line / lines.period
    return complex(np.exp(2j * np.pi * turns).mean())
