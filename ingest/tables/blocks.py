"""Cutting a sheet into its tables: each with its header, its rows, and what was written above it."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from ingest.tables.anchors import AnchorIds
from ingest.tables.cells import Cell, Row, Sheet, as_text, folded, narrow
from ingest.tables.facts import Facts, facts_in
from ingest.tables.headings import EXACT, Heading, fit, heading_of
from ingest.tables.numbers import plain_number
from ingest.tables.stamps import stamp_of
from ingest.tables.units import looks_like_unit
from ingest.tables.vocabulary import FOOTER, KEYS, SIGNATURE
from qa_rules.text import Text

HEADER = Text("a header", "表头")
NOT_DATA = Text("a title, a note, a total or a signature", "标题、说明、合计或签字")
MOST_HEADER_ROWS = 4
MOST_ROWS_ABOVE = 1000
MOST_TITLES = 12
_OVER_ANCHORS = re.compile(rf"{KEYS['anchor'].exact}|编号|^id$|^name$")
_UNDER_A_KEY = ("", "ts", "-", "/", "unit", "units", "单位")


@dataclass
class Block:
    line: int
    headings: tuple[Heading, ...]
    facts: Facts
    titles: tuple[str, ...]
    rows: list[Row] = field(default_factory=list)


@dataclass
class Cutting:
    """`names` are headings that mark a header, beside those of the time and the anchor."""

    sheet: Sheet
    anchors: AnchorIds
    names: Collection[str] = ()
    has_facts: bool = True
    blocks: list[Block] = field(default_factory=list)
    skipped: dict[int, Text] = field(default_factory=dict)
    """By line: every row that is in no block."""

    def __post_init__(self) -> None:
        self._names = {folded(name) for name in self.names if name and not name.isdigit()}
        self._facts, self._titles = Facts(), tuple[str, ...]()
        self._headings: tuple[Heading, ...] = ()
        self._header_line, self._time_column = 0, 0
        self._after_data = self._after_signature = False
        rows, index = self.sheet.rows, 0
        while index < len(rows):
            row = rows[index]
            if self._after_data and row.flaw != "preamble" and _starts_with_digit(row.at(self._time_column)):
                self.blocks[-1].rows.append(row)
            elif row.flaw == "preamble" or (index >= MOST_ROWS_ABOVE and not self._headings):
                self.skipped[row.line] = HEADER if row.flaw else NOT_DATA
            elif not self._takes_facts(row):
                index += self._takes_header(index) or self._take_row(row)
                continue
            index += 1
        if self._headings and not self.blocks:
            self._block()

    def _takes_facts(self, row: Row) -> bool:
        found = facts_in(row, self.anchors) if self.has_facts else None
        if not found or (self._headings and sum(map(_is_figure, row.cells)) > 3):
            return False
        if found.keys() <= {"unit"} and self._keys(row):
            return False
        self.skipped[row.line] = NOT_DATA
        signed = self._after_signature or (self._after_data and _says(SIGNATURE, row))
        if signed and "anchor" not in found:
            self._after_signature = True
            return True  # The day on which it was signed is not the day of what follows.
        if self._after_data and found.get("anchor", self._facts.anchor) != self._facts.anchor:
            self._facts = Facts(unit=self._facts.unit)
        self._facts = self._facts._replace(**found)
        self._note_title(row)
        return True

    def _note_title(self, row: Row) -> None:
        earlier = () if self._after_data else self._titles
        self._titles = (*earlier, *(cell for cell in row.cells[:20] if isinstance(cell, str) and cell))[:MOST_TITLES]
        self._after_data = self._after_signature = False

    def _take_row(self, row: Row) -> int:
        words = [cell for cell in row.cells if cell != ""]
        first = narrow(as_text(words[0]))
        has_figures = any(map(_is_figure, words))
        is_footer = FOOTER.search(folded(first)) and not self.anchors.listed(first) and not _is_figure(first)
        if self._headings and not is_footer and (has_figures or self._has_key_value(row)):
            self._block().rows.append(row)
            self._after_data, self._after_signature = True, False
            return 1
        self.skipped[row.line] = NOT_DATA
        if self._after_data and _says(SIGNATURE, row):
            self._after_signature = True
        elif not is_footer and not self._after_data:
            self._note_title(row)
        elif not is_footer:
            # The next table's title. Its anchor and date, if it has its own, come after it.
            self._titles, self._after_signature = tuple(map(as_text, words[:MOST_TITLES])), False
        return 1

    def _has_key_value(self, row: Row) -> bool:
        """A row of words alone can be data too: a schedule's, or an inspection's of yes and no."""
        cell, filled = row.at(self._time_column), sum(cell != "" for cell in row.cells)
        return cell != "" and (filled > 1 or len(self._headings) == 1 or any(map(str.isdigit, as_text(cell)[:12])))

    def _block(self) -> Block:
        last = self.blocks[-1] if self.blocks else None
        if last is None or (last.headings, last.facts) != (self._headings, self._facts) or self._is_retitled(last):
            self.blocks.append(Block(self._header_line, self._headings, self._facts, self._titles))
        return self.blocks[-1]

    def _is_retitled(self, last: Block) -> bool:
        return self._header_line > last.rows[-1].line and self._titles[:1] != last.titles[:1]

    def _keys(self, row: Row) -> list[int]:
        """The columns in which it names a time or an anchor, best first. Empty if it is no header."""
        ranked = []
        for column, cell in enumerate(row.cells):
            if isinstance(cell, str) and cell and not cell[0].isdigit() and not narrow(cell).endswith(":"):
                heading = heading_of((cell,))
                fits = [(fit(heading, key, term), key != "anchor") for key, term in KEYS.items()]
                rank, timed = max(fits)
                if self._names.intersection(map(folded, (cell, *heading.names))):
                    rank = max(rank, EXACT)
                ranked += [(not timed, -rank, column)] if rank and len(cell) < 40 else []
        return [column for *_, column in sorted(ranked)]

    def _is_wording(self, row: Row) -> bool:
        """Whether it has no figures but dates and anchors' ids, which a header can have."""
        return not any(
            _is_figure(cell) and not self.anchors.listed(cell) and not ((at := stamp_of(cell, 2000)) and at.has_day)
            for cell in row.cells
        )

    def _takes_header(self, index: int) -> int:
        rows = self.sheet.rows
        row = rows[index]
        if sum(cell != "" for cell in row.cells) < 2 and (self._headings or self.sheet.delimiter is None):
            return 0
        if not self._is_wording(row) or not (keys := self._keys(row)):
            return 0
        if self._headings and (_says(SIGNATURE, row._replace(cells=row.cells[:1])) or self._is_data(row)):
            return 0
        has_dates = any(_is_figure(cell) and not self.anchors.listed(cell) for cell in row.cells)
        if has_dates and not any(_OVER_ANCHORS.search(folded(row.cells[key])) for key in keys):
            return 0  # Such as `Printed at` and a date.
        header, taken = [row], 1
        while index + taken < len(rows) and len(header) < MOST_HEADER_ROWS:
            below = rows[index + taken]
            if below.flaw != "preamble":
                if not self._continues(header, below, keys):
                    break
                header.append(below)
            taken += 1
        if index and self._tops(rows[index - 1], row, keys):
            header.insert(0, rows[index - 1])
        self.skipped.update(dict.fromkeys((each.line for each in (*header, *rows[index : index + taken])), HEADER))
        self._headings, self._header_line, self._time_column = _headings(header), header[0].line, keys[0]
        self._after_data = self._after_signature = False
        return taken

    def _is_data(self, row: Row) -> bool:
        """A remark can hold the word `time`."""
        cell = row.at(self._time_column)
        return bool(self.anchors.listed(cell) or stamp_of(cell, 2000))

    def _continues(self, header: list[Row], below: Row, keys: list[int]) -> bool:
        if below.cells == header[0].cells or not self._is_wording(below):
            return False
        under, above = as_text(below.at(keys[0])), header[-1].at(keys[0])
        if keys[0] in self._keys(below):
            # Otherwise it is a header of its own, under a line such as `Time of test | morning`.
            return under == above or (len(below.cells) >= len(header[-1].cells) and not _is_label(header[-1]))
        is_unit = looks_like_unit(under.strip("()[]（） ")) and not self.anchors.listed(under)
        return folded(under) in _UNDER_A_KEY or is_unit or any(each in folded(under) for each in ("yy", "hh", "年月"))

    def _tops(self, above: Row, row: Row, keys: list[int]) -> bool:
        if self.skipped.get(above.line) != NOT_DATA or not self._is_wording(above) or facts_in(above, self.anchors):
            return False
        groups = [cell for column, cell in enumerate(above.cells) if cell != "" and column not in keys]
        has_anchors = any(self.anchors.listed(cell) for cell in groups)
        return has_anchors or (len(groups) > 1 and above.at(keys[0]) in ("", row.at(keys[0])))


