"""The course's settings for a Jupyter server: `omrl-teach app` and `lab`, Binder and JupyterHub."""

import logging
import os

from jupyter_server.base.handlers import JupyterHandler
from nbformat import NotebookNode
from traitlets.config import Config

from ..lab import PAGE_OPTIONS, STYLES
from ..lab.scripts import course_script
from .contents import Notebooks
from .course import WEB, add_jupyter_path
from .preview import folded, preview
from .room import check_room
from .static_site import is_folded


def configure(c: Config) -> Config:
    """Add the course's settings to a Jupyter configuration."""
    add_jupyter_path(WEB)  # Voilà finds our template there
    add_jupyter_path(WEB / "config", "JUPYTER_CONFIG_PATH")  # and Lab, that it wants no news
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # our arrays are small, and visitors share the cores
    c.VoilaConfiguration.template = "omrl"
    c.VoilaConfiguration.resources = {"lab_styles": STYLES, "course_script": course_script()}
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
    if "contents_manager_class" not in c.ServerApp:
        c.ServerApp.contents_manager_class = Notebooks
    logging.getLogger("tornado.general").addFilter(_is_news)
    return c


def _before_a_page(request: JupyterHandler, notebook: NotebookNode, **_: object) -> None:
    check_room(request.kernel_manager)
    request.xsrf_token  # noqa: B018 (this sets a cookie, without which a page's kernel outlives it)
    # A link's settings are not those of the saved picture.
    linked = set(request.request.arguments) - set(PAGE_OPTIONS)
    notebook.metadata["omrl_preview"] = preview(notebook, pictures=not linked)
    notebook.cells = [folded(cell) if is_folded(cell) else cell for cell in notebook.cells]


def _is_news(record: logging.LogRecord) -> bool:
    """Tornado warns about Jupyter's own ping timeout. Lowering that closes healthy sockets."""
    return not str(record.msg).startswith("The websocket_ping_timeout")
