import socket

import pytest

from deploy import probes
from deploy.errors import DeployError
from deploy.probes import SERVER_PROBES

SCHEMES = {"database": "postgresql", "broker": "mqtt", "queue": "redis"}


@pytest.mark.parametrize("server", SERVER_PROBES)
@pytest.mark.parametrize(
    "url",
    [
        "hush",
        "http://me:hush@{address}",
        "{scheme}://me:hush/x@{address}",
        "{scheme}://me:hush",
        "{scheme}://me:hush@[::1",
    ],
)
def test_a_malformed_url_is_explained_without_its_password(server, url, address):
    with pytest.raises(DeployError, match=f"not a URL like {SCHEMES[server]}://") as caught:
        SERVER_PROBES[server](url.format(scheme=SCHEMES[server], address=address))
    assert "hush" not in str(caught.value)


def test_the_half_of_a_password_that_libpq_takes_for_a_host_is_not_shown(address):
    with pytest.raises(DeployError, match=r"^not a URL like"):
        SERVER_PROBES["database"](f"postgresql://me:x@hush@{address}/site")


@pytest.mark.parametrize("server", SERVER_PROBES)
def test_a_closed_port_is_named_without_the_password(server, address):
    with pytest.raises(DeployError, match=f"cannot connect to {address}: .*refused") as caught:
        SERVER_PROBES[server](f"{SCHEMES[server]}://me:hush@{address}")
    assert "hush" not in str(caught.value)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("server", SERVER_PROBES)
def test_a_server_that_listens_but_never_answers_is_not_healthy(server, address, monkeypatch):
    monkeypatch.setattr(probes, "TIMEOUT_S", 1)
    with (
        socket.create_server((address.host, address.port)),
        pytest.raises(DeployError, match="cannot connect"),
    ):
        SERVER_PROBES[server](f"{SCHEMES[server]}://me:hush@{address}")
