# SPDX-License-Identifier: GPL-2.0-only
"""The console, modetest, GStreamer, Weston and Xorg, unmodified."""

import re
from pathlib import Path

import numpy as np
import pytest
from guest import BUSES
from PIL import Image

SIM = "/sys/kernel/debug/rawtft-sim/sim"
SIXTY_HZ = "&timing { clock-frequency = <712800>; };"
# The servers' sockets, locks and keymaps stay off the host.
PRIVATE_TMP = "mount -n -t tmpfs tmpfs /tmp"

UPRIGHT = ("--param", "upright=1")
# Loading these alone saves a scan of every plugin.
GST_PLUGINS = "coreelements videotestsrc kms"

# The DRM property's value for each rotation, counter-clockwise
ORIENTATIONS = {0: 0, 90: 3, 180: 1, 270: 2}

WESTON_INI = """\
[shell]
background-image=/tmp/in.png
background-type=tile
panel-position=none
startup-animation=none
[input-method]
path=
"""

XORG_CONF = """\
Section "Device"
    Identifier "glass"
    Driver "modesetting"
    Option "AccelMethod" "none"
EndSection
Section "Module"
    Disable "glx"
EndSection
"""

# Speaks the X protocol itself, to need no library: it gives the root window a
# colour, clears a rectangle to it, and waits for a reply.
X_CLIENT = """\
import socket, struct
server = socket.socket(socket.AF_UNIX)
server.connect("/tmp/.X11-unix/X0")
stream = server.makefile("rb")
server.sendall(struct.pack("<cxH8x", b"l", 11))
setup = stream.read(4 * struct.unpack("<6xH", stream.read(8))[0])
vendor, formats = struct.unpack_from("<H3xB", setup, 16)
root, = struct.unpack_from("<I", setup, 32 + (vendor + 3 & ~3) + 8 * formats)
server.sendall(struct.pack("<BxHIII", 2, 4, root, 2, 0xf08020)
               + struct.pack("<BxHI4H", 61, 4, root, 10, 5, 30, 20)
               + struct.pack("<BxH", 43, 1))
assert stream.read(32)[0] == 1
"""


def snapshot(name):
    return f"echo 3 >{SIM}/wait-frames && cat {SIM}/glass.ppm >{name}.ppm"


def codes(name):
    return np.asarray(Image.open(f"{name}.ppm")) >> 2


def rotated(degrees):
    return f"&glass {{ rotation = <{degrees}>; }};"


