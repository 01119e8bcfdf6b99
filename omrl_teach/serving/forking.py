"""Starts the app's kernels as copies of one process that has already done their imports.

Importing is most of what a new page costs, and a class opens thirty pages at once.
"""

import asyncio
import multiprocessing
import os
import signal
from multiprocessing import forkserver
from typing import Any, cast

import zmq
from jupyter_client import AsyncKernelClient
from jupyter_client.provisioning import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

WARM = "omrl_teach.serving.warm"


def start_warming() -> None:
    os.environ["PYTHONSAFEPATH"] = "1"  # no file in the current folder may pass for a module
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # or the debugger warns as it is imported
    forkserver.set_forkserver_preload([WARM])
    forkserver.ensure_running()


class ForkedKernel(ServerKernelManager):
    async def start_kernel(self, *args: Any, **options: Any) -> None:  # type: ignore[override]
        about = {"kernel_id": options.get("kernel_id"), "kernel_spec": self.kernel_spec}
        self.provisioner = Forker(parent=self, **about)
        self.client_factory = PromptClient
        await super().start_kernel(*args, **options)


class PromptClient(AsyncKernelClient):
    """Jupyter's own is slow to knock again, and then waits for 0.2 s of silence."""

    def start_channels(self, *args: Any, **options: Any) -> None:
        self.context.setsockopt(zmq.RECONNECT_IVL, 10)  # milliseconds
        super().start_channels(*args, **options)

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        async with asyncio.timeout(timeout):
            while not await self.iopub_channel.msg_ready():  # until then, outputs would be lost
                if not await self.is_alive():
                    raise RuntimeError("The kernel died as it started.")
                self.kernel_info()
                await asyncio.sleep(0.02)


class Forker(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        # Some names are of Voilà's own type, and to unpickle one would import all of Voilà.
        environment = {str(name): value for name, value in options["env"].items()}
        arguments = cmd[cmd.index("-f") :], environment, options.get("cwd") or os.getcwd()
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
