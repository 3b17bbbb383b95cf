# SPDX-License-Identifier: GPL-2.0-only
"""A whole small board as a user's overlay, in a form that tests can edit."""

from pathlib import Path


def pins(*lines):
    return ", ".join(f"<&gpio {line} 0>" for line in lines)


def rail(name, uv, line, **more):
    return {"compatible": '"regulator-fixed"', "regulator-name": f'"{name}"',
            "regulator-min-microvolt": f"<{uv}>",
            "regulator-max-microvolt": f"<{uv}>", "gpio": pins(line),
            "enable-active-high": None, "startup-delay-us": "<2000>", **more}


def port(own, remote):
    return {f"{own}: endpoint": {"remote-endpoint": f"<&{remote}>"}}


def good(n="", first=0):
    """Return nodes by their labels. A node is a dict, and None is a flag."""
    control = "clk sth load pol stv cpv goe".split()
    return {
        f"tcon{n}": {
            "compatible": '"rawtft,gpio"',
            **{f"d{lane}-gpios": pins(*range(first + 6 * lane,
                                             first + 6 * lane + 6))
               for lane in range(3)},
            **{f"{name}-gpios": pins(first + 18 + at)
               for at, name in enumerate(control)},
            "port": port(f"out{n}", f"in{n}")},
        f"tft{n}": {
            "compatible": '"samsung,ks0652"', "backlight": f"<&lamp{n}>",
            "vdd1-supply": f"<&v3{n}>", "vdd2-supply": f"<&avdd{n}>",
            "vgl-supply": f"<&voff{n}>", "vgh-supply": f"<&von{n}>",
            "rawtft,resolution": "<32 32>", "rawtft,shift-left": None,
            "port": port(f"in{n}", f"out{n}")},
        f"v3{n}": rail("v3", 3300000, first + 25),
        f"v12{n}": rail("v12", 12000000, first + 26),
        f"avdd{n}": rail("avdd", 10000000, first + 27,
                         **{"vin-supply": f"<&v12{n}>"}),
        f"voff{n}": rail("voff", 7000000, first + 28),
        f"von{n}": rail("von", 20000000, first + 29),
        f"lamp{n}": {"compatible": '"gpio-backlight"',
                     "gpios": pins(first + 30)},
    }


def text(node):
    properties = [name + (f" = {value};" if value else ";")
                  for name, value in node.items()
                  if not isinstance(value, dict)]
    children = [f"{name} {{\n{text(value)}}};" for name, value in node.items()
                if isinstance(value, dict)]
    return "\n".join([*properties, *children, ""])


def body(nodes):
    return text({f"{name}: {name}": node for name, node in nodes.items()})


def write(path, nodes=None, more=""):
    Path(path).write_text("/dts-v1/;\n/plugin/;\n"
                          f"&{{/}} {{\n{body(nodes or good())}}};\n{more}\n")
    return path


def assumed(done):
    return "\n".join(line for line in done.stdout.splitlines()
                     if line.startswith("assumes: "))
