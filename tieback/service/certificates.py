"""Checking a site's certificate, and reading its names and dates."""

import ssl
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from typing import Any, NoReturn

from deploy.certificate import Certificate
from ingest.mqtt.address import pinned_to
from tieback.settings import SetupError, as_setup_errors

WARN_BEFORE = timedelta(days=14)


@dataclass(frozen=True)
class Validity:
    hosts: tuple[str, ...]
    starts_at: datetime
    expires_at: datetime

    def is_current(self, now: datetime) -> bool:
        return self.starts_at <= now <= self.expires_at

    def warning(self, now: datetime) -> str | None:
        """Never a reason not to start: the service still has records to check and alerts to send."""
        refused = "Browsers and devices that check it cannot connect."
        if now > self.expires_at:
            return f"The certificate expired on {self.expires_at:%Y-%m-%d}. {refused} Renew it and restart Tieback."
        if now < self.starts_at:
            return f"The certificate is not valid until {self.starts_at:%Y-%m-%d %H:%M} UTC. {refused} Check the clock."
        if now > self.expires_at - WARN_BEFORE:
            return f"The certificate expires on {self.expires_at:%Y-%m-%d}. Renew it and restart Tieback."
        return None


def examine(certificate: Certificate) -> Validity:
    """Raises SetupError unless a server could use it."""
    chain, key = certificate.chain, certificate.key

    def refuse_passphrase() -> NoReturn:
        raise SetupError(
            f"--tls-key: {key} is encrypted. Give a copy with no passphrase: openssl pkey -in KEY -out COPY"
        )

    server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    with as_setup_errors():
        key.open("rb").close()  # OpenSSL's error would not name the file.
        try:
            client = pinned_to(chain)
        except ssl.SSLError:
            raise SetupError(f"--tls-cert: {chain} holds no certificate in PEM form.") from None
    try:
        server.load_cert_chain(chain, key, refuse_passphrase)
        shown = _handshake(server, client)
    except ssl.SSLError as error:
        raise SetupError(_fault(certificate, error)) from None
    starts_at, expires_at = (
        datetime.fromtimestamp(ssl.cert_time_to_seconds(shown[field]), UTC) for field in ("notBefore", "notAfter")
    )
    hosts = tuple(
        name.lower() if kind == "DNS" else str(ip_address(name.strip()))
        for kind, name in shown.get("subjectAltName", ())
        if kind in ("DNS", "IP Address")
    )
    return Validity(hosts, starts_at, expires_at)


def _fault(certificate: Certificate, error: ssl.SSLError) -> str:
    chain, key = certificate.chain, certificate.key
    if error.reason in ("KEY_VALUES_MISMATCH", "KEY_TYPE_MISMATCH", "NO_CERTIFICATE_ASSIGNED"):
        return f"--tls-key: {key} is not the key of the first certificate in {chain}."
    if b"PRIVATE KEY-----" not in key.read_bytes():
        return f"--tls-key: {key} holds no private key in PEM form."
    return f"A server cannot use {chain} with {key}: {error}"


def _handshake(server: ssl.SSLContext, client: ssl.SSLContext) -> dict[str, Any]:
    """In memory. It is the standard library's way to read a certificate, and proves that the pin will hold."""
    to_server, to_client = ssl.MemoryBIO(), ssl.MemoryBIO()
    caller, called = client.wrap_bio(to_client, to_server), server.wrap_bio(to_server, to_client, server_side=True)
    for end in (caller, called) * 3:
        with suppress(ssl.SSLWantReadError):
            end.do_handshake()
    return dict(caller.getpeercert() or {})
