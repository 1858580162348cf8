"""The servers' probes, trusting a broker just as ingest will."""

from collections.abc import Callable

from deploy.probes import SERVER_PROBES, probe_broker
from ingest.mqtt.address import explain, tls_context


def probe_mqtt(url: str) -> None:
    probe_broker(url, tls_context, explain)


PROBES: dict[str, Callable[[str], None]] = {**SERVER_PROBES, "broker": probe_mqtt}
