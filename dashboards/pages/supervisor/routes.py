"""The rigs page, and the stream that keeps it live."""

from functools import partial

from fastapi import Request, Response

from dashboards.access.guard import allow
from dashboards.backend import TheBackend
from dashboards.pages import links
from dashboards.pages.rendering import deafness, live_page
from dashboards.pages.signed_in import page_router, reading
from dashboards.pages.supervisor.pushing import pushed
from dashboards.pages.supervisor.rigs_view import read_rigs
from store.metrics import project_backlog

router = page_router()


@router.get("/projects/{project_id}/rigs")
@allow("owner")
def rigs(request: Request, backend: TheBackend, project_id: str, rig: str = "", anchor: str = "") -> Response:
    with reading(backend) as conn:
        stored = backend.projects.get(conn, project_id)
        view, waiting, deaf = read_rigs(conn, stored, rig, anchor), project_backlog(conn, project_id), deafness(conn)
    return live_page(request, "supervisor/rigs.html", view, waiting, stored.project.site, deaf=deaf)


@router.get("/projects/{project_id}/rigs/events")
@allow("owner")
async def events(request: Request, backend: TheBackend, project_id: str, rig: str = "", anchor: str = "") -> Response:
    request.state.page_url = links.section_url(project_id, "rigs", rig=rig, anchor=anchor)
    return pushed(request, partial(rigs, request, backend, project_id, rig, anchor))
