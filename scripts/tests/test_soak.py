# SPDX-License-Identifier: GPL-2.0-only
"""Many cycles on tiny glass: no torn frame, and no growth in memory."""

import os
import re

FOUR_ROWS = "&timing { hactive = <16>; hback-porch = <124>; vactive = <4>; };"
# The least that has a console
CONSOLE = "&timing { hactive = <32>; hback-porch = <108>; vactive = <32>; };"

# Under what a leak of the smallest allocation, 8 bytes, makes in 500 cycles,
# and one of 32 bytes in 100.
MOST_GROWTH_BYTES = 3000
# The debug kernel's own records swamp the weighing. kmemleak judges there.
WEIGHED = not os.environ.get("RAWTFT_DEBUG")


def growth(done, cycles):
    return int(re.search(rf"{cycles} grew by (\S+) bytes", done.stdout)[1])


def test_flips_and_blanks(guest):
    done = guest.run("soak_flips soak_blanks meter", more=FOUR_ROWS)
    print(done.stdout)
    if WEIGHED:
        assert growth(done, "10000 flips") < MOST_GROWTH_BYTES
        assert growth(done, "500 blanks") < MOST_GROWTH_BYTES
        assert growth(done, "100 leaks") > MOST_GROWTH_BYTES


def test_loads(guest):
    done = guest.run("soak_loads", more=CONSOLE)
    print(done.stdout)
    if WEIGHED:
        assert growth(done, "100 loads") < MOST_GROWTH_BYTES
