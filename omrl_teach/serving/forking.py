"""Starts the app's kernels as copies of one process that has already done their imports.

Importing is most of what a new page costs, and a class opens thirty pages at once.
"""

import asyncio
import multiprocessing
import os
import signal
from multiprocessing import forkserver
from typing import Any, cast

from jupyter_client.provisioning import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

WARM = "omrl_teach.serving.warm"


def start_warming() -> None:
    os.environ["PYTHONSAFEPATH"] = "1"  # no file in the current folder may pass for a module
    forkserver.set_forkserver_preload([WARM])
    forkserver.ensure_running()


class ForkedKernel(ServerKernelManager):
    async def start_kernel(self, *args: Any, **options: Any) -> None:  # type: ignore[override]
        about = {"kernel_id": options.get("kernel_id"), "kernel_spec": self.kernel_spec}
        self.provisioner = Forker(parent=self, **about)
        await super().start_kernel(*args, **options)


class Forker(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        arguments = cmd[cmd.index("-f") :], options["env"], options.get("cwd") or os.getcwd()
        child = multiprocessing.get_context("forkserver").Process(target=_run, args=arguments)
        await asyncio.to_thread(child.start)  # the first one waits for the imports
        self.process, self.pid, self.pgid = cast(Any, Child(child)), child.pid, child.pid
        return self.connection_info


class Child:
    """As much of a `subprocess.Popen` as Jupyter uses."""

    stdin = stdout = stderr = None

    def __init__(self, process: Any) -> None:
        self._process, self.pid = process, process.pid
        self.kill, self.terminate = process.kill, process.terminate

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: signal.Signals) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


def _run(*arguments: Any) -> None:
    from .warm import run_kernel

    run_kernel(*arguments)
