# SPDX-License-Identifier: GPL-2.0-only
"""Runs rawtft-learn, and reads what it prints."""

import contextlib
import io
import re
import warnings
from collections import namedtuple

from learn.command import main

Learned = namedtuple("Learned", "status sketch said")


def learn(*arguments, status=0):
    """In this process, as starting Python takes longer than most captures."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), \
            warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            got = main([str(each) for each in arguments])
        except SystemExit as stop:
            got = stop.code
    assert got == status or status is None and got in (0, 2), err.getvalue()
    if got:
        assert not out.getvalue() and err.getvalue().count("\n") == 1
    return Learned(got, out.getvalue(), " ".join(err.getvalue().split()))


def node(sketch):
    """Return the glass's properties, and its line and frame as totals."""
    glass = re.sub(r"/\*.*?\*/", "", sketch[sketch.index("glass: panel"):])
    values = {}
    for name, text in re.findall(r"(?:rawtft,)?([\w-]+)(?: = (.*))?;", glass):
        cells = tuple(map(int, re.findall(r"-?\d+", text)))
        values[name] = (re.findall(r'"(.*?)"', text) or not text
                        or (cells[0] if len(cells) == 1 else cells))
    for axis in "hv":
        values[f"{axis}total"] = sum(values[axis + part] for part in (
            "active", "front-porch", "sync-len", "back-porch"))
    return values
