"""What all pages have in common: their headers, and failing as a page where the API would answer in JSON."""

import logging
from collections.abc import Callable, Coroutine
from typing import Any

import psycopg
from fastapi import HTTPException, Request, Response
from fastapi.routing import APIRoute

from dashboards.pages.rendering import page

logger = logging.getLogger(__name__)

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_ERROR_PAGES = {401: "sign_in.html", 404: "not_found.html"}


class PageRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_as_page(request: Request) -> Response:
            try:
                response = await handle(request)
            except HTTPException as error:
                if error.status_code not in _ERROR_PAGES:
                    raise
                response = page(request, _ERROR_PAGES[error.status_code], error.status_code)
            except psycopg.Error as error:
                logger.warning("The database did not answer for a page: %s", error)
                response = page(request, "unavailable.html", 503)
            response.headers.update(HEADERS)
            return response

        return handle_as_page
