"""The HTTP API that devices and scripts use."""

from typing import Annotated

import msgspec
from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from dashboards.backend import TheBackend, TheProject
from ingest.intake import Message
from ingest.messages import MAX_MESSAGE_BYTES, OVER_LIMIT, holds_too_many
from qa_rules.text import Language
from store.results import read_counts, read_results

Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def _require_token(credentials: Bearer, backend: TheBackend) -> None:
    if credentials is None or not backend.accepts(credentials.credentials):
        raise HTTPException(401, "Send a valid token as `Authorization: Bearer TOKEN`.", {"WWW-Authenticate": "Bearer"})


async def _limited_body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_MESSAGE_BYTES:
            raise HTTPException(413, OVER_LIMIT.en)
    return bytes(body)


router = APIRouter(prefix="/api/v1/projects/{project}", dependencies=[Depends(_require_token)])


@router.post("/records")
def post_records(stored: TheProject, body: Annotated[bytes, Depends(_limited_body)], backend: TheBackend) -> Response:
    """Store a record, a list of records, or `{"seq": 17, "records": [...]}`. Answers after the commit."""
    if holds_too_many(body):
        raise HTTPException(413, OVER_LIMIT.en)
    with backend.pool.connection() as conn:
        [receipt] = backend.intake.store(conn, [Message(stored.project.site.id, None, body)])
    backend.wake()
    return _json(receipt.to_json())


@router.get("/results")
def get_results(stored: TheProject, backend: TheBackend, anchor: str | None = None, lang: Language = "en") -> Response:
    """The results document, for the project or for one anchor."""
    if anchor is not None and anchor not in stored.anchor_keys:
        raise HTTPException(404, f"The project has no anchor {anchor!r}.")
    with backend.pool.connection() as conn:
        return _json(read_results(conn, stored.project.site, anchor, lang))


@router.get("/counts")
def get_counts(stored: TheProject, backend: TheBackend) -> Response:
    """Stored records by kind, rejected records, and anchors waiting to be checked."""
    with backend.pool.connection() as conn:
        return _json(read_counts(conn, stored.project.site.id))


def _json(document: object) -> Response:
    return Response(msgspec.json.encode(document), media_type="application/json")
