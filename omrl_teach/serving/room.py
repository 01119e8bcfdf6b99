"""How many pages a server can hold before it runs out of open files."""

import sys
from contextlib import suppress
from typing import Any

from tornado.web import HTTPError

WANTED = 4096  # open files, as Jupyter's own server asks for
SPARE = 64  # for the server itself, and for telling visitors that it is full
FOR_A_PAGE = 21  # 15 for its kernel and its socket, and up to 6 for a browser's connections
MOST_PAGES = 150  # ZeroMQ allows 1,023 sockets, and a page has 6, or more as it starts


def raise_file_limit() -> None:
    """Raise the soft limit on open files, as far as the hard one lets us."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < WANTED:  # "unlimited" may be −1
            with suppress(ValueError, OSError):
                allowed = min(WANTED, hard) if hard >= 0 else WANTED
                resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))


def most_pages() -> int:
    if sys.platform == "win32":
        return MOST_PAGES
    import resource

    soft, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
    return min((soft - SPARE) // FOR_A_PAGE, MOST_PAGES) if soft >= 0 else MOST_PAGES


def check_room(kernels: Any) -> None:
    """Answer with 503.html if one more kernel would put the open pages at risk."""
    starting = getattr(kernels, "_pending_kernels", {})  # a class arrives all at once
    if len({*kernels.list_kernel_ids(), *starting}) >= most_pages():
        raise HTTPError(503, f"The server is full: it holds {most_pages()} pages.")
