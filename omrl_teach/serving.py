"""The course's settings for a Jupyter server: `omrl-teach app` and `lab`, Binder and JupyterHub."""

import logging
import os
from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from tornado.web import RequestHandler
from traitlets.config import Config

from .course import WEB, add_jupyter_path

WIDGET = "application/vnd.jupyter.widget-view+json"


def configure(c: Config) -> Config:
    """Add the course's settings to a Jupyter configuration."""
    add_jupyter_path(WEB)  # Voilà finds our template there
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
    if "contents_manager_class" not in c.ServerApp:
        c.ServerApp.contents_manager_class = Notebooks
    logging.getLogger("tornado.general").addFilter(_is_news)
    return c


def _set_xsrf_cookie(request: RequestHandler, **_: object) -> None:
    """Without the cookie, a page's farewell is refused and its kernel lives on."""
    request.xsrf_token  # noqa: B018 (reading it sets the cookie)


def _is_news(record: logging.LogRecord) -> bool:
    """Tornado warns about Jupyter's own ping timeout. Lowering that closes healthy sockets."""
    return not str(record.msg).startswith("The websocket_ping_timeout")


class Notebooks(AsyncLargeFileManager):
    """Opens a notebook without the widgets that no kernel has, so that its labs show pictures."""

    async def get(self, path: str, *args: Any, **options: Any) -> Any:
        model = await super().get(path, *args, **options)
        if model["type"] == "notebook" and model["content"]:
            sessions = getattr(self.parent, "session_manager", None)
            running = sessions and await sessions.session_exists(path.strip("/"))
            for cell in model["content"]["cells"]:
                _drop_dead_widgets(cell.get("outputs", []), bool(running))
        return model


def _drop_dead_widgets(outputs: list[Any], running: bool) -> None:
    for before, output in zip([{}, *outputs], [*outputs], strict=False):
        if WIDGET not in output.get("data", {}):
            continue
        if "caption" in output.metadata.get("image/png", {}):
            del output.data[WIDGET]  # the first release saved picture and widget in one output
        elif "omrl-still" in before.get("data", {}).get("text/html", "") and not running:
            outputs.remove(output)
