"""The course's settings for a Jupyter server: `omrl-teach app` and `lab`, Binder and JupyterHub."""

import logging
import os
from pathlib import Path

from jupyter_server.base.handlers import JupyterHandler
from nbformat import NotebookNode
from traitlets.config import Config

from ..lab import PAGE_OPTIONS, STYLES
from ..lab.scripts import page_script
from ..pages import PAGE_STYLES
from ..pages.markup import is_folded
from ..pages.preview import folded, linked_figure, preview, saved_figure
from ..pages.slides import deck_html
from .contents import Notebooks
from .course import WEB, add_jupyter_path
from .room import check_room


def configure(c: Config) -> Config:
    """Add the course's settings to a Jupyter configuration."""
    add_jupyter_path(WEB)  # Voilà finds our template there
    add_jupyter_path(WEB / "config", "JUPYTER_CONFIG_PATH")  # and Lab, that it wants no news
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # our arrays are small, and visitors share the cores
    c.VoilaConfiguration.template = "omrl"
    c.VoilaExporter.preprocessors = [f"{__name__}.templates.KeepCompiled"]
    c.VoilaExporter.optimistic_validation = True  # once, and not after each preprocessor
    c.VoilaConfiguration.resources = {
        "styles": PAGE_STYLES + STYLES,
        "script": page_script(WEB / "app.js"),
    }
    # Voilà would write a link's ?theme= into the page unescaped, where it could run as script.
    c.VoilaConfiguration.allow_theme_override = "NO"
    c.VoilaConfiguration.allow_template_override = "NO"
    c.VoilaConfiguration.prelaunch_hook = _before_a_page
    c.VoilaConfiguration.extension_allowlist = [
        "@jupyter-widgets/jupyterlab-manager",
        "@voila-dashboards/widgets-manager8",
        "anywidget",
    ]
    # Left unset, these send the browser to a CDN for MathJax, which Voilà already carries.
    c.ServerApp.tornado_settings.update({"mathjax_url": None, "mathjax_config": None})
    c.LabApp.news_url, c.LabApp.extension_manager = None, "readonly"  # these call home too
    c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
    c.HTMLExporter.filters = {"clean_html": f"{__name__}.hand_in.clean_html"}
    if "contents_manager_class" not in c.ServerApp:
        c.ServerApp.contents_manager_class = Notebooks
    logging.getLogger("tornado.general").addFilter(_is_news)
    return c


def _before_a_page(request: JupyterHandler, notebook: NotebookNode, cwd: str) -> None:
    check_room(request.kernel_manager)
    request.xsrf_token  # noqa: B018 (this sets a cookie, without which a page's kernel outlives it)
    linked = set(request.request.arguments) - set(PAGE_OPTIONS)
    stand_in = linked_figure if linked else saved_figure
    deck = ""
    if request.get_argument("view", "") == "lecture":
        folder = Path(getattr(request.contents_manager, "root_dir", ""), cwd.lstrip("/"))
        deck = deck_html(notebook, folder, stand_in)
    notebook.metadata["omrl_preview"] = deck or preview(notebook, stand_in)
    notebook.cells = [folded(cell) if is_folded(cell) else cell for cell in notebook.cells]


def _is_news(record: logging.LogRecord) -> bool:
    """Tornado warns about Jupyter's own ping timeout. Lowering that closes healthy sockets."""
    return not str(record.msg).startswith("The websocket_ping_timeout")
