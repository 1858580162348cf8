"""The load series of the anchors being watched, so that a new reading does not cost its whole history."""

from collections import OrderedDict
from datetime import timedelta
from itertools import chain
from threading import Lock

from dashboards.pages.anchor_view import AnchorView
from qa_rules.anchor_log import TRACK_KINDS
from qa_rules.prestress.series import LoadSeries
from store.database import Connection
from store.records import read_records

ANCHORS_KEPT = 32
_TICK = timedelta(microseconds=1)


class LoadCache:
    def __init__(self) -> None:
        self._known: OrderedDict[tuple[int, str], LoadSeries] = OrderedDict()
        self._lock = Lock()

    def get(self, conn: Connection, view: AnchorView) -> LoadSeries:
        """Call it in the snapshot that the view was read in."""
        key = view.key, view.basis.version
        series = self._known.get(key) or LoadSeries()
        if series.records_taken < view.load_records:
            series = _caught_up(conn, view, series)
        if series.records_taken < view.load_records:  # The rest came late, and belong in the middle.
            series = _caught_up(conn, view, LoadSeries())
        with self._lock:
            self._known[key] = series
            self._known.move_to_end(key)
            if len(self._known) > ANCHORS_KEPT:
                self._known.popitem(last=False)
        return series


def _caught_up(conn: Connection, view: AnchorView, series: LoadSeries) -> LoadSeries:
    since = series.until + _TICK if series.until else None
    chunks = read_records(conn, view.key, view.anchor.id, TRACK_KINDS["loads"], since)
    return series.extended(chain.from_iterable(chunks), view.basis)
