"""What earlier runs of the demo did, so that a later one carries the same site on.

The simulators are deterministic, so it is enough to note each decision before acting on it. What
is then sent a second time is the same records, which the service stores once.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import msgspec

from tieback.demo.crew import Span


class HoleEntry(msgspec.Struct):
    """A hole that a live rig has begun."""

    rig: str
    start: datetime
    pressure_sags: bool
    rejets_m: list[Span] | None = None  # None until the crew has decided whether to jet anything again.
    finished: bool = False


class Entries(msgspec.Struct):
    founded: datetime
    old_holes_sent: bool = False
    old_tests_sent: bool = False
    loads_sent_until: datetime | None = None
    holes: dict[str, HoleEntry] = {}


class Journal:
    def __init__(self, path: Path, now: datetime) -> None:
        self._path = path
        self._lock = threading.Lock()
        if path.exists():
            self.entries = msgspec.json.decode(path.read_bytes(), type=Entries)
        else:
            self.entries = Entries(founded=now.replace(minute=0, second=0, microsecond=0))
            self._save()

    @contextmanager
    def writing(self) -> Iterator[Entries]:
        with self._lock:
            yield self.entries
            self._save()

    def _save(self) -> None:
        draft = self._path.with_suffix(".draft")
        draft.write_bytes(msgspec.json.encode(self.entries))
        draft.replace(self._path)
