"""A real `tieback up` under load, and what the database and the processes say about it."""

import argparse
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import islice
from pathlib import Path

import msgspec
import psutil
from paho.mqtt.client import CallbackAPIVersion, Client, MQTTMessageInfo

from benchmarks.simulated_site import PROJECT, Record, project_file
from ingest.mqtt.address import PREFIX, connect_to
from store.database import connect
from tests.faults.stack import Stack
from tests.servers import timescale
from tests.servers.waiting import wait_for
from tieback.settings import Settings

STACKS = {"external": "TimescaleDB, Redis, Mosquitto", "embedded": "Embedded"}
PARTS = ("ingest", "worker", "database", "broker", "queue", "web")
PATIENCE_S = 900


def stack_options(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--stack", choices=STACKS, action="append", help="Default: both.")
    return parser


def records_topic(device: str) -> str:
    return f"{PREFIX}/{PROJECT}/{device}/records"


def batches(records: Iterable[Record], size: int) -> Iterator[list[Record]]:
    remaining = iter(records)
    while batch := list(islice(remaining, size)):
        yield batch


@contextmanager
def running_service(kind: str, anchors: Iterable[str]) -> Iterator["Running"]:
    timescale.SETTINGS["fsync"] = "on"  # The tests do without.
    with tempfile.TemporaryDirectory(prefix="tieback-bench-") as folder, Stack(kind, Path(folder)) as stack:
        (file := Path(folder, "project.toml")).write_text(project_file(anchors))
        stack.run("project", "apply", file)
        with closing(Running(stack)) as running:
            yield running


class Running:
    """Every simulated device publishes to its own topic, over the one connection that is kept here."""

    def __init__(self, stack: Stack) -> None:
        self.stack, self.conn = stack, connect(stack.service.database_url)
        self.mqtt_url = Settings(stack.service.data_dir).mqtt_url()
        self.client = Client(CallbackAPIVersion.VERSION2)
        self.client.max_inflight_messages_set(1000)
        connect_to(self.client, self.mqtt_url, keepalive_s=60)
        self.client.loop_start()
        wait_for(self.client.is_connected, "the broker")

    def close(self) -> None:
        self.client.disconnect()
        self.client.loop_stop()
        self.conn.close()

    def publish(self, topic: str, payload: bytes) -> MQTTMessageInfo:
        return self.client.publish(topic, payload, qos=1)

    def publish_all(self, messages: Iterable[tuple[str, bytes]]) -> None:
        """Returns when the broker has them."""
        for number, (topic, payload) in enumerate(messages):
            last = self.publish(topic, payload)
            if number % 20_000 == 19_999:  # MQTT has only so many packet ids.
                last.wait_for_publish(PATIENCE_S)
        last.wait_for_publish(PATIENCE_S)

    def load_history(self, records: Iterable[Record]) -> None:
        messages, count = [], self.stored()
        for batch in batches(records, 2000):
            messages.append((records_topic("history"), msgspec.json.encode(batch)))
            count += len(batch)
        self.publish_all(messages)
        self.await_checked(count)

    def stored(self) -> int:
        [(count,)] = self.conn.execute("SELECT coalesce(sum(stored), 0) FROM record_counts")
        return int(count)

    def await_checked(self, count: int) -> None:
        """Until that many records are stored, and the rules have seen every one."""
        deadline = time.monotonic() + PATIENCE_S
        waiting = "SELECT FROM pending_checks UNION ALL SELECT FROM pending_project_checks LIMIT 1"
        while self.stored() < count or self.conn.execute(waiting).rowcount:
            if time.monotonic() > deadline:
                raise TimeoutError(f"{self.stored():,} of {count:,} are stored{self.stack.service.logs()}")
            time.sleep(0.05)
        [(faults,)] = self.conn.execute(
            "SELECT (SELECT count(*) FROM rejected) + (SELECT count(*) FROM anchor_states WHERE crashed)"
        )
        if faults or self.stored() != count:
            raise AssertionError(f"Records were rejected or doubled, or a rule crashed{self.stack.service.logs()}")

    def cpu_seconds(self) -> Counter[str]:
        """Used so far, by part."""
        used = Counter[str]()
        for part in PARTS:
            for process in self.stack.family(part):
                with suppress(psutil.NoSuchProcess):
                    used[part] += sum(process.cpu_times()[:4])
        return used

    def memory_mib(self) -> Counter[str]:
        """By part, with a page that processes share divided between them (PSS)."""
        families = {part: self.stack.family(part) for part in PARTS}
        used = Counter[str]()
        for part, family in (families | {"up": [psutil.Process(self.stack.service.process.pid)]}).items():
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    used[part] += process.memory_full_info().pss / 2**20
        return used
