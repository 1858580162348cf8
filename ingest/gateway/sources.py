"""Where the gateway's lines come from: standard input, or files that a logger is still writing."""

import glob
import logging
import os
import sqlite3
import threading
from collections.abc import Sequence
from pathlib import Path

from ingest.gateway.lines import items_of
from ingest.gateway.spool import Position, Spool

logger = logging.getLogger(__name__)

CHUNK_BYTES = 1024 * 1024
TAIL_BYTES = 256
POLL_S = 0.5
RETRY_S = 5.0


def read_stream(descriptor: int, spool: Spool, stop: threading.Event) -> None:
    """Until it ends."""
    rest = b""
    while chunk := os.read(descriptor, CHUNK_BYTES):
        lines, rest = _whole_lines(rest + chunk)
        _add(spool, lines, None, stop)
    _add(spool, rest, None, stop)


def follow_files(patterns: Sequence[str], spool: Spool, stop: threading.Event) -> None:
    told: set[str] = set()
    while not stop.is_set():
        for pattern in patterns:
            paths = [pattern] if Path(pattern).exists() else sorted(glob.glob(pattern))  # noqa: PTH207
            problems = [] if paths else [f"No file matches {pattern} yet."]
            for path in paths:
                try:
                    while not stop.is_set() and read_on(Path(path), spool, stop):
                        pass
                except OSError as error:
                    problems.append(f"Cannot read {path}: {error.strerror}. It will be tried again.")
            for problem in set(problems) - told:
                logger.warning("%s", problem)
                told.add(problem)
        stop.wait(POLL_S)


def read_on(path: Path, spool: Spool, stop: threading.Event) -> bool:
    """Spool some more whole lines, if there are any. The file is not held open, so Windows can rotate it."""
    position = spool.position(str(path.resolve()))
    with path.open("rb") as file:
        file.seek(position.offset - len(position.tail))
        if file.read(len(position.tail)) != position.tail:
            # It was replaced or cut back. What is sent twice is stored once.
            position = Position(position.path, file.seek(0), b"")
        lines, _ = _whole_lines(file.read(2 * CHUNK_BYTES))
    if lines:
        tail = (position.tail + lines)[-TAIL_BYTES:]
        _add(spool, lines, Position(position.path, position.offset + len(lines), tail), stop)
    return bool(lines)


def _whole_lines(data: bytes) -> tuple[bytes, bytes]:
    """And the rest, which is still being written. A line that never ends is cut, so that it blocks nothing."""
    end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
    end = end or (len(data) if len(data) > CHUNK_BYTES else 0)
    return data[:end], data[end:]


def _add(spool: Spool, lines: bytes, position: Position | None, stop: threading.Event) -> None:
    items = [item for line in lines.splitlines() for item in items_of(line)]
    while items or position:
        try:
            spool.add(items, position)
            return
        except sqlite3.Error as error:
            logger.error("Cannot write to the spool, and will try again: %s", error)
            if stop.wait(RETRY_S):
                return
