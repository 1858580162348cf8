"""`tieback device add`: register a device and give it an MQTT account."""

import re
import secrets
import time
from typing import TypedDict

from deploy.errors import DeployError
from deploy.nats import device_username, hash_password
from deploy.probes import probe_broker
from deploy.roster import Roster
from store.devices import register_device
from store.projects import UnknownProject
from tieback.service.database import migrated_database
from tieback.settings import Settings, SetupError

ID_PATTERN = re.compile(r"[a-z0-9_-]{1,64}")
ACCOUNT_LIMIT_S = 30


class Credentials(TypedDict):
    username: str
    password: str


def add_device(settings: Settings, project: str, device: str) -> Credentials:
    """Adding a device again gives it a new password.

    The embedded broker accepts the account by the time this returns. On a site's own broker,
    making the account is left to the site.
    """
    for kind, name in (("project", project), ("device", device)):
        if not ID_PATTERN.fullmatch(name):
            raise SetupError(f"{name!r} cannot be a {kind} id. Use up to 64 of a-z, 0-9, - and _.")
    credentials = Credentials(username=device_username(project, device), password=secrets.token_hex(16))
    try:
        with migrated_database(settings) as conn:
            register_device(conn, project, device, hash_password(credentials["password"]))
    except UnknownProject as error:
        raise SetupError(str(error)) from error
    if address := _embedded_broker_address(settings):
        _wait_until_accepted(f"mqtt://{credentials['username']}:{credentials['password']}@{address}")
    return credentials


def _embedded_broker_address(settings: Settings) -> str | None:
    urls = settings.urls_in_use()
    if urls and "broker" in Roster.read(settings.folder).members and urls["broker"] == settings.mqtt_url():
        return urls["broker"].rpartition("@")[2]
    return None


def _wait_until_accepted(url: str) -> None:
    deadline = time.monotonic() + ACCOUNT_LIMIT_S
    while True:
        try:
            return probe_broker(url)
        except DeployError as error:
            if time.monotonic() > deadline:
                raise SetupError(f"The broker has not taken the account ({error}). Add it again.") from None
        time.sleep(0.1)
