# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings. scripts/docs/htmldocs gives KSRC."""

import os
import sys
from pathlib import Path

kernel = Path(os.environ["KSRC"])
sys.path.insert(0, str(kernel / "Documentation/sphinx"))

project = "rawtft"
extensions = ["kerneldoc"]
primary_domain = "c"
highlight_language = "none"
html_show_copyright = False
html_theme_options = {"page_width": "75em"}

kerneldoc_bin = str(kernel / "scripts/kernel-doc")
kerneldoc_srctree = str(Path(__file__).resolve().parents[1])
