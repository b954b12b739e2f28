"""The web application: the page's files, and four kinds of request.

A refusal is an ordinary answer with the status 200, since it is for the user and no fault.
"""

import json
import mimetypes
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from ergobalance.base.errors import InputError
from ergobalance.base.saving import writing
from ergobalance.base.text import shown
from ergobalance.editor.arguments import called
from ergobalance.editor.commands import run_command, take_upload
from ergobalance.editor.downloads import download
from ergobalance.editor.queries import QUERIES, state
from ergobalance.editor.session import Session
from ergobalance.editor.views.blocks import Json
from ergobalance.formats.sheet import MOST_BYTES

STATIC = Path(__file__).with_name("static")
_MOST_REQUEST_BYTES = 1_000_000
_CHANGED_ELSEWHERE = (
    "Another tab has changed this work, so your last step was not made. This is how it stands now."
)
Handler = Callable[[Session, str, Json], Response]


def application(session: Session, token: str) -> Starlette:
    """Returns the application, with every path under the token."""
    # On Windows these come from the registry, which often has a wrong one for scripts.
    for ending, kind in (".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml"):
        mimetypes.add_type(kind, ending)
    routes = [
        Route("/do/{name}", _endpoint(session, _command), methods=["POST"]),
        Route("/ask/{name}", _endpoint(session, _query), methods=["POST"]),
        Route("/download/{name}", _endpoint(session, _download), methods=["POST"]),
        Route("/upload", partial(_upload, session), methods=["POST"]),
        Mount("/", StaticFiles(directory=STATIC, html=True)),
    ]
    return Starlette(routes=[Mount(f"/{token}", routes=routes)])


def _endpoint(session: Session, handler: Handler) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        try:
            body = json.loads(await _body(request, _MOST_REQUEST_BYTES))
        except (ValueError, RecursionError):
            body = None
        if not (isinstance(body, dict) and isinstance(body.get("arguments"), dict)):
            raise HTTPException(400, "Send a JSON object with arguments.")
        return await run_in_threadpool(handler, session, request.path_params["name"], body)

    return endpoint


async def _body(request: Request, most: int) -> bytes:
    """Refuses a long body by its stated length, or else as soon as it has come that far."""
    too_long = HTTPException(413, f"That is over the limit of {most // 10**6} MB.")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_long
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most:
            raise too_long
    return bytes(body)


def _json(answer: Json) -> Response:
    # Escaped, even half of a surrogate pair in a task's name can be sent.
    text = json.dumps(answer, allow_nan=False, separators=(",", ":"))
    return Response(text, media_type="application/json")


def _query(session: Session, name: str, body: Json) -> Response:
    if name not in QUERIES:
        raise HTTPException(404)
    try:
        return _json(called(partial(QUERIES[name], session), body["arguments"]))
    except InputError as error:
        return _json({"refusal": shown(error)})


def _command(session: Session, name: str, body: Json) -> Response:
    # A search changes the revision by itself, and must be stopped whatever the page has seen.
    seen = None if name == "stop" else body.get("revision") or 0
    return _changed(session, seen, partial(run_command, session, name, body["arguments"]))


def _changed(session: Session, seen: Any, change: Callable[[], list[str] | None]) -> Response:
    session.actions += 1
    with session.lock:
        if seen not in (None, session.revision):
            return _json({"conflict": _CHANGED_ELSEWHERE, "state": state(session)})
        try:
            with session.changing():
                notices = change() or []
        except InputError as error:
            return _json({"refusal": shown(error)})
        return _json({"state": state(session), "notices": list(map(shown, notices))})


def _download(session: Session, name: str, body: Json) -> Response:
    with session.lock:
        if body.get("revision") != session.revision:
            return _json({"conflict": _CHANGED_ELSEWHERE, "state": state(session)})
        try:
            with session.changing():
                file = called(partial(download, session, name), body["arguments"])
        except InputError as error:
            return _json({"refusal": shown(error)})
    headers = {"X-File-Name": quote(file.name, errors="replace")}
    return Response(file.content, media_type="application/octet-stream", headers=headers)


async def _upload(session: Session, request: Request) -> Response:
    content, asked = await _body(request, MOST_BYTES), request.query_params

    def take() -> None:
        with writing("The upload"):
            path = session.place_for_upload(asked.get("name", ""))
            path.write_bytes(content)
        take_upload(session, path, "further" in asked)

    # A new table replaces no line, so it needs no revision.
    return await run_in_threadpool(_changed, session, None, take)
