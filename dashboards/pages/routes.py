"""The pages behind the sign-in."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Query, Request, Response
from fastapi.staticfiles import StaticFiles

from dashboards.backend import Backend, TheBackend
from dashboards.pages import entrance
from dashboards.pages.anchor_view import read_anchor
from dashboards.pages.charts.depth import depth_charts
from dashboards.pages.charts.load import load_chart
from dashboards.pages.load_cache import LoadCache
from dashboards.pages.page_route import PageRoute
from dashboards.pages.rendering import FOLDER, live_page
from dashboards.pages.site_view import read_site
from store.database import Connection, snapshot
from store.health import backlog
from store.projects import StoredProject, UnknownProject, project_ids

router = APIRouter(route_class=PageRoute, include_in_schema=False, dependencies=[Depends(entrance.require_session)])


def add_pages(app: FastAPI) -> None:
    app.state.loads = LoadCache()
    app.include_router(entrance.router)
    app.include_router(router)
    app.mount("/static", StaticFiles(directory=FOLDER / "static"))


@router.get("/")
def home(request: Request, backend: TheBackend) -> Response:
    with _reading(backend) as conn:
        projects = [backend.projects.get(conn, project_id) for project_id in project_ids(conn)]
        if len(projects) == 1:
            return _site_page(request, conn, projects[0])
        sites = [(each.project.site, len(each.project.anchors)) for each in projects]
        return live_page(request, "projects.html", sites, backlog(conn))


@router.get("/projects/{project_id}")
def site(request: Request, backend: TheBackend, project_id: str) -> Response:
    with _reading(backend) as conn:
        return _site_page(request, conn, backend.projects.get(conn, project_id))


@router.get("/projects/{project_id}/anchor")
def anchor(
    request: Request, backend: TheBackend, project_id: str, anchor_id: Annotated[str, Query(alias="id")] = ""
) -> Response:
    with _reading(backend) as conn:
        stored = backend.projects.get(conn, project_id)
        if anchor_id not in stored.anchor_keys:
            raise HTTPException(404)
        view = read_anchor(conn, stored, anchor_id)

        def charts() -> dict[str, object]:
            return {
                "depth": depth_charts(view.passes, view.to_act_on, view.basis),
                "load": load_chart(request.app.state.loads.get(conn, view), view.basis),
            }

        return live_page(request, "anchor.html", view, backlog(conn), stored.project.site, charts)


def _site_page(request: Request, conn: Connection, stored: StoredProject) -> Response:
    return live_page(request, "site.html", read_site(conn, stored), backlog(conn), stored.project.site)


@contextmanager
def _reading(backend: Backend) -> Iterator[Connection]:
    """A page shows one instant, so that its counts, alarms and charts agree."""
    try:
        with backend.pool.connection() as conn, snapshot(conn):
            yield conn
    except UnknownProject:
        raise HTTPException(404) from None
