"""The anchor page and the load trends."""

from datetime import UTC, datetime
from typing import Annotated

from fastapi import HTTPException, Query, Request, Response

from dashboards.access.guard import allow
from dashboards.backend import TheBackend
from dashboards.pages.anchor_view import read_anchor
from dashboards.pages.charts.depth import depth_charts
from dashboards.pages.charts.load import load_chart
from dashboards.pages.charts.load_tests import curve_charts
from dashboards.pages.charts.trend import Trace, trend_chart
from dashboards.pages.load_source import read_series
from dashboards.pages.owner.trends_view import Choice, read_trends
from dashboards.pages.rendering import live_page
from dashboards.pages.signed_in import page_router, reading
from store.metrics import project_backlog

router = page_router()


@router.get("/projects/{project_id}/anchor")
@allow("owner")
def anchor(
    request: Request, backend: TheBackend, project_id: str, anchor_id: Annotated[str, Query(alias="id")] = ""
) -> Response:
    with reading(backend) as conn:
        stored = backend.projects.get(conn, project_id)
        if anchor_id not in stored.anchor_keys:
            raise HTTPException(404)
        view = read_anchor(conn, stored, anchor_id)
        basis = view.loads.basis

        def charts() -> dict[str, object]:
            return {
                "depth": depth_charts(view.passes, view.to_act_on, basis),
                "tests": [curve_charts(test) for test in view.verdict.tests],
                "load": load_chart(read_series(conn, [view.loads])[0], basis, view.forecast),
            }

        return live_page(request, "anchor.html", view, project_backlog(conn, project_id), stored.project.site, charts)


@router.get("/projects/{project_id}/trends")
@allow("owner")
def trends(request: Request, backend: TheBackend, project_id: str) -> Response:
    with reading(backend) as conn:
        stored = backend.projects.get(conn, project_id)
        site, choice = stored.project.site, Choice.of(project_id, request.query_params)
        view = read_trends(conn, stored, choice, datetime.now(UTC))

        def charts() -> dict[str, object]:
            loads = read_series(conn, [each.source for each in view.drawn])
            traces = [
                Trace(each.source.anchor, series, each.source.basis, each.forecast)
                for each, series in zip(view.drawn, loads, strict=True)
            ]
            return {"trend": trend_chart(traces, site.zone, log=choice.scale == "log", days=choice.days)}

        return live_page(request, "owner/trends.html", view, project_backlog(conn, project_id), site, charts)
