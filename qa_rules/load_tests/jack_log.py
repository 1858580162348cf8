"""All that is kept of an anchor's jack readings."""

from msgspec import Struct

from qa_rules.basis import Basis
from qa_rules.records import Jack, Record


class JackLog(Struct):
    readings: list[Jack] = []

    def take(self, records: list[Record], basis: Basis) -> None:
        self.readings += [record for record in records if isinstance(record, Jack)]
