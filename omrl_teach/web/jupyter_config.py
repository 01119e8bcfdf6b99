"""A Jupyter server's configuration file, for `omrl-teach lab`, Binder and JupyterHub."""

from omrl_teach.serving import configure

configure(get_config())  # type: ignore[name-defined]  # noqa: F821 (Jupyter supplies it)
