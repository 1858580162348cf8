"""The routes that need no session: signing in and out, and choosing a language."""

from datetime import UTC, datetime, timedelta
from typing import Annotated
from urllib.parse import parse_qsl

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import RedirectResponse

from dashboards.backend import Backend, TheBackend
from dashboards.pages import language, links
from dashboards.pages.page_route import PageRoute
from dashboards.pages.rendering import page
from dashboards.pages.session import LIFETIME, Sessions
from qa_rules.text import Language

MAX_FORM_BYTES = 16_384
LANGUAGE_LIFETIME = timedelta(days=365)

Back = Annotated[str, Query(alias="next")]

router = APIRouter(route_class=PageRoute, include_in_schema=False)


async def require_session(request: Request, backend: TheBackend) -> str:
    """Returns who is signed in."""
    sessions = Sessions(backend.admin_token)
    if not sessions.is_valid(request.cookies.get(sessions.cookie_name, ""), datetime.now(UTC)):
        raise HTTPException(401)
    return "admin"


def form_token(request: Request, backend: Backend) -> str:
    """What every form of this session must send back."""
    sessions = Sessions(backend.admin_token)
    return sessions.form_token(request.cookies.get(sessions.cookie_name, ""))


async def read_form(request: Request, max_bytes: int = MAX_FORM_BYTES) -> dict[str, str]:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > max_bytes:
            raise HTTPException(413)
    return dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))


@router.get("/login")
def sign_in_by_link(request: Request, backend: TheBackend, token: str | None = None, back: Back = "/") -> Response:
    return page(request, "sign_in.html") if token is None else _sign_in(request, backend, token, back)


@router.post("/login")
async def sign_in_by_form(request: Request, backend: TheBackend) -> Response:
    form = await read_form(request)
    return _sign_in(request, backend, form.get("token", ""), form.get("next", "/"))


@router.post("/logout")
def sign_out(request: Request, backend: TheBackend) -> Response:
    """A form on another site signs nobody out: it comes without the cookie, or the browser says whose it is."""
    response, name = RedirectResponse("/login", 303), Sessions(backend.admin_token).cookie_name
    if name in request.cookies and request.headers.get("sec-fetch-site") not in ("cross-site", "same-site"):
        response.delete_cookie(name)
    return response


@router.get("/language/{chosen}")
def choose_language(request: Request, chosen: Language, back: Back = "/") -> Response:
    return _go_on_with_cookie(request, back, language.COOKIE, chosen, LANGUAGE_LIFETIME)


def _sign_in(request: Request, backend: Backend, token: str, back: str) -> Response:
    if not backend.accepts(token.strip()):
        return page(request, "sign_in.html", 401, refused=True, here=links.local(back))
    sessions = Sessions(backend.admin_token)
    return _go_on_with_cookie(request, back, sessions.cookie_name, sessions.begin(datetime.now(UTC)), LIFETIME)


def _go_on_with_cookie(request: Request, url: str, name: str, value: str, lifetime: timedelta) -> Response:
    response = RedirectResponse(links.local(url), 303)
    # Lax and not strict, or a link in an alert would open signed out.
    response.set_cookie(
        name,
        value,
        max_age=int(lifetime.total_seconds()),
        httponly=True,
        samesite="lax",
        secure=request.url.scheme == "https",
    )
    return response
