# SPDX-License-Identifier: GPL-2.0-only
"""Works out which channel is which signal, and in which sense.

Every way to share the pulses out gets a cost for what no controller would do,
and a smaller one for what few do. The cheapest wins, and the next tells how
sure that is.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import nsmallest
from itertools import product

from .capture import Refusal
from .lines import Lines
from .request import Names, Request
from .shapes import Pulse, Shapes, Toggle

MAX_START_CLOCKS = 16
MAX_CANDIDATES = 12
LEAST_ROW_SECONDS = 4e-6
IMPOSSIBLE = 8
# A rival is named if it costs no more than this over the winner.
CLOSE = 1.4
LIKELY = 4

Roles = dict[str, Pulse]


@dataclass(frozen=True)
class Scale:
    """What the pulses are measured against, in seconds."""

    line: float
    word: float
    data: float
    slack: float

    def after(self, place: float, origin: float) -> float:
        return (place - origin) % self.line

    def nearest(self, place: float, origin: float) -> float:
        return self.after(place + self.line / 2, origin) - self.line / 2


@dataclass(frozen=True)
class Verdict:
    roles: Roles
    sureness: dict[str, str]
    doubts: list[str]


def stv_span(stv: Pulse, cpv: Pulse, scale: Scale) -> tuple[float, float]:
    """From the first edge of CPV that comes after STV has begun."""
    lead = scale.after(cpv.start, stv.start + scale.word / 2) + scale.word / 2
    if stv.width < lead - scale.slack and lead > scale.line - scale.slack:
        lead -= scale.line
    return -lead, stv.width - lead


def goe_span(goe: Pulse, cpv: Pulse, scale: Scale) -> tuple[float, float]:
    middle = scale.nearest(goe.start + goe.width / 2, cpv.start)
    return middle - goe.width / 2, middle + goe.width / 2


def gate_cost(cpv: Pulse, goe: Pulse, stv: Pulse, scale: Scale) -> float:
    goe_from, goe_to = goe_span(goe, cpv, scale)
    stv_from, stv_to = stv_span(stv, cpv, scale)
    miss = max(goe_from + scale.word / 2, -goe_to - scale.word / 2)
    margin = min(-stv_from, stv_to, scale.line + stv_from)
    return sum([
        2 * (cpv.width > 0.55 * scale.line),
        0.5 * (not cpv.level) + 0.25 * (not goe.level),
        3 * (goe.width > scale.line / 2) + 3 * goe.width / scale.line,
        IMPOSSIBLE * (scale.line - goe.width < min(LEAST_ROW_SECONDS,
                                                   scale.line / 4)),
        # A data line or a data enable, upside down
        2 * (abs(scale.line - goe.width - scale.data) < 2 * scale.slack),
        0 if miss < 0 else 1 if miss < scale.slack
        else 4 + 10 * miss / scale.line,
        6 if margin < -scale.slack else 3 if margin < scale.slack / 2 else 0,
        2 * (stv_to > scale.line + scale.slack),
    ])


def source_cost(roles: Roles, scale: Scale) -> float:
    cpv, goe, load, sth = (roles[name]
                           for name in ("CPV", "GOE", "LOAD", "STH"))
    goe_from, goe_to = goe_span(goe, cpv, scale)
    load_from = goe_from - scale.slack + scale.after(
        load.start, goe.start - scale.slack)
    data_from = load_from + scale.after(sth.start, load.start) + sth.width
    data_to = data_from + scale.data - scale.line
    return sum([
        IMPOSSIBLE * (load_from + load.width - data_from > scale.slack),
        IMPOSSIBLE * (data_to - load_from > 2 * scale.slack),
        IMPOSSIBLE * (sth.width > MAX_START_CLOCKS * scale.word + scale.slack),
        4 * (data_to - goe_to > scale.slack),
        3 * (load_from + load.width > goe_from + scale.line),
        1.5 * (load.width > cpv.width) + 1.5 * (sth.width > load.width
                                                + scale.slack),
        0.5 * (load_from < 0) + load.width / scale.line,
    ])


def missing(names: Names, signals: tuple[str, ...], does: str) -> Refusal:
    if named := names.carrying(*signals):
        return Refusal(f"channel {named[0]} should be {' or '.join(signals)}, "
                       f"but it does not {does}")
    return Refusal(f"lacks {' or '.join(signals)}, or is not of a display: "
                   f"there is no channel left to {does}")


def candidates(signal: str, shapes: Shapes, names: Names, request: Request,
               line: float) -> list[Pulse]:
    per_frame = signal == "STV"
    pulses = [pulse for pulse
              in (shapes.frame_pulses if per_frame else shapes.line_pulses)
              if names.allows(pulse.channel, signal)]
    if per_frame and not pulses and shapes.lone:
        raise Refusal("is too short: it must hold two pulses of STV, which "
                      "are a frame apart")
    if not pulses:
        raise missing(names, (signal,), "pulse twice, a frame apart; the "
                      "capture may be shorter than a frame" if per_frame else
                      "pulse once in each line; a pulse that is shorter than "
                      "a sample may be missed")
    pulses = sorted(pulses, key=lambda pulse: pulse.width)[:MAX_CANDIDATES]
    level = request.levels.get(signal)
    # Only these two may be active for most of a line.
    if signal in ("CPV", "GOE"):
        pulses += [pulse.inverse(line) for pulse in pulses]
    if not (pulses := [each for each in pulses
                       if level in (None, each.level)]):
        raise Refusal(f"has no {signal} that is active "
                      f"{'high' if level else 'low'}, as an option says")
    return pulses


def every_way(choices: dict[str, list[Pulse]],
              scale: Scale) -> Iterator[tuple[float, Roles]]:
    gates = ((gate_cost(cpv, goe, stv, scale), cpv, goe, stv)
             for cpv, goe, stv
             in product(choices["CPV"], choices["GOE"], choices["STV"][:4])
             if cpv.channel is not goe.channel)
    for cost, cpv, goe, stv in nsmallest(200, gates, key=lambda way: way[0]):
        for load, sth in product(choices["LOAD"], choices["STH"]):
            if len({each.channel for each in (cpv, goe, load, sth)}) == 4:
                roles = dict(GOE=goe, CPV=cpv, STV=stv, LOAD=load, STH=sth)
                yield cost + source_cost(roles, scale), roles


def sense_option(signal: str, level: bool) -> str:
    return f"--active-{'high' if level else 'low'} {signal}"


def pin_option(signal: str, channel: str) -> str:
    pin = f"{signal}={channel}"
    return f"--pin '{pin}'" if " " in pin or "[" in pin else f"--pin {pin}"


def choices_for(shapes: Shapes, names: Names, request: Request,
                lines: Lines) -> dict[str, list[Pulse]]:
    choices = {signal: candidates(signal, shapes, names, request, lines.period)
               for signal in ("STV", "CPV", "GOE", "LOAD", "STH")}
    found = {pulse.channel.name for signal, pulses in choices.items()
             for pulse in pulses if signal != "STV"}
    if len(found) < 4:
        raise Refusal(
            "needs CPV, GOE, LOAD and STH, but only "
            f"{', '.join(sorted(found))} pulse once in each line; a pulse "
            "that is shorter than a sample may be missed, so sample faster")
    return choices


def assign(choices: dict[str, list[Pulse]], names: Names,
           scale: Scale) -> Verdict:
    ways = sorted(every_way(choices, scale), key=lambda way: way[0])
    all_named = all(names.carrying(signal) for signal in choices)
    if not ways or (ways[0][0] >= IMPOSSIBLE and not all_named):
        raise Refusal("is not of a display of this --size: in no order do "
                      "its pulses make a line; --pin names them")
    best_cost, best = ways[0]
    sureness, doubts = {}, []
    for signal, pulse in best.items():
        name = pulse.channel.name
        rivals = [(cost - best_cost, roles[signal]) for cost, roles in ways
                  if cost < best_cost + LIKELY]
        others = sorted({rival.channel.name for margin, rival in rivals
                         if margin <= CLOSE} - {name})
        sureness[signal] = (
            "ambiguous" if others else "named" if names.of(pulse.channel) else
            "likely" if any(rival.channel is not pulse.channel
                            for _, rival in rivals) else "sure")
        if others:
            doubts.append(
                f"{signal} is taken to be {name}, but may be "
                f"{' or '.join(others)}. Settle it with "
                + " or ".join(pin_option(signal, each)
                              for each in (name, *others)) + ".")
        if any(margin <= CLOSE and rival.channel is pulse.channel
               and rival.level != pulse.level for margin, rival in rivals):
            doubts.append(f"Either sense of {signal} fits. Settle it with "
                          f"{sense_option(signal, pulse.level)} or "
                          f"{sense_option(signal, not pulse.level)}.")
    return Verdict(best, sureness, doubts)


def polarity_candidates(shapes: Shapes, names: Names) -> list[Toggle]:
    """The likeliest first."""
    toggles = [each for each in shapes.toggles
               if names.allows(each.channel, "POL", "VCOM")]
    # A VCOM that was captured may well be steady.
    if not toggles and not names.carrying("POL"):
        toggles = [each for each in shapes.toggles
                   if names.of(each.channel) is None]
    if not toggles:
        raise missing(names, ("POL", "VCOM"), "alternate from line to line")
    return sorted(toggles, key=lambda each: (not each.each_line,
                                             -len(each.channel.edges) // 8))
