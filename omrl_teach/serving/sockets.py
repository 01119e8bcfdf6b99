"""Addresses for kernels that start together.

Jupyter chooses a kernel's TCP ports a second before the kernel takes them, so two kernels can be
given the same one. A socket file with a name of its own has no such race.
"""

import os
import socket
import sys
from contextlib import suppress
from tempfile import TemporaryDirectory, gettempdir
from uuid import uuid4


def socket_folder() -> str | None:
    """A folder that can hold the kernels' sockets, whose paths may not pass about 100 bytes."""
    for root in [gettempdir(), "/tmp"] * (sys.platform == "linux"):
        with suppress(OSError), TemporaryDirectory(dir=root) as folder:
            with socket.socket(socket.AF_UNIX) as trial:
                trial.bind(os.path.join(folder, "x" * 56))  # a little longer than a kernel's
            return root
    return None


def own_sockets() -> dict[str, str]:
    """Arguments for one KernelManager. There are none where only TCP will do."""
    if folder := socket_folder():
        return {"transport": "ipc", "ip": os.path.join(folder, f"omrl-{uuid4().hex}")}
    return {}
