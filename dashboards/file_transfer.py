"""Files on their way in and out, for the API and the pages alike."""

from collections.abc import AsyncGenerator
from threading import Lock
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import StreamingResponse

from dashboards.backend import Backend
from ingest.files.text import check_size
from ingest.imports.importing import Given, Imported, import_file
from store.files import StoredFile, file_parts

ONE_FILE_AT_A_TIME = Lock()
"""Work on a file can hold a connection for minutes, and pages and live records need the others."""


async def limited_stream(request: Request, wrapping_bytes: int = 0) -> AsyncGenerator[bytes, None]:
    """Raises FileError past the limit of a file, before reading any of it if the request states its length."""
    stated = request.headers.get("content-length", "")
    if stated.isascii() and stated.isdigit():
        check_size(int(stated) - wrapping_bytes)
    size = -wrapping_bytes
    async for chunk in request.stream():
        check_size(size := size + len(chunk))
        yield chunk


def import_given(backend: Backend, project_id: str, given: Given, actor: str, *, dry_run: bool) -> Imported:
    with ONE_FILE_AT_A_TIME, backend.pool.connection() as conn:
        imported = import_file(conn, project_id, given, actor, dry_run=dry_run)
    if not dry_run:
        backend.wake()
    return imported


def original_response(backend: Backend, file: StoredFile) -> Response:
    """Never as its own type: an uploaded web page must not run as one of ours."""
    headers = {
        "Content-Disposition": f"attachment; filename*=UTF-8''{quote(file.name, safe='')}",
        "X-Content-Type-Options": "nosniff",
    }
    return StreamingResponse(file_parts(backend.pool, file), media_type="application/octet-stream", headers=headers)
