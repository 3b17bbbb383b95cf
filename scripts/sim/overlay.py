# SPDX-License-Identifier: GPL-2.0-only
"""Applies an overlay to a tree of which nothing is known but its labels."""

from .devicetree import Node, cells

# Above any phandle that dtc gives, and any GPIO's number or flags
FIRST_OUTSIDE = 0x70000000
BOOKKEEPING = ("__symbols__", "__fixups__", "__local_fixups__",
               "__overrides__")


def find(root: Node, path: str) -> Node:
    """What the file lacks of the path is taken to lie outside it."""
    for name in filter(None, path.split("/")):
        root = root.child(name) or root.add(Node(name, outside=True))
    return root


def merge(target: Node, patch: Node) -> None:
    target.properties = {**patch.properties, **target.properties, **{
        name: value for name, value in patch.properties.items()
        if name != "phandle"}}
    target.labels += patch.labels
    for child in patch.children:
        if same := target.child(child.name):
            merge(same, child)
        else:
            target.add(child)


def resolve(root: Node, label: str, places: list[str], phandle: int) -> None:
    root.add(Node(label, {"phandle": cells(phandle)}, labels=[label],
                  outside=True))
    for place in places:
        path, name, offset = place.rsplit(":", 2)
        node, at = find(root, path), int(offset)
        value = node.properties[name]
        node.properties[name] = value[:at] + cells(phandle) + value[at + 4:]


def apply(root: Node) -> Node:
    """Leave one plain tree, with its labels on its nodes."""
    symbols, fixups = (root.child(name) or Node("")
                       for name in BOOKKEEPING[:2])
    for label in symbols.properties:
        for path in symbols.strings(label):
            find(root, path).labels.append(label)
    for index, label in enumerate(fixups.properties):
        resolve(root, label, fixups.strings(label), FIRST_OUTSIDE + index)

    by_phandle = root.by_phandle()
    for node in list(root.children):
        patch = node.child("__overlay__")
        if patch or node.name in BOOKKEEPING or node.child("__dormant__"):
            root.children.remove(node)
        if patch:
            merge(by_phandle.get(node.cell("target"))
                  or find(root, "".join(node.strings("target-path"))), patch)
    return root
