"""Storing what messages hold. MQTT and HTTP both come through here."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import islice
from typing import Any, NamedTuple

from ingest.messages import Contents, Reader, seq_of
from qa_rules.text import Text
from qa_rules.whole_project.unlisted import unknown_anchors
from store.conditions import raise_condition
from store.database import Connection
from store.projects import ProjectCache, StoredProject, UnknownProject, hold_project
from store.records import Row, add_records
from store.rejected import WAITS_FOR_PROJECT, Origin, Refused, add_rejected, payload_digest
from store.vendor_payloads import VendorPayload, add_vendor_payloads


class Message(NamedTuple):
    project_id: str
    device: str | None
    payload: bytes
    origin: Origin | None = None
    """Set where it was rejected before and is being read again."""


class Receipt(NamedTuple):
    seq: int | str | None
    stored: int
    duplicates: int
    refused: list[Refused]

    def to_json(self) -> dict[str, Any]:
        return {
            "seq": self.seq,
            "stored": self.stored,
            "duplicates": self.duplicates,
            "rejected": [{"index": each.position, "reason": each.reason.en} for each in self.refused],
        }


class Intake:
    def __init__(self, projects: ProjectCache | None = None) -> None:
        self._projects = projects or ProjectCache()
        self._readers: dict[str, Reader] = {}

    def store(self, conn: Connection, messages: Sequence[Message]) -> list[Receipt]:
        """Store the records and the rejections of all these messages in one transaction."""
        by_project: dict[str, list[int]] = defaultdict(list)
        for index, message in enumerate(messages):
            by_project[message.project_id].append(index)
        receipts: dict[int, Receipt] = {}
        with conn.transaction():
            for project_id, indexes in sorted(by_project.items()):
                stored = self._store_project(conn, project_id, [messages[index] for index in indexes])
                receipts.update(zip(indexes, stored, strict=True))
        return [receipts[index] for index in range(len(messages))]

    def refuse(self, conn: Connection, message: Message, reason: Text, waits_for: str | None = None) -> Receipt:
        """Keep a whole message as rejected."""
        refused = Refused(0, message.payload, reason, waits_for)
        add_rejected(conn, message.project_id, [(message.device, message.origin or Origin(datetime.now(UTC)), refused)])
        return Receipt(seq_of(message.payload), 0, 0, [refused])

    def _store_project(self, conn: Connection, project_id: str, messages: list[Message]) -> list[Receipt]:
        hold_project(conn, project_id)
        try:
            stored = self._projects.get(conn, project_id)
        except UnknownProject:
            reason = Text(f"there is no project {project_id!r}", f"没有项目 {project_id!r}")
            return [self.refuse(conn, message, reason, WAITS_FOR_PROJECT) for message in messages]
        reader, arriving = self._reader(stored), Origin(datetime.now(UTC))
        read: list[tuple[str | None, Origin, Contents]] = []
        originals = []
        for _, device, payload, earlier in messages:
            origin = earlier or arriving
            contents = reader.read(payload, origin.received_at, device=device)
            if contents.mapped and device:
                originals.append(VendorPayload(device, origin.received_at, payload))
                origin = origin._replace(made_from=payload_digest(device, payload))
            read.append((device, origin, contents))
        rows = [
            Row(stored.anchor_keys[received.record.anchor], device, received, origin.import_id)
            for device, origin, contents in read
            for received in contents.received
        ]
        was_new = iter(add_records(conn, rows))
        if originals:
            add_vendor_payloads(conn, project_id, originals)
        if refusals := [(device, origin, each) for device, origin, contents in read for each in contents.refused]:
            add_rejected(conn, project_id, refusals)
            if unlisted := [(each.waits_for, each.time) for *_, each in refusals if each.waits_for and each.time]:
                first_at = min(time for _, time in unlisted)
                finding = unknown_anchors(Counter(anchor for anchor, _ in unlisted), first_at, stored.project.site)
                raise_condition(conn, project_id, None, finding, first_at)
        return [_receipt(contents, sum(islice(was_new, len(contents.received)))) for *_, contents in read]

    def _reader(self, stored: StoredProject) -> Reader:
        reader = self._readers.get(stored.project.site.id)
        if reader is None or reader.project is not stored.project:
            reader = self._readers[stored.project.site.id] = Reader(stored.project)
        return reader


def _receipt(contents: Contents, stored: int) -> Receipt:
    return Receipt(contents.seq, stored, len(contents.received) - stored, contents.refused)
