"""A simulated device's connection to the broker, with its own account, as a real device would have."""

import json
import logging
import threading
import time
from itertools import count
from queue import Empty, SimpleQueue
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from ingest.mqtt.address import connect_to
from tieback.demo.crew import Span
from tieback.demo.recorder import Record

log = logging.getLogger(__name__)

BATCH_SIZE = 1000
RESEND_AFTER_S = 15.0
# Longer than the service takes to stop or to restart a part, so that neither is reported as a fault.
COMPLAIN_AFTER_ATTEMPTS = 4
REPAIRABLE_RULES = ("jet.pressure", "jet.speed")


class RejectedRecordsError(Exception):
    pass


class Link:
    def __init__(self, mqtt_url: str, project: str, device: str) -> None:
        """`mqtt_url` has the device's account in it."""
        self._topic = f"tieback/v1/{project}/{device}"
        self._device = device
        # Receipts for an earlier run's messages may still arrive, so its numbers must not be used again.
        self._sequence = count(time.time_ns() // 1000)
        self._awaited: dict[int, SimpleQueue[dict[str, Any]]] = {}
        self._orders_m: dict[tuple[str, str], list[Span]] = {}
        self._advised = threading.Condition()
        self._listening = threading.Event()

        self._client = Client(CallbackAPIVersion.VERSION2)
        self._client.reconnect_delay_set(max_delay=5)
        self._client.on_connect = self._on_connect
        self._client.on_subscribe = lambda *_: self._listening.set()
        self._client.on_disconnect = lambda *_: self._listening.clear()
        self._client.message_callback_add(f"{self._topic}/receipts", self._on_receipt)
        self._client.message_callback_add(f"{self._topic}/advice", self._on_advice)
        self._client.on_connect_fail = lambda *_: None  # `_deliver` complains, once it is more than a restart.
        connect_to(self._client, mqtt_url, keepalive_s=60)
        self._client.loop_start()

    def send(self, records: list[Record]) -> None:
        """Return once the records are stored. Waiting keeps a backlog from crowding out other devices."""
        for first in range(0, len(records), BATCH_SIZE):
            receipt = self._deliver(records[first : first + BATCH_SIZE])
            if receipt["rejected"]:
                raise RejectedRecordsError(f"{self._device}: {receipt['rejected'][0]['reason']}")

    def rejet_orders(self, anchor: str, expected: bool, timeout_s: float) -> list[Span]:
        """The depths that advice says to jet again, after giving it time to say what is expected."""

        def orders_m() -> list[Span]:
            return [span for rule in REPAIRABLE_RULES for span in self._orders_m.get((anchor, rule), [])]

        with self._advised:
            self._advised.wait_for(lambda: bool(orders_m()) == expected, timeout_s)
            return orders_m()

    def _deliver(self, records: list[Record]) -> dict[str, Any]:
        seq = next(self._sequence)
        payload = json.dumps({"seq": seq, "records": records})
        receipts = self._awaited[seq] = SimpleQueue()
        attempts = 0
        while True:
            if self._listening.wait(RESEND_AFTER_S):
                self._client.publish(f"{self._topic}/records", payload, qos=1)
                try:
                    receipt = receipts.get(timeout=RESEND_AFTER_S)
                except Empty:
                    pass
                else:
                    del self._awaited[seq]
                    return receipt
            attempts += 1
            if attempts == COMPLAIN_AFTER_ATTEMPTS:
                cause = "gets no receipt" if self._listening.is_set() else "cannot sign in to the broker"
                log.warning("Simulated device %s %s, and keeps trying", self._device, cause)

    def _on_connect(self, client: Client, *_: object) -> None:
        client.subscribe([(f"{self._topic}/receipts", 1), (f"{self._topic}/advice", 1)])

    def _on_receipt(self, _client: Client, _userdata: object, message: MQTTMessage) -> None:
        receipt = json.loads(message.payload)
        if receipts := self._awaited.get(receipt["seq"]):
            receipts.put(receipt)

    def _on_advice(self, _client: Client, _userdata: object, message: MQTTMessage) -> None:
        advice = json.loads(message.payload)
        spans_m = (advice.get("spans_m") or []) if advice["status"] == "fail" else []
        with self._advised:
            self._orders_m[advice["anchor"], advice["rule"]] = [(top, bottom) for top, bottom in spans_m]
            self._advised.notify_all()
