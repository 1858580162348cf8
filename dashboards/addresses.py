"""The addresses of pages that messages link to. People keep old messages, so these do not change."""

from urllib.parse import quote


def site_url(project_id: str) -> str:
    return f"/projects/{project_id}"


def anchor_url(project_id: str, anchor_id: str) -> str:
    """The id is in the query, because browsers and proxies rewrite `..` and `%2F` in a path."""
    return f"{site_url(project_id)}/anchor?id={quote(anchor_id, safe='')}"
