"""Judging records with no server, by the same readers and rules as the service."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path

from ingest.files import record_texts
from ingest.messages import Reader
from qa_rules.alarms import Alarm
from qa_rules.anchor_log import AnchorLog, Clock
from qa_rules.basis import Basis
from qa_rules.project import Anchor, Project
from qa_rules.records import Jack, Record, Rig
from qa_rules.results import Json, Rejection, Wording, results_document
from qa_rules.text import Language
from qa_rules.verdict import Verdict
from qa_rules.whole_project.judge import judge_project
from qa_rules.whole_project.unlisted import UNKNOWN_ANCHOR_RULE, unknown_anchors


class Check:
    def __init__(self, project: Project, default_anchor: str | None = None) -> None:
        self._project = project
        self._reader = Reader(project, default_anchor)
        self._now = datetime.now(UTC)
        self._records: dict[str, list[Record]] = defaultdict(list)
        self._unlisted: dict[bytes, tuple[str, datetime]] = {}
        self.rejected: list[Rejection] = []
        self.unusable_files: list[str] = []

    def read_file(self, path: Path) -> None:
        rejected_before = len(self.rejected)
        if not sum(self.read(text, f"{path.name}:{number}") for number, text in record_texts(path)):
            first = self.rejected[rejected_before:][:1]
            cause = f"no line is a record in JSON ({first[0].reason.en})" if first else "the file is empty"
            self.unusable_files.append(f"{path}: {cause}")

    def read(self, payload: bytes, where: str) -> int:
        """Returns how many records it held, whether or not the project lists their anchors."""
        contents = self._reader.read(payload, self._now, limited=False)
        for received in contents.received:
            self._records[received.record.anchor].append(received.record)
        count = len(contents.received)
        several = count + len(contents.refused) > 1
        for refused in contents.refused:
            self.rejected.append(Rejection(f"{where}[{refused.position}]" if several else where, refused.reason))
            if refused.waits_for and refused.time:
                self._unlisted[refused.payload] = refused.waits_for, refused.time
                count += 1
        return count

    def results(self, at: datetime | None = None, language: Language = "en") -> Json:
        project = self._project
        at = at or max((record.time for records in self._records.values() for record in records), default=None)
        verdicts = {anchor.id: self._judge(anchor, at) for anchor in project.anchors}
        alarms: list[tuple[str | None, Alarm]] = [
            (anchor, alarm) for anchor, verdict in verdicts.items() for alarm in verdict.alarms
        ]
        evidence = {anchor: verdict.evidence for anchor, verdict in verdicts.items()}
        whole = judge_project(project, evidence, at or self._now.replace(microsecond=0))
        if self._unlisted:
            first_at = min(time for _, time in self._unlisted.values())
            counts = Counter(anchor for anchor, _ in self._unlisted.values())
            whole.findings.append(unknown_anchors(counts, first_at, project.site))
            whole.alarms.append(Alarm(UNKNOWN_ANCHOR_RULE, "warn", first_at))
        alarms += [(None, alarm) for alarm in whole.alarms]
        return results_document(verdicts, whole, alarms, self.rejected, Wording(language, project.site.zone))

    def _judge(self, anchor: Anchor, at: datetime | None) -> Verdict:
        basis, log = Basis.of(self._project, anchor), AnchorLog()
        records = self._records.get(anchor.id, [])
        log.extend((record for record in records if at and record.time <= at), basis)
        # The end of the input counts as `finished`, but a moment in the middle of it does not.
        going_on = {type(record) for record in records if at and record.time > at}
        rig_left = at is not None and log.rig_idle_at(at)
        return log.judge(basis, Clock(at, at, rig_left, Rig not in going_on, Jack not in going_on))


def check_records(project: Project, items: Iterable[Json], at: datetime | None = None) -> Json:
    """The results document for records that are already in memory."""
    check = Check(project)
    for number, item in enumerate(items, start=1):
        check.read(json.dumps(item).encode(), f"record {number}")
    return check.results(at)
