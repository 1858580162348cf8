"""The loads of the anchors being watched, so that a new reading costs neither its history nor the other anchors."""

from collections import OrderedDict
from datetime import datetime, timedelta
from itertools import chain
from threading import Lock
from typing import NamedTuple

from msgspec import Struct

from dashboards.pages.owner.ranking import LoadStanding
from qa_rules.anchor_log import TRACK_KINDS
from qa_rules.basis import Basis
from qa_rules.prestress.series import LoadSeries
from store.database import Connection
from store.projects import StoredProject
from store.records import read_records
from store.trends import Revision, load_revision, monitored_checks, verdict_briefs

ANCHORS_KEPT = 256
RECORDS_KEPT = 4_000_000
"""At most 32 bytes each."""
_TICK = timedelta(microseconds=1)


class LoadSource(Struct):
    """All that an anchor's series follows from. A page that holds this changes whenever the series does."""

    key: int
    anchor: str
    basis: Basis
    revision: Revision

    @classmethod
    def read(cls, conn: Connection, key: int, anchor: str, basis: Basis) -> "LoadSource":
        return cls(key, anchor, basis, load_revision(conn, key))


class _Kept(NamedTuple):
    design_version: str
    revision: Revision
    series: LoadSeries


class LoadCache:
    def __init__(self) -> None:
        self._series: OrderedDict[int, _Kept] = OrderedDict()
        self._standings: dict[int, tuple[datetime | None, LoadStanding]] = {}
        self._lock = Lock()

    def series(self, conn: Connection, source: LoadSource) -> LoadSeries:
        """Call it in the snapshot that the source was read in."""
        version, kept = source.basis.version, self._series.get(source.key)
        series = _continued(conn, source, kept) if kept and kept.design_version == version else None
        series = series or _extended(conn, source, LoadSeries())
        with self._lock:
            self._series[source.key] = _Kept(version, source.revision, series)
            self._series.move_to_end(source.key)
            while len(self._series) > 1 and self._is_full():
                self._series.popitem(last=False)
        return series

    def standings(self, conn: Connection, stored: StoredProject) -> dict[int, LoadStanding]:
        """Of every monitored anchor, by key. Only the verdicts that have changed are read. Call it in a snapshot."""
        with_cell = [stored.anchor_keys[anchor.id] for anchor in stored.project.anchors if anchor.cell]
        checks = monitored_checks(conn, stored.project.site.id, with_cell)
        known = ((key, self._standings.get(key)) for key in checks)
        current = {key: kept[1] for key, kept in known if kept and kept[0] == checks[key]}
        for key, verdict in verdict_briefs(conn, [key for key in checks if key not in current]):
            current[key] = LoadStanding.of(verdict)
            self._standings[key] = checks[key], current[key]
        return current

    def _is_full(self) -> bool:
        records = sum(kept.series.records_taken for kept in self._series.values())
        return len(self._series) > ANCHORS_KEPT or records > RECORDS_KEPT


def _continued(conn: Connection, source: LoadSource, kept: _Kept) -> LoadSeries | None:
    """None if a record has been voided, or one came late and belongs in the middle."""
    if source.revision == kept.revision:
        return kept.series
    if source.revision.voided != kept.revision.voided:
        return None
    series = _extended(conn, source, kept.series)
    found = series.records_taken - kept.series.records_taken
    return series if found == source.revision.stored - kept.revision.stored else None


def _extended(conn: Connection, source: LoadSource, series: LoadSeries) -> LoadSeries:
    since = series.until + _TICK if series.until else None
    chunks = read_records(conn, source.key, source.anchor, TRACK_KINDS["loads"], since)
    return series.extended(chain.from_iterable(chunks), source.basis)
