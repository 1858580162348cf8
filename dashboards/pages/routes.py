"""The pages behind the sign-in."""

from typing import Annotated

from fastapi import Depends, FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles

from dashboards.access.callers import Caller, readable_projects
from dashboards.access.guard import STATIC_FILES, allow
from dashboards.backend import Backend, TheBackend
from dashboards.pages import account, entrance
from dashboards.pages.downloads import routes as downloads
from dashboards.pages.engineer import routes as engineer
from dashboards.pages.owner import routes as owner
from dashboards.pages.rendering import FOLDER, deafness, live_page
from dashboards.pages.signed_in import page_router, reading
from dashboards.pages.site_view import read_site
from dashboards.pages.supervisor import routes as supervisor
from dashboards.pages.supervisor.choice import Choice
from store.database import Connection
from store.health import Backlog
from store.metrics import project_backlog
from store.projects import StoredProject

router = page_router()


def add_pages(app: FastAPI) -> None:
    app.state.cookie_suffix = None
    app.include_router(router)
    for each in (entrance, account, supervisor, owner, engineer, downloads):
        app.include_router(each.router)
    app.mount(STATIC_FILES, StaticFiles(directory=FOLDER / "static"))


@router.get("/")
@allow("any user")
def home(request: Request, backend: TheBackend, caller: Caller) -> Response:
    with reading(backend) as conn:
        projects = [backend.projects.get(conn, project_id) for project_id in readable_projects(conn, caller)]
        if len(projects) == 1:
            return _site_page(request, backend, conn, projects[0], Choice())
        sites = [(each.project.site, len(each.project.anchors)) for each in projects]
        backlogs = [project_backlog(conn, site.id) for site, _ in sites]
        oldest_s = max((each.oldest_pending_s or 0 for each in backlogs), default=0)
        return live_page(request, "projects.html", sites, Backlog(sum(each.pending for each in backlogs), oldest_s))


@router.get("/projects/{project_id}")
@allow("owner")
def site(request: Request, backend: TheBackend, project_id: str, choice: Annotated[Choice, Depends()]) -> Response:
    with reading(backend) as conn:
        return _site_page(request, backend, conn, backend.projects.get(conn, project_id), choice)


def _site_page(request: Request, backend: Backend, conn: Connection, stored: StoredProject, choice: Choice) -> Response:
    view = read_site(conn, stored, choice, backend.broker)
    site = stored.project.site
    return live_page(request, "site.html", view, project_backlog(conn, site.id), site, deaf=deafness(conn))
