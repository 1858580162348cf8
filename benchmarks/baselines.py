"""What the service is measured against. Neither baseline checks anything."""

import json
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from hashlib import blake2b

from paho.mqtt.client import CallbackAPIVersion, Client

from benchmarks.service import Running
from benchmarks.simulated_site import Record
from ingest.mqtt.address import connect_to
from store.database import Connection

COLUMNS = "anchor_key, time, kind, digest, device, body"
TOPIC = "tieback/baseline"


def one_insert_a_message(running: Running, payloads: Sequence[bytes]) -> float:
    """Messages a second, for a paho subscriber that finds them all waiting at the broker."""
    keys: dict[str, int] = {}
    subscribed, stored = [], []

    def insert(_client, _data, message) -> None:
        row = _row(json.loads(message.payload), keys)
        running.conn.execute(f"INSERT INTO baseline ({COLUMNS}) VALUES (%s, %s, %s, %s, %s, %s)", row)
        stored.append(None)

    client = Client(CallbackAPIVersion.VERSION2, "baseline", clean_session=False)
    client.on_connect = lambda *_: client.subscribe(TOPIC, qos=1)
    client.on_subscribe = lambda *_: subscribed.append(None)
    client.on_message = insert
    connect_to(client, running.mqtt_url, keepalive_s=120)
    client.reconnect()
    while not subscribed:
        client.loop()
    running.publish_all((TOPIC, each) for each in payloads)
    with _table_like_records(running.conn):
        began = time.perf_counter()
        while len(stored) < len(payloads):
            if client.loop():
                raise ConnectionError("The baseline lost the broker")
        seconds = time.perf_counter() - began
    client.disconnect()
    return len(payloads) / seconds


def bare_copy(running: Running, records: Sequence[Record]) -> float:
    """Rows a second, with every row ready before the clock starts."""
    keys: dict[str, int] = {}
    rows = [_row(each, keys) for each in records]
    with _table_like_records(running.conn), running.conn.cursor() as cursor:
        began = time.perf_counter()
        with cursor.copy(f"COPY baseline ({COLUMNS}) FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        return len(rows) / (time.perf_counter() - began)


def _row(record: Record, keys: dict[str, int]) -> tuple[object, ...]:
    fields = dict(record)
    anchor, kind, stamp = fields.pop("anchor"), fields.pop("kind"), fields.pop("time")
    body = json.dumps(fields, separators=(",", ":"))
    digest = blake2b(body.encode(), digest_size=16).digest()
    return keys.setdefault(anchor, len(keys)), datetime.fromisoformat(stamp).astimezone(UTC), kind, digest, "rig", body


@contextmanager
def _table_like_records(conn: Connection) -> Iterator[None]:
    conn.execute(
        "CREATE TABLE baseline (LIKE records INCLUDING DEFAULTS, PRIMARY KEY (anchor_key, kind, time, digest))"
    )
    if conn.execute("SELECT FROM pg_extension WHERE extname = 'timescaledb'").rowcount:
        conn.execute(
            """SELECT create_hypertable('baseline', 'time', chunk_time_interval => time_interval,
                                        create_default_indexes => false)
               FROM timescaledb_information.dimensions WHERE hypertable_name = 'records'"""
        )
    conn.execute("CHECKPOINT")
    yield
    conn.execute("DROP TABLE baseline")
