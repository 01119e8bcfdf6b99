"""Voilà, set up for the course: standalone (`omrl-teach app`) or inside a Jupyter server."""

import logging
import os
import sys
import webbrowser
from threading import Thread
from typing import Any

from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from tornado.web import RedirectHandler, RequestHandler
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from .course import NOTEBOOKS, WEB

LOOPBACK = ("127.0.0.1", "localhost", "::1")
HOME = "voila/render/index.ipynb"


def configure(c: Config) -> Config:
    """Add the course's settings to a Jupyter configuration."""
    paths = [str(WEB), os.environ.get("JUPYTER_PATH")]  # Voilà finds our template on this path
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # our arrays are small, and visitors share the cores
    c.VoilaConfiguration.template = "omrl"
    c.VoilaConfiguration.allow_template_override = "NO"
    c.VoilaConfiguration.prelaunch_hook = _set_xsrf_cookie
    c.VoilaConfiguration.extension_allowlist = [
        "@jupyter-widgets/jupyterlab-manager",
        "@voila-dashboards/widgets-manager8",
        "anywidget",
    ]
    # Left unset, these send the browser to a CDN for MathJax, which Voilà already carries.
    c.ServerApp.tornado_settings = {"mathjax_url": None, "mathjax_config": None}
    c.LabApp.news_url, c.LabApp.extension_manager = None, "readonly"  # these call home too
    c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
    return c


def _set_xsrf_cookie(request: RequestHandler, **_: object) -> None:
    """Without the cookie, a page's farewell is refused and its kernel lives on."""
    request.xsrf_token  # noqa: B018 (reading it sets the cookie)


class CourseApp(Voila):
    """Serves the notebooks, and sends visitors from the folder listing to the first page."""

    browse = False

    def init_handlers(self) -> list[Any]:
        home = (
            r"/(?:voila/?|voila/tree.*)?",
            RedirectHandler,
            {"url": f"/{HOME}", "permanent": False},
        )
        swap = {VoilaKernelWebsocketHandler: KernelWebsocketHandler}
        # Voilà's handler only hides our public source, and it hangs the whole server if a client
        # that fell back to the older websocket protocol is sent a picture.
        routes = [
            (url, swap.get(kind, kind), *rest) for url, kind, *rest in super().init_handlers()
        ]
        return [home, *routes]

    def launch_browser(self) -> None:
        """Voilà calls this once it has found a free port."""
        host = "127.0.0.1" if self.ip == "0.0.0.0" else self.ip
        url = f"http://{f'[{host}]' if ':' in host else host}:{self.port}/"
        print(f"The course is at {url}  (Ctrl-C stops it)", flush=True)
        if self.browse:
            Thread(target=webbrowser.open, args=[url], daemon=True).start()


def serve(host: str, port: int, browse: bool, idle: int) -> None:
    """Run the app until interrupted. A closed page's kernel lasts at most about `idle` seconds."""
    c = configure(Config())
    c.Voila.ip, c.Voila.port, c.Voila.open_browser = host, port, True
    c.Voila.log_level = logging.ERROR
    c.Voila.config_file_paths = []  # a voila.json in the current folder is not ours
    c.Voila.tornado_settings = {
        "allow_remote_access": host not in LOOPBACK,
        "ws_ping_timeout": 30_000,  # Tornado warns on every page if this is above the interval
    }
    if sys.platform == "linux":  # kernels that start together can race for the same TCP port
        c.KernelManager.transport = "ipc"
    c.MappingKernelManager.cull_idle_timeout = idle
    c.MappingKernelManager.cull_interval = max(1, idle // 6)
    app = CourseApp.instance(config=c)
    app.browse = browse
    app.initialize([str(NOTEBOOKS)])
    app.start()
