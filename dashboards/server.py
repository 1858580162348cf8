"""Serving the web application."""

import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn
from fastapi import FastAPI


def serve(
    app: FastAPI, host: str, port: int, on_ready: Callable[[], None], chain: Path | None = None, key: Path | None = None
) -> None:
    """Runs until SIGTERM or SIGINT. With a certificate's chain and key, it speaks only HTTPS."""

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            on_ready()

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            app.state.closing.set()  # Event streams have no end of their own, and uvicorn would wait for them.
            await super().shutdown(sockets)

    config = uvicorn.Config(
        app,
        host,
        port,
        access_log=False,  # It would hold the token of every sign-in link.
        log_config=None,
        timeout_graceful_shutdown=3,
        ssl_certfile=chain,
        ssl_keyfile=key,
    )
    Server(config).run()
