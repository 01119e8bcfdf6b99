import asyncio
import re
import socket
import subprocess
import sys
from urllib.error import HTTPError
from urllib.request import Request

import nbformat
import psutil
import pytest
from driving import NO_PROXY, ROOT, answers, app, serving, wait_until
from visitor import Visitor

from omrl_teach import course


@pytest.fixture(scope="module")
def server():
    with app() as running:
        yield running


def fetch(url, **options):
    try:
        with NO_PROXY.open(Request(url, **options)) as response:
            return response.status, response.read()
    except HTTPError as error:
        return error.code, error.read()


def test_the_app_listens_on_loopback_alone(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
    assert fetch(server.page("index"), headers={"Host": "elsewhere.invalid"})[0] == 403


def test_a_visitor_cannot_run_code(server, tmp_path):
    async def visit():
        await (visitor := Visitor(server)).open("playground")
        code = f"open({str(tmp_path / 'ran')!r}, 'w')"
        visitor.send("execute_request", {"code": code, "silent": False})
        assert await visitor.widgets()  # the kernel takes messages in order, and answers this one
        await visitor.leave()

    asyncio.run(asyncio.wait_for(visit(), 120))
    assert not (tmp_path / "ran").exists()
    assert fetch(f"{server.url}api/kernels", method="POST", data=b"{}")[0] >= 400


def test_a_visitor_cannot_read_or_run_other_files(server, tmp_path):
    (tmp_path / "private.png").write_text("SECRET")
    cell = nbformat.v4.new_markdown_cell("SECRET")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "private.ipynb")
    for route in ["voila/files", "voila/render", "voila/api/contents", "voila/static", "files"]:
        for up in ["", "/.." * 12, "/%2e%2e" * 12]:
            for name in ["private.png", "private.ipynb"]:
                status, body = fetch(f"{server.url}{route}{up}/{(tmp_path / name).as_posix()}")
                assert b"SECRET" not in body and status >= 400, (route, up, name)


def test_a_busy_port_is_passed_over():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        command = [sys.executable, "-m", "omrl_teach", "app", "--no-browser", f"--port={port}"]
        with serving(command, port, probe=None) as server:
            url = wait_until(lambda: re.search(r"http://\S+", server.log.read_text()))[0]
            assert url != server.url and answers(url + "voila/static/voila.js")


def test_copying_the_notebooks_never_overwrites_an_edit(tmp_path):
    assert len(course.copy_notebooks(tmp_path)) == 12
    (tmp_path / "index.ipynb").write_text("mine")
    (tmp_path / "playground.ipynb").unlink()
    assert course.copy_notebooks(tmp_path) == ["playground.ipynb"]
    assert (tmp_path / "index.ipynb").read_text() == "mine"


def test_visitors_keep_their_own_state():
    command = [sys.executable, ROOT / "benchmarks/classroom.py", "3", "0"]
    assert "Every kernel was released" in subprocess.check_output(command, text=True)
