import pytest
import redis

from deploy.valkey import start_valkey


def test_it_needs_its_password_and_saves_nothing(supervisor, folder, address):
    url = start_valkey(supervisor, folder, address)
    supervisor.wait_until_ready()
    with redis.Redis.from_url(url, decode_responses=True) as client:
        found = client.config_get("bind", "save", "appendonly")
    assert found == {"bind": "127.0.0.1", "save": "", "appendonly": "no"}
    with pytest.raises(redis.AuthenticationError), redis.Redis.from_url(f"redis://{address}") as stranger:
        stranger.ping()
