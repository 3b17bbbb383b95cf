# SPDX-License-Identifier: GPL-2.0-only
"""rawtft-learn's readers: each format, as people save it, and damaged."""

import os
import pty
import re
import subprocess
import tracemalloc
import zipfile

import analyser
import numpy as np
import pytest
from conftest import SCRIPTS
from hypothesis import given, settings, strategies as st
from learn import read
from learning import learn, node

SMALL = analyser.Controller(1e6, 60, 12, 10, (-4, 4), (0, 18), (-6, 28),
                            (8, 11), (14, 15), 2, 15, width=32)
SIZE = "--size", "32x10"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    samples = analyser.sample(*analyser.play(SMALL), 8e6)
    made = {name: write(folder / f"capture.{name}", samples) for name, write
            in dict(sr=analyser.write_sr, vcd=analyser.write_vcd,
                    csv=analyser.write_csv).items()}
    for name in "vcd", "csv":
        made[f"sigrok-{name}"] = folder / f"sigrok.{name}"
        subprocess.run(["sigrok-cli", "-i", made["sr"], "-O", name,
                        "-o", made[f"sigrok-{name}"]], check=True)
    return made


def assert_small(path, *options):
    got = node(learn(path, *SIZE, *options).sketch)
    assert got["clock-frequency"] == pytest.approx(SMALL.hz, rel=1e-4)
    assert [got[name] for name in (
        "goe-pulse", "cpv-pulse", "stv-pulse", "load-pulse", "sth-pulse",
        "polarity-change", "data-start")] == list(SMALL[4:11])
    assert (got["htotal"], got["vtotal"]) == (60, 12)


@pytest.mark.parametrize("block", [read.BLOCK_BYTES, 701])
@pytest.mark.parametrize("name", ["sr", "vcd", "csv", "sigrok-vcd",
                                  "sigrok-csv"])
def test_formats_whatever_their_blocks(files, monkeypatch, name, block):
    monkeypatch.setattr(read, "BLOCK_BYTES", block)
    assert_small(files[name])


def test_sigrok_cli_reads_other_formats(tmp_path):
    """ChronoVu's LA8: 8 Mi samples, a divider of 100 MHz, and a trigger."""
    frames = analyser.packed(analyser.sample(*analyser.play(SMALL, 2), 100e6))
    path = tmp_path / "capture.kdt"
    path.write_bytes(np.resize(frames.astype("u1"), 1 << 23).tobytes()
                     + bytes(5))
    assert_small(path)


TEXT_FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty lines": lambda text: text.replace("\n", "\n\n").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}
FORMS = [(name, form, change) for name in ("vcd", "csv")
         for form, change in TEXT_FORMS.items()] + [
    ("csv", "decimal comma", lambda text: text.replace(",", ";").replace(
        ".", ",").encode()),
    ("csv", "tabs", lambda text: text.replace(",", "\t").encode()),
    ("csv", "Logic 1", lambda text: text.replace(",", ", ").replace(
        "Time [s]", "Time[s]").encode()),
    ("csv", "quotes", lambda text: re.sub(r"[^,\n]+", r'"\g<0>"',
                                          text).encode()),
    ("csv", "more columns", lambda text: text.replace(
        "\n", ",,3.3,a\n").replace("3.3,a", "AVDD,Note", 1).encode()),
    ("csv", "title", lambda text: ("Gerät 1\n\n" + text).encode("cp1252")),
    ("csv", "before the trigger", lambda text: re.sub(
        r"0\.\d{9}", lambda time: f"{float(time[0]) - 1:.9f}", text).encode()),
    ("vcd", "comments", lambda text: text.replace(
        "\n#", "\n$comment b1 #2\n$end\n#").encode()),
    ("vcd", "vectors of a bit", lambda text: re.sub(
        r" ([01])([!-(])(?=\s)(?! [!-(] )", r" b\1\n\2", text).encode()),
]


@pytest.mark.parametrize("name, form, change", FORMS,
                         ids=[f"{each[0]}, {each[1]}" for each in FORMS])
def test_text_as_people_save_it(files, tmp_path, monkeypatch, name, form,
                                change):
    monkeypatch.setattr(read, "BLOCK_BYTES", 4001)
    path = tmp_path / "saved"
    path.write_bytes(change(files[name].read_text()))
    assert path.read_bytes() != files[name].read_bytes()
    assert_small(path)


