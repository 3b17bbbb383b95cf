# SPDX-License-Identifier: GPL-2.0-only
"""The command line of rawtft-learn."""

import argparse
import re
import sys
from pathlib import Path
from typing import NoReturn

from .capture import Refusal
from .read import read_capture
from .request import SENSED, SIGNALS, USUAL_NAMES, Request
from .sketch import sketch
from .study import study
from .summary import summary
from .units import hertz

MAX_PIXELS = 4096
UNUSABLE = 2
INTERRUPTED = 130


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(UNUSABLE, f"{self.prog}: {message}\n")


def size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,4})[xX](\d{1,4})", text)
    if not match or not all(0 < int(each) <= MAX_PIXELS
                            for each in match.groups()):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not WxH, such as 800x480, of 1 to {MAX_PIXELS}")
    return int(match[1]), int(match[2])


def signal(text: str) -> str:
    return SIGNALS.get(text.upper(), text)


def pin(text: str) -> tuple[str, str]:
    name, _, channel = text.partition("=")
    if signal(name) not in USUAL_NAMES or not channel:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not SIGNAL=CHANNEL with one of "
            + " ".join(USUAL_NAMES))
    return signal(name), channel


def parse(arguments: list[str] | None) -> Request:
    parser = Parser(
        prog="rawtft-learn", allow_abbrev=False,
        description="Print a sketch of the glass, for rawtft-sim --board, "
        "from a logic analyser's capture of its old controller.")
    add = parser.add_argument
    add("capture", type=Path, metavar="CAPTURE",
        help="a sigrok (.sr), VCD or CSV file of at least two frames")
    add("--size", type=size, required=True, metavar="WxH",
        help="the glass's pixels")
    add("--lanes", type=int, choices=(3, 6),
        help="dots in a word (default: the fewest that fit)")
    add("--bits", type=int, choices=(5, 6, 8),
        help="data lines in a lane (default: 6)")
    add("--pin", type=pin, action="append", default=[],
        metavar="SIGNAL=CHANNEL",
        help="which channel carries one of " + " ".join(USUAL_NAMES))
    add("--clock-hz", type=hertz, metavar="RATE",
        help="the clock's rate, such as 32M, if the analyser cannot see it")
    add("--edge", choices=("rising", "falling", "both"),
        help="the clock edge that takes data")
    for level in "high", "low":
        add(f"--active-{level}", type=signal, choices=SENSED, action="append",
            default=[], metavar="SIGNAL",
            help=f"the signal acts while {level}; GOE then turns the rows off")
    given = parser.parse_args(arguments)
    if both := set(given.active_high) & set(given.active_low):
        parser.error(f"{min(both)} cannot be both active high and active low")
    return Request(given.capture, given.size[0], given.size[1], given.lanes,
                   given.bits, given.pin, given.clock_hz, given.edge,
                   dict.fromkeys(given.active_high, True)
                   | dict.fromkeys(given.active_low, False))


def show_status(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text}\033[K", end="", file=sys.stderr, flush=True)


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in text)


def main(arguments: list[str] | None = None) -> int:
    request = parse(arguments)
    try:
        try:
            capture = read_capture(
                request.path, lambda done: show_status(f"reading: {done:.0%}"))
        finally:
            show_status("")
        found = study(capture, request)
    except Refusal as refusal:
        print(printable(f"rawtft-learn: {request.path}: {refusal}"),
              file=sys.stderr)
        return UNUSABLE
    except KeyboardInterrupt:
        return INTERRUPTED
    print(sketch(found), end="", flush=True)
    print(*map(printable, summary(found).split("\n")), sep="\n",
          file=sys.stderr)
    return 0
