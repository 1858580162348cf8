"""The queue and the broker that a site would run itself: Debian's Redis and Mosquitto."""

import getpass
import secrets
from contextlib import contextmanager
from importlib.resources import files

from deploy.folder import DataFolder, write_private
from deploy.parts import Part
from deploy.ports import reserve
from deploy.probes import probe_broker, probe_queue
from deploy.supervisor import Supervisor
from tests.servers import debian

SET_BY_THE_SITE = ("listener", "allow_anonymous", "password_file", "acl_file", "persistence_location")


@contextmanager
def redis_server(folder):
    program = debian.program("redis-server", package="redis-server")
    password = secrets.token_hex(16)
    with reserve() as address, Supervisor(DataFolder(folder)) as supervisor:
        config = f'bind {address.host}\nport {address.port}\nrequirepass {password}\nsave ""\n'
        write_private(folder / "redis.conf", config)
        url = f"redis://:{password}@{address}/0"
        supervisor.start(Part("redis", [program, "redis.conf"], lambda: probe_queue(url), cwd=folder))
        supervisor.wait_until_ready()
        yield url


@contextmanager
def mosquitto_server(folder):
    """With the settings that Tieback ships, but open to anyone on loopback."""
    program = debian.program("mosquitto", package="mosquitto")
    shipped = files("deploy").joinpath("mosquitto.conf").read_text().splitlines()
    with reserve() as address, Supervisor(DataFolder(folder)) as supervisor:
        config = [line for line in shipped if not line.startswith(SET_BY_THE_SITE)]
        config += [f"listener {address.port} {address.host}", "allow_anonymous true"]
        config += [f"user {getpass.getuser()}"]  # As root it would become a user who cannot enter the folder.
        write_private(folder / "mosquitto.conf", "\n".join(config) + "\n")
        url = f"mqtt://{address}"
        command = [program, "-c", "mosquitto.conf"]
        supervisor.start(Part("mosquitto", command, lambda: probe_broker(url), cwd=folder))
        supervisor.wait_until_ready()
        yield url