def test_a_vector_of_channels(tmp_path):
    samples = analyser.sample(*analyser.play(SMALL), 8e6)
    path = tmp_path / "bus.vcd"
    path.write_text(
        "$timescale 1ns $end $var wire 8 b bus [7:0] $end "
        "$enddefinitions $end\n" + "".join(
            f"#{round(time * 1e9)} b{word:b} b\n"
            for time, word in analyser.changes(samples)))
    assert_small(path, "--pin", "CPV=bus[1]")


@pytest.mark.parametrize("name, change, said", [
    ("vcd", lambda data: b"", "is empty"),
    ("csv", lambda data: data[:data.index(b"\n")], "is empty"),
    ("vcd", lambda data: data[:data.index(b"#0")], "is empty"),
    ("sr", lambda data: data[:-30], "cut short"),
    ("vcd", lambda data: data[:100], "cut short"),
    ("vcd", lambda data: data[:data.rindex(b"#") + 3], "cut short"),
    ("csv", lambda data: data[:-5], "cut short: line "),
    ("vcd", lambda data: data.replace(b"100 ps", b""), "$timescale"),
    ("csv", lambda data: data + b"1" + b",3.3" * 8, "digital channels"),
    ("csv", lambda data: data.replace(b"Time [s]", b"Sample"), "named Time"),
    ("csv", lambda data: b"Dear reader\n", "is no sigrok, VCD or CSV"),
])
def test_unusable_files(files, tmp_path, name, change, said):
    path = tmp_path / "file"
    path.write_bytes(change(files[name].read_bytes()))
    assert said in learn(path, *SIZE, status=2).said


def test_no_file(tmp_path):
    assert "No such file" in learn(tmp_path / "gone", *SIZE, status=2).said
    assert "not a regular file" in learn(tmp_path, *SIZE, status=2).said


# Where, as a share of the file, how many bytes go, and what comes instead
SPLICES = st.lists(st.tuples(
    st.floats(0, 1).map(lambda share: share ** 4),
    st.sampled_from([0, 1, 2, 9, 500, 5000, 10 ** 6]),
    st.binary(max_size=4) | st.sampled_from([
        b"9" * 30, b"nan", b"1e999", b"-", b"\n", b" b", b'"', b"0", b"1",
        b"$comment ", b" $end ", b"#", b","])), min_size=1, max_size=3)


def spliced(data, splices):
    for share, count, new in splices:
        at = int(share * len(data))
        data = data[:at] + new + data[at + count:]
    return data


@pytest.mark.parametrize("name", ["sr", "vcd", "csv", "metadata"])
@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(splices=SPLICES)
def test_damage_gives_a_sketch_or_one_line(files, name, splices):
    path = files["sr"].with_name("damaged")
    if name == "metadata":
        with zipfile.ZipFile(files["sr"]) as good, \
                zipfile.ZipFile(path, "w") as bad:
            for each in good.namelist():
                bad.writestr(each, spliced(good.read(each), [
                    (1 - share, *rest) for share, *rest in splices
                    if each == name]))
    else:
        path.write_bytes(spliced(files[name].read_bytes(), splices))
    done = learn(path, *SIZE, status=None)
    assert done.status == 2 or node(done.sketch)["hactive"] == 32


def test_memory_does_not_grow_with_the_capture(tmp_path):
    def peak(blocks):
        path = tmp_path / "long.sr"
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("metadata", "[device 1]\ncapturefile=logic-1\n"
                             "samplerate=24 MHz\nprobe1=D0\nunitsize=1\n")
            for block in range(blocks):
                archive.writestr(f"logic-1-{block + 1}", np.tile(
                    np.uint8([0, 0, 1, 1]), 100_000).tobytes())
        tracemalloc.start()
        capture = read.read_capture(path, lambda done: None)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert capture.end == pytest.approx(blocks * 400_000 / 24e6)
        return most

    assert peak(40) < 1.1 * peak(4)


def test_progress_shows_only_on_a_terminal(files):
    command = [SCRIPTS / "rawtft-learn", files["sr"], *SIZE]
    piped = subprocess.run(command, capture_output=True, check=True)
    screen, terminal = pty.openpty()
    shown = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal)
    assert b"reading: 100%" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"reading" not in piped.stderr
    assert shown.stdout == piped.stdout != b""
