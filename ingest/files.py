"""Opening the files that people hand over, in whichever encoding they were saved."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from qa_rules.project import Project
from qa_rules.project_file import ProjectError, parse_project

MAX_FILE_BYTES = 200_000_000
_INDENTED = re.compile(rb"\s*(\[\s*?\n\s*\{|\[?\s*\{[ \r]*\n\s*\")")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class FileError(ValueError):
    """A file cannot be used. The message names it and the cause."""


def read_project(path: Path) -> Project:
    try:
        return parse_project(_as_utf8(path).decode().replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError as error:
        raise FileError(f"{path}: byte {error.start} is not text; save the file as UTF-8") from None
    except ProjectError as error:
        raise FileError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None


def record_texts(path: Path) -> Iterator[tuple[int, bytes]]:
    """Each line of a `.jsonl` file that is not blank, with its number. Indented JSON is one text."""
    data = _as_utf8(path)
    lines = [data] if _INDENTED.match(data) else data.splitlines()
    for number, line in enumerate(lines, start=1):
        if line.strip(b"\0\x1a \t"):
            yield number, line


def _as_utf8(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise FileError(f"{path}: over the limit of {MAX_FILE_BYTES // 1_000_000} MB a file; split it")
    if encoding := _wide_encoding(data):
        # A power cut can leave half a character at the end. That spoils its line and no other.
        return data.decode(encoding, "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    return data if data.isascii() else _from_code_page(data)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    match [byte == 0 for byte in data[:4]]:
        case [False, True, False, True]:
            return "utf-16-le"
        case [True, False, True, False]:
            return "utf-16-be"
    return None


def _from_code_page(data: bytes) -> bytes:
    """Chinese Windows saves as GB18030. A UTF-8 file with a few damaged lines stays UTF-8."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    damaged = sum("\ufffd" in line.decode("utf-8", "replace") for line in lines)
    return data.decode("gb18030", "replace").encode() if 2 * damaged > len(lines) else data
