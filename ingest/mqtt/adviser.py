"""Sending the workers' advice to the devices."""

from paho.mqtt.client import MQTTMessageInfo
from paho.mqtt.enums import MQTTErrorCode

from ingest.mqtt.link import Link
from store.advice import mark_sent, unsent_advice
from store.database import Connection

_AT_A_TIME = 200


class Adviser:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._in_flight: dict[int, MQTTMessageInfo] = {}

    def send(self, conn: Connection) -> None:
        """Publish what is new, and strike off what the broker has confirmed. Never waits for the broker."""
        for advice_id, sending in list(self._in_flight.items()):
            if sending.rc != MQTTErrorCode.MQTT_ERR_SUCCESS:
                del self._in_flight[advice_id]
        if confirmed := [advice_id for advice_id, sending in self._in_flight.items() if sending.is_published()]:
            mark_sent(conn, confirmed)
            for advice_id in confirmed:
                del self._in_flight[advice_id]
        if not self._link.is_connected:
            return
        for advice in unsent_advice(conn, _AT_A_TIME):
            if advice.id not in self._in_flight:
                sending = self._link.publish(advice.project_id, advice.device, "advice", advice.payload)
                self._in_flight[advice.id] = sending
