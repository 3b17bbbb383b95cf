# SPDX-License-Identifier: GPL-2.0-only
"""The checkout, its kernel and the host's tools. Needs no package."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
TOP = PACKAGE.parents[1]
DRIVER = ("rawtft", "rawtft-fpga", "rawtft-gpio")


class Refusal(Exception):
    """The run cannot go on; the text names the cause."""


@dataclass(frozen=True)
class Kernel:
    binary: Path
    modules: Path

    @property
    def include(self) -> Path:
        return self.binary.parent / "source/include"

    def module(self, name: str) -> Path:
        folder = self.modules
        if name in DRIVER:
            folder = Path(os.environ.get("RAWTFT_DRIVER") or folder)
        for path in folder.rglob(f"{name}.ko"):
            return path
        raise Refusal(f"{name}.ko is not under {folder}")


def complain(text: str) -> None:
    print(f"rawtft-sim: {text}", file=sys.stderr, flush=True)


def tool(command: list[str], data: bytes = b"",
         cwd: Path | None = None) -> bytes:
    """Return a filter's output, or refuse with its own complaint."""
    try:
        done = subprocess.run(command, input=data, cwd=cwd,
                              capture_output=True)
    except OSError as error:
        raise Refusal(f"cannot run {command[0]}: {error.strerror}") from None
    if done.returncode:
        raise Refusal(f"{command[0]} failed:\n"
                      + done.stderr.decode(errors="replace").rstrip())
    return done.stdout


def build_kernel() -> Kernel:
    """Install what is missing, and bring UML and the modules up to date."""
    done = subprocess.run([TOP / "scripts/uml", "build"], text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    if done.returncode:
        raise Refusal("scripts/uml build failed")
    binary, modules = done.stdout.splitlines()[-2:]
    return Kernel(Path(binary), Path(modules))
