"""Every request here goes to the test's own server on 127.0.0.1. Only its path and headers vary."""

import json
import threading
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from yomiseq import YomiseqError
from yomiseq.review.server import Server


@pytest.fixture
def server(open_desk):
    with Server(0) as server:
        threading.Thread(target=server.serve, args=(open_desk("氏名\n佐藤 太郎\n"),), daemon=True).start()
        yield server
        server.shutdown()


def send(server, path, values=None, **headers):
    path = path.replace("KEY", urlsplit(server.address).path.strip("/"))
    with closing(HTTPConnection("127.0.0.1", server.server_port, timeout=20)) as connection:
        method, body = ("GET", None) if values is None else ("POST", json.dumps(values))
        connection.request(method, path, body, {"Content-Type": "application/json", **headers})
        response = connection.getresponse()
        return response.status, response.headers, response.read().decode()


def test_strangers_are_refused_and_change_nothing(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"
    port, ask = server.server_port, {"item": 0}
    for path in ("/", "/page.js", "/wrong/", "/KEYx/", "/%E5%90%8D/"):
        assert send(server, path)[0] == 403
    for path in ("/api/ask", "/wrong/api/ask", "/wrong/api/finish"):
        assert send(server, path, ask)[0] == 403
    for headers in (
        {"Host": f"other.test:{port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.test"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Origin": "null"},
    ):
        assert send(server, "/KEY/", **headers)[0] == send(server, "/KEY/api/ask", ask, **headers)[0] == 403
    status, _, body = send(server, "/KEY/api/progress", {}, Origin=f"http://127.0.0.1:{port}")
    assert (status, json.loads(body)["canUndo"]) == (200, False)


def test_every_answer_has_the_policy(server):
    for path, values, expected in (
        ("/KEY/", None, 200),
        ("/KEY", None, 307),
        ("/KEY/page.js", None, 200),
        ("/KEY/..%2Fserver.py", None, 404),
        ("/", None, 403),
        ("/KEY/api/close", {}, 404),
        ("/KEY/api/ask", {"other": 1}, 400),
        ("/KEY/api/ask", {"item": 7}, 422),
        ("/KEY/api/undo", {}, 422),
    ):
        status, headers, _ = send(server, path, values)
        assert status == expected, path
        assert headers["Content-Security-Policy"].startswith("default-src 'none'")
        assert headers["Cache-Control"] == "no-store"


def test_a_port_in_use_is_explained(server):
    with pytest.raises(YomiseqError, match="--port"):
        Server(server.server_port)
