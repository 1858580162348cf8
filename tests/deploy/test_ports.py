import socket

import pytest

from deploy.errors import DeployError
from deploy.ports import Address, reserve


def test_a_server_can_listen_on_a_reserved_port_again_and_again(address):
    for _ in range(2):
        with socket.create_server((address.host, address.port)) as server:
            assert server.getsockname() == (address.host, address.port)


def test_a_busy_port_is_named_with_the_option_that_changes_it():
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
        message = f"Port {port} is already in use on 127.0.0.1. Choose another with --mqtt-port"
        with pytest.raises(DeployError, match=message), reserve(port=port, option="--mqtt-port"):
            pass


@pytest.mark.parametrize(
    ("host", "port", "message"),
    [("127.0.0.1", 65536, "--port must be between"), ("x" * 70, 0, "--host must be an address of this")],
)
def test_an_impossible_address_is_explained(host, port, message):
    with pytest.raises(DeployError, match=message), reserve(host, port):
        pass


@pytest.mark.parametrize(
    ("host", "local"), [("0.0.0.0", "127.0.0.1:80"), ("::", "[::1]:80"), ("127.0.0.2", "127.0.0.2:80")]
)
def test_a_wildcard_is_reached_by_loopback(host, local):
    assert str(Address(host, 80).local) == local
