# SPDX-License-Identifier: GPL-2.0-only
"""Reads a table: a row for each change (Saleae) or each sample (sigrok)."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from .capture import (Capture, Floats, Refusal, Timeline, Track,
                      check_channel_count)
from .units import SECONDS, hertz

DELIMITERS = "\t;|,"
MAX_TITLE_LINES = 50
LEVEL = re.compile(r"[01]([.,]0{1,2})?")
TIME = re.compile(r"time(?:stamp)?\W*([munp]?s)?(?:ec\w*)?\W*", re.IGNORECASE)
SAMPLE_RATE = re.compile(r"samplerate: *([\d.]+ *[kmg]?hz)", re.IGNORECASE)
SIGROK_NAMES = re.compile(r"; Channels \(\d+/\d+\): (.*)")


@dataclass(frozen=True)
class Layout:
    delimiter: str
    names: list[str]
    first_row: int     # counted from 0
    levels: list[int]  # the columns of logic channels


def cells(line: str, delimiter: str) -> list[str]:
    rows = csv.reader([line[:1 << 14].replace("\0", "")], delimiter=delimiter,
                      skipinitialspace=True)
    return [" ".join(cell.split()) for row in rows for cell in row]


def find_layout(block: bytes) -> Layout | None:
    """The header names the time, or else is the last row before the levels."""
    lines = block[:1 << 16].splitlines()[:MAX_TITLE_LINES]
    for delimiter in DELIMITERS:
        header: list[str] = []
        timed = False
        for number, line in enumerate(lines):
            row = cells(line.decode(errors="replace"), delimiter)
            levels = [column for column, cell in enumerate(row[:len(header)])
                      if LEVEL.fullmatch(cell) and header[column] != "V DC"
                      and not TIME.fullmatch(header[column])]
            if len(levels) > (0 if timed else 1):
                return Layout(delimiter, header, number, levels)
            if any(row) and not timed:
                header = row
                timed = len(row) > 1 and any(map(TIME.fullmatch, row))
        if timed:
            raise Refusal("is empty: it has no column of 0 and 1")
    return None


def parse_rows(lines: list[str], delimiter: str, columns: list[int],
               before: int) -> Floats:
    def parse(rows: list[str]) -> Floats:
        return np.loadtxt(rows, delimiter=delimiter, comments=None,
                          usecols=columns, ndmin=2)

    blank = delimiter + " \t\x1a"
    rows = [line for line in lines if line.strip(blank)]
    try:
        return parse(rows) if rows else np.empty((0, len(columns)))
    except ValueError:
        pass
    for number, line in enumerate(lines, before + 1):
        try:
            if line.strip(blank):
                parse([line])
        except ValueError:
            break
    raise Refusal(f"is damaged or cut short: line {number} lacks one of its "
                  f"{len(columns)} numbers: {line[:40]!r}")


def read_rate(title: str) -> float:
    try:
        return hertz(match[1] if (match := SAMPLE_RATE.search(title)) else "")
    except ValueError:
        raise Refusal("has neither a column named Time nor a sample "
                      "rate") from None


def read_csv(first: bytes, blocks: Iterator[bytes], layout: Layout) -> Capture:
    head = first.splitlines(keepends=True)
    title = b"".join(head[:layout.first_row]).decode(errors="replace")
    names = layout.names
    # sigrok heads a column with its kind, and lists the names in a comment.
    if "logic" in names and (listed := SIGROK_NAMES.search(title)):
        real = iter(cells(listed[1].splitlines()[0], ","))
        names = [name if TIME.fullmatch(name) else next(real, name)
                 for name in names]
    time_column, unit = next(
        ((column, SECONDS[(match[1] or "s").lower()])
         for column, name in enumerate(names)
         if (match := TIME.fullmatch(name))), (None, 0))
    unit = unit or 1 / read_rate(title)
    tracks = [Track(names[column]) for column in layout.levels]
    columns = layout.levels + ([] if time_column is None else [time_column])
    check_channel_count(len(tracks))

    timeline = Timeline()
    lines_done, rows_done = layout.first_row, 0
    for block in chain([b"".join(head[layout.first_row:])], blocks):
        if layout.delimiter != ",":
            block = block.replace(b",", b".")
        lines = block.replace(b'"', b"").decode(errors="replace").splitlines()
        table = parse_rows(lines, layout.delimiter, columns, lines_done)
        times = unit * (np.arange(len(table), dtype=np.float64) + rows_done
                        if time_column is None else table[:, -1])
        timeline.advance(times)
        for column, track in enumerate(tracks):
            levels = table[:, column] == 1
            if not (levels | (table[:, column] == 0)).all():
                raise Refusal(f"column {track.name!r} holds other levels than "
                              "0 and 1; export the digital channels only")
            track.add(times, levels)
        lines_done += len(lines)
        rows_done += len(table)
    return timeline.capture(tracks)
