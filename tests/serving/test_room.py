"""More visitors than a low limit on open files allows."""

import asyncio
import os

import pytest
from driving import app, wait_until
from tornado.httpclient import HTTPClientError
from visitor import Visitor

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows has no such limit")


async def arrive(server):
    """A visitor with a live page, or the error that turned them away."""
    try:
        await (visitor := Visitor(server)).open("playground")
    except HTTPClientError as error:
        return error.code, bytes(visitor.body)
    return visitor


def test_the_app_raises_a_soft_limit():
    async def visit():
        visitors = await asyncio.gather(*(arrive(server) for _ in range(20)))
        assert all([await visitor.widgets() for visitor in visitors])

    with app(ulimit="-S -n 256") as server:
        asyncio.run(asyncio.wait_for(visit(), 300))


def test_a_full_server_says_so_and_its_open_pages_go_on():
    async def visit():
        arrivals = await asyncio.gather(*(arrive(server) for _ in range(20)))
        inside = [each for each in arrivals if isinstance(each, Visitor)]
        outside = [each for each in arrivals if each not in inside] + [await arrive(server)]
        assert len(inside) == 9
        assert all(code == 503 and b"The course is full" in page for code, page in outside)
        for visitor in inside:
            widgets = await visitor.widgets()
            screen = next(key for key, state in widgets.items() if "caption" in state)
            assert "K=100" in await visitor.wake(screen)
        await inside[0].leave()
        wait_until(lambda: len(server.kernels()) == 8)
        assert await (await arrive(server)).widgets()

    with app(ulimit="-n 256") as server:
        asyncio.run(asyncio.wait_for(visit(), 300))
        assert "Too many open files" not in server.log.read_text()
