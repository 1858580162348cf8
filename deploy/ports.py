"""Choose a port and keep it for a part, even while that part restarts."""

import errno
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from deploy.errors import DeployError

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def local(self) -> "Address":
        """Where a client on this machine finds a server that listens here."""
        return Address({"0.0.0.0": LOOPBACK, "::": "::1"}.get(self.host, self.host), self.port)


@contextmanager
def reserve(host: str = LOOPBACK, port: int = 0, option: str = "--port") -> Iterator[Address]:
    """Port 0 picks a free one. `option` is how the user would ask for another."""
    if not 0 <= port <= 65535:
        raise DeployError(f"{option} must be between 0 and 65535, not {port}.")
    try:
        holder = _bind(host, port)
    except (OSError, UnicodeError) as error:
        raise DeployError(_explain(error, host, port, option)) from None
    with holder:
        address = Address(*holder.getsockname()[:2])
        # Linux lets a server listen on a port that is only bound, and gives that port to no one else.
        if sys.platform != "linux":
            holder.close()
        yield address


def _bind(host: str, port: int) -> socket.socket:
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    family, kind, _, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    holder = socket.socket(family, kind)
    try:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(address)
    except OSError:
        holder.close()
        raise
    return holder


def _explain(error: Exception, host: str, port: int, option: str) -> str:
    code = error.errno if isinstance(error, OSError) else None
    if code == errno.EADDRINUSE:
        return f"Port {port} is already in use on {host}. Choose another with {option} (0 picks a free one)."
    if code == errno.EACCES:
        return f"This user may not listen on port {port}. Choose one above 1023 with {option}."
    return f"Cannot listen on {host!r}: --host must be an address of this machine ({error})."
