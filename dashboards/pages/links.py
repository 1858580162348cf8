"""Where each page is."""

import re
from urllib.parse import quote

from fastapi import Request

from dashboards.addresses import anchor_url as anchor_url
from dashboards.addresses import site_url as site_url

_LOCAL = re.compile(r"/(?![/\\])[!-~]*")


def own_url(request: Request) -> str:
    """The page to come back to. Never the sign-in address, which may hold a token."""
    path, query = quote(request.scope["path"]), request.scope["query_string"].decode("latin-1")
    if path == "/login":
        return "/"
    return f"{path}?{query}" if query else path


def local(url: str) -> str:
    """A redirect must not leave this service."""
    return url if _LOCAL.fullmatch(url) else "/"
