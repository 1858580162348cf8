"""Bounds the embedded broker's queue, through NATS's own protocol, since its configuration file cannot.

The file limits only the whole store. When that is full no session can be saved, so ingest cannot sign in to empty it.
"""

import json
import socket
from typing import Any

from deploy.errors import DeployError
from deploy.ports import Address
from deploy.probes import TIMEOUT_S

KEEPER_USER = "keeper"
READ, UPDATE, REPLY = "$JS.API.STREAM.INFO.$MQTT_msgs", "$JS.API.STREAM.UPDATE.$MQTT_msgs", "_INBOX.keeper"


def limit_queue(address: Address, password: str, limit_bytes: int) -> None:
    """A full queue then refuses new messages, unacknowledged, and drops none. It exists once a client has signed in."""
    config = _ask(address, password, READ, "")["config"]
    _ask(address, password, UPDATE, json.dumps(config | {"max_bytes": limit_bytes, "discard": "new"}))


def _ask(address: Address, password: str, subject: str, body: str) -> dict[str, Any]:
    account = json.dumps({"user": KEEPER_USER, "pass": password, "verbose": False})
    request = f"CONNECT {account}\r\nSUB {REPLY} 1\r\nPUB {subject} {REPLY} {len(body)}\r\n{body}\r\n"
    try:
        with socket.create_connection((address.host, address.port), TIMEOUT_S) as link, link.makefile("rb") as lines:
            link.sendall(request.encode())
            answer: dict[str, Any] = next((json.loads(line) for line in lines if line.startswith(b"{")), {})
    except OSError as error:
        raise DeployError(f"cannot limit its queue: {error}") from None
    if "config" not in answer:
        raise DeployError(f"cannot limit its queue: {answer.get('error', 'no answer')}")
    return answer
