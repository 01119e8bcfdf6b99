"""Runs notebooks as Jupyter would, each once in a kernel of its own, and films their labs there."""

import asyncio
import json
import os
import re
from collections.abc import Sequence
from pathlib import Path

from jupyter_client import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell
from tqdm import tqdm

from ..lab import WIDGET
from ..lab.cells import EXPORTER
from ..pages.markup import shows_lab
from ..pages.store import Store
from ..serving.course import use_this_python
from ..serving.sockets import own_sockets

FILM = "__import__('importlib').import_module('omrl_teach.publishing.filming').send({!r}, {!r})"
ONE_THREAD = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"], "1")


def run_all(notebooks: dict[Path, NotebookNode], store: Store, workers: int) -> None:
    """Fill in each notebook's outputs. A lab's output gets its film, as metadata."""
    use_this_python()
    try:
        asyncio.run(_run_all(notebooks, store, workers))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None


async def _run_all(notebooks: dict[Path, NotebookNode], store: Store, workers: int) -> None:
    # A large file has many labs. Those go first, so that the workers end together.
    waiting = sorted(notebooks, key=lambda path: path.stat().st_size)

    async def work() -> None:
        while waiting:
            path = waiting.pop()
            await _run(notebooks[path], path, store)
            bar.update()

    with tqdm(desc="Running the notebooks", total=len(waiting), unit="notebook") as bar:
        async with asyncio.TaskGroup() as group:
            for _ in range(workers):
                group.create_task(work())


async def _run(notebook: NotebookNode, path: Path, store: Store) -> None:
    environment = ONE_THREAD | os.environ | {"SERVER_SOFTWARE": EXPORTER, "QUERY_STRING": ""}
    kernel = AsyncKernelManager(kernel_name="python3", **own_sockets())
    client = NotebookClient(notebook, kernel, store_widget_state=False, coalesce_streams=True)
    try:
        no_history = ["--HistoryManager.enabled=False"]
        await kernel.start_kernel(cwd=str(path.parent), env=environment, extra_arguments=no_history)
        await client.async_start_new_kernel_client()
        cells = list(notebook.cells)
        for index, cell in enumerate(cells):
            await _execute(client, cell, index, f"Cell {index + 1} of {path.name}")
        for number, cell in enumerate(cells, start=1):
            await _film(client, cell.get("outputs", []), store, f"Cell {number} of {path.name}")
    finally:
        if client.kc:
            client.kc.stop_channels()
        if kernel.has_kernel:
            await kernel.shutdown_kernel(now=True)


async def _film(
    client: NotebookClient, outputs: Sequence[NotebookNode], store: Store, where: str
) -> None:
    for output in filter(shows_lab, outputs):
        if WIDGET in output.data:
            cell = new_code_cell(FILM.format(output.data[WIDGET]["model_id"], str(store.site)))
            client.nb.cells.append(cell)
            await _execute(client, cell, len(client.nb.cells) - 1, where)
            client.nb.cells.pop()
            (sent,) = (each for each in cell.outputs if "film" in each.get("metadata", {}))
            output.metadata["film"] = json.loads(sent.data["text/plain"])


async def _execute(client: NotebookClient, cell: NotebookNode, index: int, where: str) -> None:
    try:
        await client.async_execute_cell(cell, index)
    except CellExecutionError as error:
        reason = re.sub(r"\x1b\[[\d;]*m", "", f"{error.ename}: {error.evalue}")
        fix = "Mend it in Jupyter, or tag it raises-exception."
        raise ValueError(f"{where} fails ({reason}). {fix}") from None
    except DeadKernelError:
        task = asyncio.current_task()
        if task and task.cancelling():  # nbclient takes Ctrl-C for the kernel's death
            raise asyncio.CancelledError from None
        raise ValueError(f"{where} ends its kernel. Mend it in Jupyter.") from None
