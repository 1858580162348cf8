"""Pages, and plain text on them.

fpdf2's own cells and tables are many times too slow for 10,000 anchors, so lines are broken here and drawn one by one.
"""

import re
from collections.abc import Iterator

from fpdf import FPDF
from fpdf.fonts import TTFFont
from pylopdf_fonts_zh_cn import sans_path

INK, MUTED, RULE, SHADE = "#14202e", "#4a5868", "#9aa6b3", "#eef1f5"
MARGIN, HEAD, FOOT = 42.0, 54.0, 48.0
LEADING = 1.38

# A Latin word, up to any hyphen in it, or any one character; with the marks that may not be parted from it.
_UNBROKEN = re.compile(
    r"[（“]*(?:[!-~\xa0-\u024f]+?(?:(?<=[a-z]{2})-(?=[a-z])| %|(?![!-~\xa0-\u024f]))|.)[，。；：、）”]* *"
)


class Paper:
    """Lengths are in points from the top left. `y` is how far the page is filled."""

    def __init__(self, landscape: bool) -> None:
        self.pdf = FPDF("L" if landscape else "P", "pt", "A4")
        self.pdf.set_auto_page_break(False)
        self.pdf.add_font("noto", fname=sans_path())
        self.pdf.set_font("noto")
        font = self.pdf.current_font
        assert isinstance(font, TTFFont)
        self._ems = {chr(code): font.cw[code] / 1000 for code in font.cmap if code >= 32}
        self.left, self.width, self.bottom = MARGIN, self.pdf.w - 2 * MARGIN, self.pdf.h - FOOT
        self._colour = ""
        self.turn()

    def turn(self) -> None:
        self.pdf.add_page()
        self.y = HEAD

    def has_room(self, height: float) -> bool:
        return self.y + height <= self.bottom

    def make_room(self, height: float) -> None:
        if not self.has_room(height) and self.y > HEAD:
            self.turn()

    def revisit(self) -> Iterator[int]:
        """Each page in turn, to add what depends on their number."""
        for number in range(1, self.pdf.pages_count + 1):
            self.pdf.page = number
            self.pdf.current_font_is_set_on_page = False
            yield number

    def printable(self, text: str) -> str:
        """A character that the font lacks is spelled out, so that two ids never come to look the same."""
        if self._ems.keys() >= set(text):
            return text
        return "".join(each if each in self._ems else f"[U+{ord(each):04X}]" for each in text)

    def measure(self, printable: str, size: float) -> float:
        return size * sum(map(self._ems.__getitem__, printable))

    def wrap(self, text: str, width: float, size: float) -> list[str]:
        lines = []
        for paragraph in map(self.printable, text.replace("\r\n", "\n").split("\n")):
            fits = self.measure(paragraph, size) <= width
            lines += [paragraph] if fits else self._broken(paragraph, width, size)
        return lines

    def _broken(self, paragraph: str, width: float, size: float) -> list[str]:
        lines, used = [""], 0.0
        for word in _UNBROKEN.findall(paragraph):
            for piece in [word] if self.measure(word.rstrip(), size) <= width else word:
                if lines[-1] and used + self.measure(piece.rstrip(), size) > width:
                    lines.append("")
                    used = 0.0
                lines[-1] += piece
                used += self.measure(piece, size)
        return [line.rstrip() for line in lines]

    def write(self, x: float, top: float, printable: str, size: float, colour: str = INK, align: float = 0) -> None:
        """`align` is the share of the text that lies left of x."""
        if colour != self._colour:
            self.pdf.set_text_color(colour)
            self._colour = colour
        self.pdf.set_font_size(size)
        self.pdf.text(x - align * self.measure(printable, size) if align else x, top + 1.06 * size, printable)

    def paragraph(self, text: str, size: float, colour: str = INK, align: float = 0) -> None:
        for line in self.wrap(text, self.width, size):
            self.make_room(size * LEADING)
            self.write(self.left + align * self.width, self.y, line, size, colour, align)
            self.y += size * LEADING

    def pen(self, colour: str = RULE, width: float = 0.4) -> None:
        self.pdf.set_draw_color(colour)
        self.pdf.set_line_width(width)

    def shade(self, x: float, y: float, width: float, height: float) -> None:
        with self.pdf.local_context(fill_color=SHADE):
            self.pdf.rect(x, y, width, height, "F")
