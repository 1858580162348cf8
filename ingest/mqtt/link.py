"""The connection to the broker. Its callbacks only hand messages over, so the keep-alive never stalls."""

import logging
import queue
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from paho.mqtt.client import Client, MQTTMessage, MQTTMessageInfo
from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion
from paho.mqtt.reasoncodes import ReasonCode

from ingest.intake import Message
from ingest.mqtt.address import PREFIX, connect_to

logger = logging.getLogger(__name__)


class Delivery(NamedTuple):
    message: Message
    packet_id: int
    qos: int
    connection: int


class Link:
    def __init__(self, url: str, client_id: str, on_subscribed: Callable[[], None]) -> None:
        # Unbounded, since the broker's limit on unacknowledged messages bounds it.
        self.deliveries: queue.SimpleQueue[Delivery] = queue.SimpleQueue()
        self._on_subscribed = on_subscribed
        self._connection = 0
        self._changing_connection = threading.Lock()
        # A fixed id and a session that is not clean make the broker queue for us while we are away.
        self._client = client = Client(
            CallbackAPIVersion.VERSION2,
            client_id,
            clean_session=False,
            protocol=MQTTProtocolVersion.MQTTv311,
            manual_ack=True,
        )
        client.suppress_exceptions = True
        client.enable_logger(logger)
        client.max_inflight_messages_set(200)
        client.reconnect_delay_set(1, 3)
        client.on_connect = self._connected
        client.on_disconnect = self._disconnected
        client.on_subscribe = self._subscribed
        client.on_message = self._received
        connect_to(client, url, keepalive_s=30)

    def start(self) -> None:
        self._client.loop_start()

    def stop(self) -> None:
        self._client.disconnect()
        self._client.loop_stop()

    @property
    def is_connected(self) -> bool:
        return self._client.is_connected()

    def acknowledge(self, deliveries: list[Delivery]) -> None:
        with self._changing_connection:
            for delivery in deliveries:
                # On a new connection the same packet id may be another message, not yet stored.
                if delivery.connection == self._connection:
                    self._client.ack(delivery.packet_id, delivery.qos)

    def publish(self, project_id: str, device: str, channel: str, payload: str) -> MQTTMessageInfo:
        return self._client.publish(f"{PREFIX}/{project_id}/{device}/{channel}", payload, qos=1)

    def _connected(self, client: Client, _data: Any, _flags: Any, reason: ReasonCode, _properties: Any) -> None:
        if reason.is_failure:
            logger.error("The broker refused the connection: %s", reason)
        else:
            client.subscribe(f"{PREFIX}/+/+/records", qos=1)

    def _disconnected(self, _client: Client, _data: Any, _flags: Any, reason: ReasonCode, _properties: Any) -> None:
        with self._changing_connection:
            self._connection += 1
        if reason.is_failure:
            logger.warning("Lost the broker: %s", reason)

    def _subscribed(self, _client: Client, _data: Any, _id: int, granted: list[ReasonCode], _properties: Any) -> None:
        if granted[0].value == 1:
            self._on_subscribed()
        else:
            logger.error("The broker did not grant QoS 1 on %s/+/+/records: %s", PREFIX, granted[0])

    def _received(self, _client: Client, _data: Any, packet: MQTTMessage) -> None:
        project_id, device, _ = ["", "", "", *packet.topic.split("/")][-3:]
        message = Message(project_id, device, bytes(packet.payload))
        self.deliveries.put(Delivery(message, packet.mid, packet.qos, self._connection))
