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
NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
TIME = re.compile(r"time(?:stamp)?\W*([munp]?s)?(?:ec\w*)?\W*", re.IGNORECASE)
SAMPLE_RATE = re.compile(r"samplerate: *([\d.]+ *[kmg]?hz)", re.IGNORECASE)
SIGROK_NAMES = re.compile(r"; Channels \(\d+/\d+\): (.*)")


@dataclass(frozen=True)
class Layout:
    delimiter: str
    names: list[str]
    first_row: int  # counted from 0


def cells(line: str, delimiter: str) -> list[str]:
    """Without the empty ones that a spreadsheet leaves at the end."""
    row = next(csv.reader([line[:1 << 14].replace("\0", "")],
                          delimiter=delimiter, skipinitialspace=True), [])
    row = [" ".join(cell.split()) for cell in row]
    while row and not row[-1]:
        row.pop()
    return row


def split_lines(block: bytes) -> list[str]:
    return [line.decode(errors="replace") for line in block.splitlines()]


def find_layout(block: bytes) -> Layout | None:
    """The header is the last row before the first one that ends in a level."""
    lines = split_lines(block[:1 << 16])[:MAX_TITLE_LINES]
    for delimiter in DELIMITERS:
        header: list[str] = []
        for number, line in enumerate(lines):
            row = cells(line, delimiter)
            if len(row) > 1 and all(map(NUMBER.fullmatch, row[1:])):
                if len(header) == len(row):
                    return Layout(delimiter, header, number)
                if header or not TIME.fullmatch(row[0]):
                    break
            if row:
                header = row
        else:
            if len(header) > 1 and TIME.fullmatch(header[0]):
                return Layout(delimiter, header, len(lines))
    return None


def parse_rows(lines: list[str], layout: Layout, before: int) -> Floats:
    def parse(rows: list[str]) -> Floats:
        return np.loadtxt(rows, delimiter=layout.delimiter, comments=None,
                          usecols=range(len(layout.names)), ndmin=2)

    blank = layout.delimiter + " \t\x1a"
    rows = [line for line in lines if line.strip(blank)]
    try:
        return parse(rows) if rows else np.empty((0, len(layout.names)))
    except ValueError:
        pass
    for number, line in enumerate(lines, before + 1):
        try:
            if line.strip(blank):
                parse([line])
        except ValueError:
            break
    raise Refusal(f"is damaged or cut short: line {number} is not "
                  f"{len(layout.names)} numbers: {line[:40]!r}")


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
    tracks = {column: Track(name) for column, name in enumerate(names)
              if column != time_column and name and layout.names[column]
              != "V DC"}
    check_channel_count(len(tracks))

    timeline = Timeline()
    lines_done, rows_done = layout.first_row, 0
    for block in chain([b"".join(head[layout.first_row:])], blocks):
        if layout.delimiter != ",":
            block = block.replace(b",", b".")
        lines = block.replace(b'"', b"").decode(errors="replace").splitlines()
        table = parse_rows(lines, layout, lines_done)
        times = unit * (np.arange(len(table), dtype=np.float64) + rows_done
                        if time_column is None else table[:, time_column])
        timeline.advance(times)
        for column, track in tracks.items():
            levels = table[:, column] == 1
            if not (levels | (table[:, column] == 0)).all():
                raise Refusal(f"column {track.name!r} holds other levels than "
                              "0 and 1; export the digital channels only")
            track.add(times, levels)
        lines_done += len(lines)
        rows_done += len(table)
    return timeline.capture(list(tracks.values()))
