"""Where each page is."""

import re
from urllib.parse import quote

from fastapi import Request

_LOCAL = re.compile(r"/(?![/\\])[!-~]*")


def site_url(project_id: str) -> str:
    return f"/projects/{project_id}"


def anchor_url(project_id: str, anchor_id: str) -> str:
    """The id is in the query, because browsers and proxies rewrite `..` and `%2F` in a path."""
    return f"{site_url(project_id)}/anchor?id={quote(anchor_id, safe='')}"


def own_url(request: Request) -> str:
    """The page to come back to. Never the sign-in address, which may hold a token."""
    path, query = quote(request.scope["path"]), request.scope["query_string"].decode("latin-1")
    if path == "/login":
        return "/"
    return f"{path}?{query}" if query else path


def local(url: str) -> str:
    """A redirect must not leave this service."""
    return url if _LOCAL.fullmatch(url) else "/"
