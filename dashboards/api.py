"""The HTTP API that devices and scripts use."""

from typing import Annotated

import msgspec
from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from dashboards.backend import TheBackend, TheProject
from ingest.intake import Message
from ingest.messages import MAX_MESSAGE_BYTES, OVER_LIMIT, holds_too_many
from qa_rules.results import Wording
from qa_rules.text import Language
from store.projects import StoredProject
from store.results import earlier_verdicts, read_counts, read_results

Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def require_token(credentials: Bearer, backend: TheBackend) -> str:
    """Returns who is calling."""
    if credentials is None or not backend.accepts(credentials.credentials):
        raise HTTPException(401, "Send a valid token as `Authorization: Bearer TOKEN`.", {"WWW-Authenticate": "Bearer"})
    return "admin"


Caller = Annotated[str, Depends(require_token)]


async def _limited_body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_MESSAGE_BYTES:
            raise HTTPException(413, OVER_LIMIT.en)
    return bytes(body)


router = APIRouter(prefix="/api/v1/projects/{project}", dependencies=[Depends(require_token)])


@router.post("/records")
def post_records(stored: TheProject, body: Annotated[bytes, Depends(_limited_body)], backend: TheBackend) -> Response:
    """Store a record, a list of records, or `{"seq": 17, "records": [...]}`. Answers after the commit."""
    if holds_too_many(body):
        raise HTTPException(413, OVER_LIMIT.en)
    with backend.pool.connection() as conn:
        [receipt] = backend.intake.store(conn, [Message(stored.project.site.id, None, body)])
    backend.wake()
    return json_response(receipt.to_json())


@router.get("/results")
def get_results(stored: TheProject, backend: TheBackend, anchor: str | None = None, lang: Language = "en") -> Response:
    """The results document, for the project or for one anchor."""
    if anchor is not None:
        anchor_key_of(anchor, stored)
    with backend.pool.connection() as conn:
        return json_response(read_results(conn, stored.project.site, anchor, lang))


@router.get("/history")
def get_history(stored: TheProject, backend: TheBackend, anchor: str, lang: Language = "en") -> Response:
    """What an anchor was judged to be under each earlier design or set of limits, newest first."""
    wording = Wording(lang, stored.project.site.zone)
    with backend.pool.connection() as conn:
        earlier = earlier_verdicts(conn, anchor_key_of(anchor, stored))
    entries = [
        {"project_version": version, "superseded_at": wording.time(superseded_at), **wording.verdict(verdict)}
        for version, superseded_at, verdict in earlier
    ]
    return json_response({"history": entries})


@router.get("/counts")
def get_counts(stored: TheProject, backend: TheBackend) -> Response:
    """Stored records by kind, rejected records, and anchors waiting to be checked."""
    with backend.pool.connection() as conn:
        return json_response(read_counts(conn, stored.project.site.id))


def anchor_key_of(anchor: str, stored: StoredProject) -> int:
    if anchor not in stored.anchor_keys:
        raise HTTPException(404, f"The project has no anchor {anchor!r}.")
    return stored.anchor_keys[anchor]


def json_response(document: object) -> Response:
    return Response(msgspec.json.encode(document), media_type="application/json")
