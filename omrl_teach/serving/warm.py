"""The process that forking.py copies. Importing this file loads all that a page will need."""

import gc
import multiprocessing
import os
from importlib import import_module
from threading import Thread

import ipywidgets
from ipykernel.kernelapp import IPKernelApp

from .. import labs, lessons
from ..lab.canvas import Canvas
from ..marking.cards import code_html
from ..plots import style
from ..plots.layout import FigureLayout

for name in labs.__all__:
    getattr(labs, name)
for name in lessons.EXERCISES:
    lessons.find(name)
for name in ("omrl_teach.exercises", "ipykernel.debugger", "IPython.terminal.debugger", "pdb"):
    import_module(name)
code_html("pass")  # the lexer compiles its patterns on first use
Canvas(FigureLayout([[1]], 4, 3)).paint(lambda ax: style.label(ax, "warm"), lambda ax: None)
gc.freeze()  # or each copy's collector would write to every page of memory, and so unshare it


def run_kernel(argv: list[str], environment: dict[str, str], folder: str) -> None:
    os.setsid()  # as Jupyter does, so that Ctrl-C in the terminal reaches only the server
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    Thread(target=_end_with_the_server, daemon=True).start()
    app = IPKernelApp.instance()
    quiet = f"--IPKernelApp.parent_handle={os.getppid()}"
    app.initialize([*argv, quiet, "--HistoryManager.enabled=False"])
    ipywidgets.register_comm_target()  # importing it does this only inside a kernel
    app.start()


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
