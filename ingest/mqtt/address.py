"""Where a client finds its broker and its topics. The gateway imports this, so it needs paho alone."""

from urllib.parse import unquote, urlsplit

from paho.mqtt.client import Client

PREFIX = "tieback/v1"


def connect_to(client: Client, url: str, keepalive_s: int) -> None:
    """The connection is made, and made again, once the client's loop runs."""
    address = urlsplit(url)
    secure = address.scheme == "mqtts"
    if address.username:
        client.username_pw_set(unquote(address.username), unquote(address.password or ""))
    if secure:
        client.tls_set()
    client.connect_async(address.hostname or "", address.port or (8883 if secure else 1883), keepalive=keepalive_s)
