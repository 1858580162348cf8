"""The web application."""

import asyncio
import logging
from importlib.metadata import version

import psycopg
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.responses import JSONResponse

from dashboards import alarm_api, api, import_api
from dashboards.backend import Backend, TheBackend
from dashboards.pages.routes import add_pages
from store.health import backlog

logger = logging.getLogger(__name__)


def create_app(backend: Backend) -> FastAPI:
    # FastAPI's documentation pages load their scripts from the internet, which a site may not have.
    app = FastAPI(title="Tieback", version=version("tieback"), docs_url=None, redoc_url=None)
    app.state.backend = backend
    app.state.closing = asyncio.Event()
    app.add_middleware(GZipMiddleware, compresslevel=5)
    app.add_exception_handler(psycopg.Error, _database_unavailable)
    app.include_router(api.router)
    app.include_router(alarm_api.router)
    app.include_router(import_api.router)
    app.add_exception_handler(RequestValidationError, _bad_request)
    app.get("/healthz")(_health)
    add_pages(app)
    return app


def _health(backend: TheBackend) -> dict[str, object]:
    """200 while the database answers."""
    with backend.pool.connection() as conn:
        return {"status": "ok", **backlog(conn)._asdict()}


def _bad_request(_request: Request, error: Exception) -> JSONResponse:
    """The place and the cause, without the input, which may not be fit to send back."""
    assert isinstance(error, RequestValidationError)
    causes = (f"{ascii('.'.join(map(str, each['loc'][1:])))[1:-1] or 'body'}: {each['msg']}" for each in error.errors())
    return JSONResponse({"detail": "; ".join(causes)}, 422)


def _database_unavailable(_request: Request, error: Exception) -> JSONResponse:
    logger.warning("The database did not answer a request: %s", error)
    detail = "The database is not available. Try again: records that are sent twice are stored once."
    return JSONResponse({"detail": detail}, 503, {"Retry-After": "2"})
