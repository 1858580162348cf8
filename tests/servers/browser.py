"""Debian's Chromium, with a font that can show Chinese."""

import subprocess

from tests.servers import debian


def find_chromium():
    path = debian.find_program("chromium-browser") or debian.program("chromium", package="chromium")
    list_fonts = debian.program("fc-list", package="fontconfig")
    if not subprocess.run([list_fonts, ":lang=zh"], capture_output=True, check=True).stdout:
        debian.install("fonts-wqy-microhei")
    return path
