"""The pages behind the sign-in."""

from typing import Annotated

from fastapi import Depends, FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles

from dashboards.backend import Backend, TheBackend
from dashboards.pages import entrance
from dashboards.pages.downloads import routes as downloads
from dashboards.pages.engineer import routes as engineer
from dashboards.pages.load_cache import LoadCache
from dashboards.pages.owner import routes as owner
from dashboards.pages.rendering import FOLDER, deafness, live_page
from dashboards.pages.signed_in import reading, signed_in_router
from dashboards.pages.site_view import read_site
from dashboards.pages.supervisor import routes as supervisor
from dashboards.pages.supervisor.choice import Choice
from store.database import Connection
from store.health import backlog
from store.projects import StoredProject, project_ids

router = signed_in_router()


def add_pages(app: FastAPI) -> None:
    app.state.loads = LoadCache()
    for each in (entrance.router, router, supervisor.router, owner.router, engineer.router, downloads.router):
        app.include_router(each)
    app.mount("/static", StaticFiles(directory=FOLDER / "static"))


@router.get("/")
def home(request: Request, backend: TheBackend) -> Response:
    with reading(backend) as conn:
        projects = [backend.projects.get(conn, project_id) for project_id in project_ids(conn)]
        if len(projects) == 1:
            return _site_page(request, backend, conn, projects[0], Choice())
        sites = [(each.project.site, len(each.project.anchors)) for each in projects]
        return live_page(request, "projects.html", sites, backlog(conn))


@router.get("/projects/{project_id}")
def site(request: Request, backend: TheBackend, project_id: str, choice: Annotated[Choice, Depends()]) -> Response:
    with reading(backend) as conn:
        return _site_page(request, backend, conn, backend.projects.get(conn, project_id), choice)


def _site_page(request: Request, backend: Backend, conn: Connection, stored: StoredProject, choice: Choice) -> Response:
    view = read_site(conn, stored, choice, backend.broker)
    return live_page(request, "site.html", view, backlog(conn), stored.project.site, deaf=deafness(conn))
