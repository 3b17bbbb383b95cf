# SPDX-License-Identifier: GPL-2.0-only
"""What the user says of the glass, by options and by channel names."""

import re
from dataclasses import dataclass
from pathlib import Path

from .capture import Channel, Refusal

# rawtft's name of each signal, and what datasheets and boards call it
USUAL_NAMES = {
    "CLK": "DCLK CLK2 CK HCLK PCLK DOTCLK CKH CPH CLOCK",
    "STH": "STHL STHR STH1 STH2 DIO DIO1 DIO2 EIO EIO1 EIO2 SPOI SPIO SPL SPR "
           "SSP",
    "LOAD": "LD TP TP1 LS LP CLK1 STB LATCH OEH",
    "POL": "",
    "VCOM": "",
    "STV": "STVU STVD STVL STVR STV1 STV2 GSP SPS",
    "CPV": "CKV GSC GCK GCLK CLS CLKV VCLK",
    "GOE": "OEV OE XOE OE1",
    "INV": "INV1 INV2 REV POL1 POL2 DATPOL1 DATPOL2",
    "DATA": "",
}
# Known to be none of the above
OTHER_NAMES = "POLB HSYNC VSYNC DE SHL UD XAO XON".split()
SIGNALS = {name: signal for signal, names in USUAL_NAMES.items()
           for name in (signal, *names.split())}
DATA_NAME = re.compile(r"[RGB][0-7]|DATA\d+")
SENSED = ("STH", "LOAD", "STV", "CPV", "GOE", "POL", "VCOM")


@dataclass(frozen=True)
class Request:
    path: Path
    width: int
    height: int
    lanes: int | None
    bits: int | None
    pins: list[tuple[str, str]]
    clock_hz: float | None
    edge: str | None
    levels: dict[str, bool]  # the active level of a signal


def signal_in(channel: Channel) -> str | None:
    """A name may have more words, as in LCD_CKV or "D3 (CKV)"."""
    if channel.lane_bits:
        return "DATA"
    words: list[str] = re.findall(r"[A-Z0-9]+", channel.name.upper())
    for word in reversed(words):
        if word in SIGNALS:
            return SIGNALS[word]
        if word in OTHER_NAMES:
            return word
        if DATA_NAME.fullmatch(word):
            return "DATA"
    return None


def find_channel(channels: list[Channel], wanted: str) -> Channel:
    """By its name, or by the number in that: 3 is D3, or Channel 3."""
    def plain(name: str) -> str:
        return "".join(name.lower().split())

    found = ([each for each in channels if plain(each.name) == plain(wanted)]
             or [each for each in channels
                 if re.findall(r"\d+", each.name) == [wanted]])
    if len(found) != 1:
        raise Refusal(f"has {len(found) or 'no'} channels named {wanted!r}; "
                      "it has " + ", ".join(each.name for each in channels))
    return found[0]


class Names:
    """The signal that each channel is said to carry."""

    def __init__(self, channels: list[Channel],
                 pins: list[tuple[str, str]]) -> None:
        if any(channel.name.upper() == "HCK1" for channel in channels):
            raise Refusal("is of analog glass, as it has HCK1; only digital "
                          "glass can be learned")
        pinned: dict[Channel, str] = {}
        for signal, name in pins:
            other = pinned.setdefault(find_channel(channels, name), signal)
            if other != signal:
                raise Refusal(f"--pin gives {name} to both {other} and "
                              f"{signal}")
        settled = set(pinned.values()) - {"DATA"}
        if settled & {"POL", "VCOM"}:
            settled |= {"POL", "VCOM"}
        # By name, as a channel without its glitches is still that channel
        self.signals = {channel.name: pinned.get(channel) or named
                        for channel in channels
                        for named in [signal_in(channel)]
                        if channel in pinned or named not in settled}

    def of(self, channel: Channel) -> str | None:
        return self.signals.get(channel.name)

    def carrying(self, *signals: str) -> list[str]:
        return [name for name, signal in self.signals.items()
                if signal in signals]

    def allows(self, channel: Channel, *signals: str) -> bool:
        return (self.of(channel) in signals if self.carrying(*signals)
                else self.of(channel) is None)
