"""What every page behind the sign-in starts from."""

from collections.abc import Iterator
from contextlib import contextmanager

from fastapi import APIRouter, Depends, HTTPException

from dashboards.backend import Backend
from dashboards.pages.entrance import require_session
from dashboards.pages.page_route import PageRoute
from store.database import Connection, snapshot
from store.projects import UnknownProject


def signed_in_router() -> APIRouter:
    return APIRouter(route_class=PageRoute, include_in_schema=False, dependencies=[Depends(require_session)])


@contextmanager
def reading(backend: Backend) -> Iterator[Connection]:
    """A page shows one instant, so that its counts, alarms and charts agree."""
    try:
        with backend.pool.connection() as conn, snapshot(conn):
            yield conn
    except UnknownProject:
        raise HTTPException(404) from None