@pytest.mark.parametrize("options", [(), UPRIGHT], ids=["told", "upright"])
def test_console_turns_as_the_connector_says(guest, options):
    """Turned as it is mounted, counter-clockwise, the glass is upright."""
    for degrees, orientation in ORIENTATIONS.items():
        done = guest.run(
            "orientation", more=rotated(degrees), options=options,
            before=f"printf 'L \\033[31mL' >/dev/tty1 && sleep 0.1 && "
            f"{snapshot(degrees)}")
        told = 0 if options else orientation
        assert f"panel orientation: {told}\n" in done.stdout

    upright = codes(0)
    grey, red = upright[:16, :8], upright[:16, 16:24]
    letter = grey.any(axis=2)
    rows, columns = np.nonzero(letter)
    # An L: a stem at the left, a foot at the bottom, nothing at the top right
    assert letter[rows.min():rows.max(), columns.min() + 1].all()
    assert letter[rows.max(), columns.min():columns.max()].all()
    assert not letter[rows.min():rows.min() + 4, columns.max() - 1:].any()
    assert (grey[letter] == 0xaa >> 2).all()
    assert (red[letter] == (0xaa >> 2, 0, 0)).all()
    assert upright.any(axis=2).sum() == 2 * letter.sum()

    for degrees in (90, 180, 270):
        seen = np.rot90(codes(degrees), degrees // 90)
        assert np.array_equal(seen[:16, :24], upright[:16, :24]), degrees
        assert seen.sum() == upright.sum()


def test_atomic_modetest_flips_at_the_modes_rate(sim):
    listing = "$(modetest -M rawtft {} | awk '/^[0-9]/ {{ print $1 }}' | {})"
    connector = listing.format("-c", "head -1")
    crtc, plane = listing.format("-p", "head -1"), listing.format(
        "-p", "tail -1")
    done = sim.small(
        "--exact", "--run",
        f"crtc={crtc}; modetest -M rawtft -a -v -F smpte,smpte "
        f"-s {connector}@$crtc:100x48 -P {plane}@$crtc:100x48 & "
        f"sleep 2.5; {snapshot('glass')}; kill $!", more=SIXTY_HZ)
    rates = re.findall(r"freq: (\S+)Hz", done.stderr)
    assert float(rates[1]) == pytest.approx(60, abs=0.02)
    # SMPTE bars at 75%: grey, yellow, cyan, green, magenta, red, blue
    assert codes("glass")[10, 7::14].tolist() == [
        [48, 48, 48], [48, 48, 0], [0, 48, 48], [0, 48, 0], [48, 0, 48],
        [48, 0, 0], [0, 0, 48]]


@BUSES
def test_modetest_changes_inversion_and_dither(sim, bus):
    def dots(name):
        return np.fromfile(name, np.uint8).reshape(48, 300, 4)

    # A grey between two codes, on the console's framebuffer
    Path("grey").write_bytes(b"\x22" * 4 * 100 * 48)
    look = f"sleep 0.2; echo 3 >{SIM}/wait-frames; cat {SIM}/dots >"
    done = sim.small("--exact", "--bus", bus, "--run", f"""
        set -e
        id=$(modetest -M rawtft -c | awk '/^[0-9]/ {{ print $1; exit }}')
        cat grey >/dev/fb0; {look}before
        modetest -M rawtft -w $id:inversion:4 -w $id:dither:1
        cat grey >/dev/fb0; {look}after
        modetest -M rawtft -c""", more=SIXTY_HZ)

    assert "violations: 0" in done.stdout
    assert "enums: off=0 ordered=1 frc=2 auto=3\n\t\tvalue: 1" in done.stdout
    assert "enums: auto=0 dot=1 1+2=2 2-line=102 " in done.stdout
    assert " 64-line=164 column=4\n\t\tvalue: 4" in done.stdout
    before, after = dots("before"), dots("after")
    assert set(before[:, :, 1].flat) == {8}
    assert set(after[:, :, 1].flat) == {8, 9}
    assert (before[1:, :, 2] != before[:-1, :, 2]).all()
    assert (after[1:, :, 2] == after[:-1, :, 2]).all()


@pytest.mark.parametrize("layout", ["BGRx", "NV12", "YUY2"])
def test_gstreamer_plays_in_the_middle(sim, layout):
    folder, = Path("/usr/lib").glob("*/gstreamer-1.0")
    Path("plugins").mkdir()
    for name in GST_PLUGINS.split():
        Path(f"plugins/libgst{name}.so").symlink_to(
            folder / f"libgst{name}.so")
    sim.small("--exact", "--out", "glass.png", "--run", f"""
        GST_PLUGIN_SYSTEM_PATH=plugins GST_REGISTRY=registry \
        gst-launch-1.0 videotestsrc num-buffers=10 ! \
            video/x-raw,format={layout},width=160,height=120 ! \
            kmssink driver-name=rawtft""", more="""&timing {
            clock-frequency = <2572800>; hactive = <200>; vactive = <128>;
        };""")

    glass = np.asarray(Image.open("glass.png").convert("RGB")) >> 2
    rows, columns = np.nonzero(glass.any(axis=2))
    assert (columns.min(), columns.max()) == (20, 179)
    assert (rows.min(), rows.max()) == (4, 123)
    # White, yellow, cyan, green, magenta, red, blue
    assert glass[10, 31:180:23].tolist() == [
        [63, 63, 63], [63, 63, 0], [0, 63, 63], [0, 63, 0], [63, 0, 63],
        [63, 0, 0], [0, 0, 63]]


@pytest.mark.parametrize("degrees, options", [
    (0, ()), (90, ()), *((degrees, UPRIGHT) for degrees in ORIENTATIONS)])
def test_weston_turns_as_the_console_does(sim, degrees, options):
    glass = np.random.default_rng(1).integers(256, size=(48, 100, 3),
                                              dtype=np.uint8)
    Image.fromarray(np.rot90(glass, degrees // 90)).save("in.png")
    Path("weston.ini").write_text(WESTON_INI)
    sim.small("--exact", *options, "--run", f"""
        {PRIVATE_TMP} && cp in.png weston.ini /tmp && chmod 700 /tmp || exit
        env -i XDG_RUNTIME_DIR=/tmp weston --backend=drm-backend.so \\
            --use-pixman --tty=2 --continue-without-input \\
            --config=/tmp/weston.ini &
        sleep 3; {snapshot('glass')} && kill $! && wait $!""",
              more=SIXTY_HZ + rotated(degrees))
    assert np.array_equal(codes("glass"), glass >> 2)


@pytest.mark.parametrize("degrees", ORIENTATIONS)
def test_xorg_is_upright(sim, degrees):
    Path("xorg.conf").write_text(XORG_CONF)
    Path("client.py").write_text(X_CLIENT)
    sim.small("--exact", *UPRIGHT, "--run", f"""
        {PRIVATE_TMP} && cp xorg.conf /tmp &&
            mount -n -t tmpfs tmpfs /var/lib/xkb || exit
        env -i /usr/lib/xorg/Xorg :0 vt2 -config /tmp/xorg.conf -wr \\
            -noreset -nolisten tcp -logfile /tmp/log &
        sleep 3; /usr/bin/python3 -IS <client.py || exit
        sleep 0.1; {snapshot('glass')} && kill $! && wait $!""",
              more=SIXTY_HZ + rotated(degrees))
    seen = np.rot90(codes("glass"), degrees // 90)
    wanted = np.full(seen.shape, 0xff)
    wanted[5:25, 10:40] = 0xf0, 0x80, 0x20
    assert np.array_equal(seen, wanted >> 2)
