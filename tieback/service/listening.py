"""Where the service may listen, and by which name others reach it there."""

import logging
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from deploy.certificate import Certificate
from deploy.ports import Address
from tieback.service.certificates import examine
from tieback.settings import SetupError, stated_public_url

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Listening:
    host: str
    certificate: Certificate | None = None

    def url(self, scheme: str, bound: Address) -> str:
        """For others to use. `scheme` is the plain one."""
        if not self.certificate:
            return f"{scheme}://{bound.local}"
        return f"{scheme}s://{named_address(bound, examine(self.certificate).hosts, _public_host())}"


def choose_listening(host: str, chain: Path | None, key: Path | None, insecure: bool) -> Listening:
    """What --host, --tls-cert, --tls-key and --insecure ask for, if it is allowed and would work."""
    if chain and key:
        certificate = Certificate(chain.absolute(), key.absolute())
        if warning := examine(certificate).warning(datetime.now(UTC)):
            logger.warning("%s", warning)
        return Listening(host, certificate)
    if chain or key:
        raise SetupError("Give both --tls-cert and --tls-key. They may name the same file.")
    if not insecure and not _resolves_to_loopback(host):
        raise SetupError(
            f"Listening on {host or 'every address'} without TLS would show passwords and records to the network. "
            "Give --tls-cert and --tls-key, or --insecure if a proxy or a VPN protects it."
        )
    return Listening(host)


def named_address(bound: Address, certified: Sequence[str], public_host: str | None = None) -> Address:
    """The address to hand out: by a name that reaches the listener and, if there is one, passes a client's check."""
    if is_loopback(bound.host):
        names = [name for name in (bound.host, "localhost") if name in certified]
    else:
        exact = [name for name in certified if "*" not in name and not is_loopback(name)]
        names = [public_host] if public_host else sorted(exact, key=lambda name: name != bound.host)
    return Address(names[0], bound.port) if names else bound.local


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _public_host() -> str | None:
    try:
        return urlsplit(stated_public_url()).hostname
    except ValueError:
        raise SetupError("TIEBACK_PUBLIC_URL is not a URL like https://HOST:8000") from None


def _resolves_to_loopback(host: str) -> bool:
    try:
        return bool(host) and all(is_loopback(str(entry[4][0])) for entry in socket.getaddrinfo(host, None))
    except (OSError, UnicodeError) as error:
        raise SetupError(f"Cannot listen on {host!r}: --host must be an address of this machine ({error}).") from None
