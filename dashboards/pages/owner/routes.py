"""The anchor page and the load trends."""

from typing import Annotated

from fastapi import HTTPException, Query, Request, Response

from dashboards.backend import TheBackend
from dashboards.pages.anchor_view import read_anchor
from dashboards.pages.charts.depth import depth_charts
from dashboards.pages.charts.load import load_chart
from dashboards.pages.rendering import live_page
from dashboards.pages.signed_in import reading, signed_in_router
from store.health import backlog

router = signed_in_router()


@router.get("/projects/{project_id}/anchor")
def anchor(
    request: Request, backend: TheBackend, project_id: str, anchor_id: Annotated[str, Query(alias="id")] = ""
) -> Response:
    with reading(backend) as conn:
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
