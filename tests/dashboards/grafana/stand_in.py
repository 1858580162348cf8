"""A local server that answers as Grafana's HTTP API is documented to, under the sub-path /grafana."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

TOKEN = "glsa_the-token_5b582697"


class StandIn:
    def __init__(self):
        self.sources, self.folders, self.dashboards = {}, {}, {}
        self.overruled = {}
        """By path, a status and a body to answer with instead."""

    def answer(self, method, path, body):
        match method, path.split("/"):
            case _ if path in self.overruled:
                return self.overruled[path]
            case "GET", ["datasources", "uid", uid, *health] if uid in self.sources:
                return 200, {"status": "OK", "message": "Database Connection OK"} if health else {"uid": uid}
            case "POST", ["datasources"]:
                return self._create(self.sources, body)
            case "PUT", ["datasources", "uid", uid] if uid in self.sources:
                self.sources[uid] = body
                return 200, {"message": "Datasource updated"}
            case "GET", ["folders", uid] if uid in self.folders:
                return 200, self.folders[uid]
            case "POST", ["folders"]:
                return self._create(self.folders, body)
            case "POST", ["dashboards", "db"]:
                return self._save_dashboard(body)
        return 404, {"message": "Not found"}

    def _create(self, kept, body):
        if body["uid"] in kept:
            return 409, {"message": "already exists"}
        kept[body["uid"]] = body
        return 200, {"uid": body["uid"]}

    def _save_dashboard(self, body):
        dashboard = body["dashboard"]
        uid = dashboard["uid"]
        if dashboard.get("id") or not dashboard["title"] or len(uid) > 40 or body["folderUid"] not in self.folders:
            return 400, {"message": "bad request data"}
        if uid in self.dashboards and not body.get("overwrite"):
            return 412, {"message": "The dashboard has been changed by someone else", "status": "version-mismatch"}
        self.dashboards[uid] = dashboard
        return 200, {"uid": uid, "url": f"/grafana/d/{uid}/slug", "status": "success"}


class _Handler(BaseHTTPRequestHandler):
    def respond(self):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if not self.path.startswith("/grafana/api/"):
            status, body = 302, "Found"
        elif self.headers["Authorization"] != f"Bearer {TOKEN}":
            status, body = 401, {"message": "Invalid API key"}
        elif sent and self.headers["Content-Type"] != "application/json":
            status, body = 400, {"message": "bad request data"}
        else:
            path = self.path.removeprefix("/grafana/api/")
            status, body = self.server.grafana.answer(self.command, path, json.loads(sent or "null"))
        self.send_response(status)
        if status == 302:
            self.send_header("Location", "/grafana/login")
        self.end_headers()
        self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    do_GET = do_POST = do_PUT = respond

    def log_message(self, *_):
        """Quiet, because the tests read what the command prints."""


@contextmanager
def serving():
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.grafana = StandIn()
        server.grafana.url = f"http://127.0.0.1:{server.server_port}/grafana"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server.grafana
        finally:
            server.shutdown()
