"""The ingest process: take what has arrived, commit it, and only then acknowledge it."""

import json
import logging
import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psycopg

from ingest.intake import Intake, Message, Receipt
from ingest.mqtt.adviser import Adviser
from ingest.mqtt.link import Delivery, Link
from qa_rules.text import Text
from store.database import Connection, Reconnecting, installation_id
from store.watch import note_ingest_alive

logger = logging.getLogger(__name__)

BATCH_MESSAGES = 2000
BATCH_BYTES = 1024 * 1024
ADVICE_EVERY_S = 0.1
ALIVE_EVERY_S = 10.0
RETRY_S = 0.5


def run_ingest(
    database_url: str,
    mqtt_url: str,
    *,
    wake: Callable[[], None],
    on_ready: Callable[[], None],
    stop: threading.Event,
) -> None:
    """Runs until `stop` is set. `wake` tells the workers that there are new records."""
    database, intake = Reconnecting(database_url), Intake()
    # The id cannot be guessed, so no device can take over the session and empty its queue.
    link = Link(mqtt_url, f"tieback-{installation_id(database.get())[:15]}", on_ready)
    adviser, advised_at = Adviser(link), 0.0
    alive_at = 0.0
    batch: list[Delivery] = []
    link.start()
    try:
        while not stop.is_set():
            batch = batch or _next_batch(link.deliveries)
            try:
                if batch:
                    receipts = store_batch(database.get(), intake, [delivery.message for delivery in batch])
                    _confirm(link, batch, receipts)
                    batch = []
                    wake()
                if time.monotonic() - advised_at >= ADVICE_EVERY_S:
                    adviser.send(database.get())
                    advised_at = time.monotonic()
                if link.is_connected and time.monotonic() - alive_at >= ALIVE_EVERY_S:
                    note_ingest_alive(database.get())
                    alive_at = time.monotonic()
            except psycopg.Error as error:
                logger.warning("Cannot write to the database, and will try again: %s", error)
                database.close()
                stop.wait(RETRY_S)
    finally:
        link.stop()
        database.close()


def _next_batch(deliveries: queue.SimpleQueue[Delivery]) -> list[Delivery]:
    """Whatever has arrived. A busy site gets large batches and a quiet one no delay."""
    batch, size = [], 0
    with suppress(queue.Empty):
        batch.append(deliveries.get(timeout=ADVICE_EVERY_S))
        while len(batch) < BATCH_MESSAGES and (size := size + len(batch[-1].message.payload)) < BATCH_BYTES:
            batch.append(deliveries.get_nowait())
    return batch


def store_batch(conn: Connection, intake: Intake, messages: list[Message]) -> list[Receipt]:
    """A message that breaks the reader or the database is found by halving, and kept as rejected."""
    try:
        return intake.store(conn, messages)
    except Exception as error:
        its_own_fault = psycopg.DataError | psycopg.errors.ProgramLimitExceeded
        if isinstance(error, psycopg.Error) and not isinstance(error, its_own_fault):
            raise
        if len(messages) == 1:
            logger.exception("A message could not be stored")
            # The names too may be what the database refused.
            project_id, device = (ascii(name or "")[1:-1][:200] for name in messages[0][:2])
            safe = Message(project_id, device, messages[0].payload)
            return [
                intake.refuse(conn, safe, Text(f"could not be stored: {error!a:.200}", f"无法存储：{error!a:.200}"))
            ]
    half = len(messages) // 2
    return store_batch(conn, intake, messages[:half]) + store_batch(conn, intake, messages[half:])


def _confirm(link: Link, batch: list[Delivery], receipts: list[Receipt]) -> None:
    link.acknowledge(batch)
    for (message, *_), receipt in zip(batch, receipts, strict=True):
        if receipt.seq is not None and message.device:
            with suppress(ValueError):  # Names that make no topic have no one to answer.
                link.publish(message.project_id, message.device, "receipts", json.dumps(receipt.to_json()))
