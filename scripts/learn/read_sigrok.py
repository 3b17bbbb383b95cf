# SPDX-License-Identifier: GPL-2.0-only
"""Reads sigrok's session files, and has sigrok-cli make one of the rest."""

import configparser
import re
import shutil
import subprocess
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from .capture import Capture, Refusal, Track, check_channel_count, finish
from .units import hertz

Progress = Callable[[float], None]

BLOCK_SAMPLES = 1 << 20
MAX_METADATA = 1 << 16


def read_session(path: Path, progress: Progress) -> Capture:
    """Not through sigrok-cli, whose raw output mixes analog channels in."""
    try:
        with zipfile.ZipFile(path) as archive:
            return read_archive(archive, progress)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, KeyError,
            ValueError, RuntimeError, configparser.Error):
        raise Refusal("is a damaged sigrok file, or one cut short") from None


def read_archive(archive: zipfile.ZipFile, progress: Progress) -> Capture:
    if "metadata" not in archive.namelist():
        raise Refusal("is an archive, but no sigrok file; from Saleae's "
                      "Logic, export the raw data as CSV")
    metadata = configparser.ConfigParser(interpolation=None, strict=False)
    with archive.open("metadata") as file:
        metadata.read_string(file.read(MAX_METADATA).decode(errors="replace"))
    device = metadata["device 1"]
    if "samplerate" not in device:
        raise Refusal("does not tell its sample rate")
    sample = 1 / hertz(device["samplerate"])
    unit = int(device.get("unitsize", "1"))
    tracks = {int(key[5:]) - 1: Track(name) for key, name in device.items()
              if re.fullmatch(r"probe\d+", key)}
    check_channel_count(len(tracks))
    if not 0 <= min(tracks) <= max(tracks) < 8 * unit <= 512:
        raise ValueError("a probe lies outside the samples")

    pattern = re.escape(device["capturefile"]) + r"(?:-(\d+))?"
    parts = sorted((int(match[1] or 0), name) for name in archive.namelist()
                   if (match := re.fullmatch(pattern, name)))
    total = sum(archive.getinfo(name).file_size for _, name in parts) / unit
    done = 0
    for _, name in parts:
        with archive.open(name) as file:
            while block := file.read(BLOCK_SAMPLES * unit):
                samples = np.frombuffer(block, np.uint8).reshape(-1, unit)
                for bit, track in tracks.items():
                    levels = samples[:, bit // 8] & (1 << bit % 8)
                    track.add_edges((track.changes(levels) + done) * sample)
                done += len(samples)
                progress(done / total)
    return finish(list(tracks.values()), sample, done * sample)


def read_foreign(path: Path, progress: Progress) -> Capture:
    unknown = "is no sigrok, VCD or CSV capture"
    if not shutil.which("sigrok-cli"):
        raise Refusal(f"{unknown}; other formats need sigrok-cli")
    with tempfile.TemporaryDirectory() as folder:
        session = Path(folder, "capture.sr")
        done = subprocess.run(
            ["sigrok-cli", "-i", path.absolute(), "-o", session],
            stdin=subprocess.DEVNULL, capture_output=True)
        if done.returncode or not session.exists():
            raise Refusal(f"{unknown}, and sigrok-cli cannot read it")
        return read_session(session, progress)
