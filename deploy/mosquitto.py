"""The ACL of a site's own Mosquitto. A pattern will not do: `%u` fills one level, and a device's name two."""

from collections.abc import Iterable

from deploy.nats import DeviceLogin, device_username


def acl(service_user: str, devices: Iterable[DeviceLogin]) -> str:
    lines = [
        "# Install as /etc/mosquitto/acl. `tieback device acl` prints it with the devices that are in good standing.",
        "",
        f"user {service_user}",
        "topic readwrite tieback/#",
    ]
    for login in devices:
        if not login.is_revoked:
            topics = f"tieback/v1/{login.project}/{login.device}"
            lines += ["", f"user {device_username(login.project, login.device)}", f"topic write {topics}/records"]
            lines += [f"topic read {topics}/receipts", f"topic read {topics}/advice"]
    return "\n".join(lines) + "\n"
