"""The commands that look after a running service."""

from pathlib import Path
from typing import Annotated

import typer

from qa_rules.routes import Route
from tieback.cli.options import AsJson, Data, print_json
from tieback.settings import Settings, SetupError

project = typer.Typer(no_args_is_help=True, help="Create and change projects.")
device = typer.Typer(no_args_is_help=True, help="Give rigs, jacks and loggers their accounts.")


def status(data: Data = None, as_json: AsJson = False) -> None:
    """Show which parts are running, and whether the checks keep up."""
    from tieback.service.status import read_status

    report = read_status(Settings.load(data))
    if as_json:
        print_json(report)
        return
    for part, health in report["health"].items():
        where = "external" if health["external"] else f"pid {report['processes'][part] or '-'}"
        print(f"{part:<9} {where:<12} {health['problem'] or 'ok'}")
    if report["backlog"]:
        print(f"Anchors waiting to be checked: {report['backlog']['pending']}")
    for route in report["routes"]:
        state = f"FAILING, {route['last_error']}; {route['waiting']} waiting" if route["failures"] else "ok"
        print(f"Alerts of {route['project_id']} to {route['label']}: {state}")
    if report["web_url"]:
        print(f"Pages: {report['web_url']}")


@project.command()
def apply(file: Annotated[Path, typer.Argument(help="The project file (TOML).")], data: Data = None) -> None:
    """Create or update a project. Returns once it is in force."""
    from ingest.files import FileError, read_project
    from ingest.projects import apply_project, await_checks
    from qa_rules.project_file import ProjectError
    from tieback.service.database import migrated_database

    try:
        wanted = read_project(file)
        _check_routes(file, wanted.notify)
        with migrated_database(Settings.load(data)) as conn:
            applied = apply_project(conn, wanted)
            unchecked = await_checks(conn, wanted.site.id)
    except FileError as error:
        raise SetupError(str(error)) from None
    except ProjectError as error:
        raise SetupError(f"{file}: {error}") from None
    print(f"Project {wanted.site.id} is at version {applied.version}. Anchors: {len(wanted.anchors)}.")
    if applied.taken_in:
        print(f"Records that were waiting and are now taken in: {applied.taken_in}.")
    if unchecked:
        print(f"Anchors still to be checked against it: {unchecked}. See `tieback status`.")


def _check_routes(file: Path, routes: tuple[Route, ...]) -> None:
    from workers.notify.channels import sender_for
    from workers.notify.sender import SendError

    for position, route in enumerate(routes, start=1):
        try:
            if route.url:
                sender_for(route.url)
        except SendError as error:
            raise SetupError(f"{file}: notify[{position}].url: {error}") from None


@device.command()
def add(project: str, device: str, data: Data = None, as_json: AsJson = False) -> None:
    """Make a device's MQTT account. Adding it again gives it a new password."""
    from tieback.service.devices import add_device

    account = add_device(Settings.load(data), project, device)
    if as_json:
        print_json(account)
        return
    print(f"Username    {account['username']}")
    print(f"Password    {account['password']}   (shown only now)")
    print(f"Publish to  tieback/v1/{project}/{device}/records   (QoS 1)")
    print(f"Client id   {project}-{device}, or any other with no dot in it")
