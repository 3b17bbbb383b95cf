# SPDX-License-Identifier: GPL-2.0-only
# mypy: disable-error-code="import"
"""Device trees: from source as people save it, and to and from a blob."""

import codecs
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import libfdt

from .host import TOP, Refusal, tool

UNRESOLVED = re.compile(r"non-existent node or label|Label or path .* not f")


def cells(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


def string(text: str) -> bytes:
    return text.encode() + b"\0"


@dataclass(eq=False)
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def strings(self, name: str) -> list[str]:
        value = self.properties.get(name, b"")
        return value.decode(errors="replace").split("\0")[:-1]

    def by_phandle(self) -> "dict[int, Node]":
        return {phandle: node for node in self.walk()
                for phandle in node.cells("phandle")}

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


def read_source(path: Path) -> bytes:
    """Return the file without a byte-order mark, with Unix line ends."""
    try:
        data = path.read_bytes()
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            data = data.decode("utf-32").encode()
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = data.decode("utf-16").encode()
    except OSError as error:
        raise Refusal(f"cannot read board {path}: {error.strerror}") from None
    except UnicodeError as error:
        raise Refusal(f"cannot read board {path}: {error}") from None
    if b"\0" in data:
        raise Refusal(f"board {path} is not device-tree source in UTF-8")
    return re.sub(rb"\r\n?", b"\n", data.removeprefix(codecs.BOM_UTF8))


def compile_source(path: Path, source: bytes, kernel_include: Path) -> Node:
    """Compile a whole tree, or an overlay whose labels lie elsewhere."""
    name = re.sub(r'["\\\n]', "_", str(path)).encode(errors="replace")
    dtc = ["dtc", "-q", "-I", "dts", "-O", "dtb", "-i", ".", "-"]
    try:
        text = tool(["cpp", "-nostdinc", "-undef", "-D__DTS__",
                     "-x", "assembler-with-cpp", f"-I{TOP}/dts",
                     f"-I{TOP}/include", f"-I{kernel_include}", "-"],
                    b'#line 1 "%s"\n%s' % (name, source), path.parent)
        try:
            return from_blob(tool(dtc, text, path.parent))
        except Refusal as refusal:
            if b"/plugin/" in text or not UNRESOLVED.search(str(refusal)):
                raise
        text = re.sub(rb"/dts-v1/\s*;", rb"\g<0> /plugin/;", text)
        return from_blob(tool(dtc, text, path.parent))
    except Refusal as refusal:
        raise Refusal(f"board {path}: {refusal}") from None


def from_blob(blob: bytes) -> Node:
    fdt = libfdt.FdtRo(blob)
    quiet = libfdt.QUIET_NOTFOUND

    def read(offset: int) -> Node:
        node = Node(fdt.get_name(offset))
        at = fdt.first_property_offset(offset, quiet)
        while at >= 0:
            value = fdt.get_property_by_offset(at)
            node.properties[value.name] = bytes(value)
            at = fdt.next_property_offset(at, quiet)
        at = fdt.first_subnode(offset, quiet)
        while at >= 0:
            node.children.append(read(at))
            at = fdt.next_subnode(at, quiet)
        return node

    return read(0)


def to_blob(root: Node) -> bytes:
    def source(node: Node) -> str:
        properties = "".join(f"{name} = [{value.hex()}];\n"
                             for name, value in node.properties.items())
        children = "".join(source(child) for child in node.children)
        return f"{node.name or '/'} {{\n{properties}{children}}};\n"

    return tool(["dtc", "-q", "-I", "dts", "-O", "dtb", "-"],
                f"/dts-v1/;\n{source(root)}".encode())