def headless(sheet: Sheet) -> tuple[list[Block], dict[int, Text]]:
    """For columns that are named by number: every row with a figure in it is data."""
    block, skipped = Block(sheet.rows[0].line, (), Facts(), ()), {}
    for row in sheet.rows:
        if row.flaw != "preamble" and any(map(_is_figure, row.cells)):
            block.rows.append(row)
        else:
            skipped[row.line] = NOT_DATA
    return [block], skipped


def _headings(header: list[Row]) -> tuple[Heading, ...]:
    """A merged heading is saved in its first cell alone, so a blank above a word takes what is on its left."""
    width = max(len(row.cells) for row in header)
    grid = [[as_text(row.at(column)) for column in range(width)] for row in header]
    for level in range(len(grid) - 1):
        for column in range(1, width):
            below_left, below = (any(line[each] for line in grid[level + 1 :]) for each in (column - 1, column))
            same_group = level == 0 or grid[level - 1][column] == grid[level - 1][column - 1]
            if not grid[level][column] and below and below_left and same_group:
                grid[level][column] = grid[level][column - 1]
    columns = (dict.fromkeys(line[column] for line in grid) for column in range(width))
    return tuple(heading_of(tuple(part for part in parts if part and part != "TS")) for parts in columns)


def _is_label(row: Row) -> bool:
    return sum(cell != "" for cell in row.cells) == 2 and row.at(1) != ""


def _starts_with_digit(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell[:1].isdigit()


def _is_figure(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    return (
        len(cell) < 60 and any(map(str.isdigit, cell)) and bool(plain_number(cell) is not None or stamp_of(cell, 2000))
    )


def _says(words: re.Pattern[str], row: Row) -> bool:
    return any(words.search(folded(cell[:200])) for cell in row.cells[:20] if isinstance(cell, str))
