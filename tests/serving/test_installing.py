"""The routes in: start.py, Binder's, a wheel and a git URL, each into a new environment."""

import os
import shutil
import subprocess
import sys
import venv

import pytest
import yaml
from driving import NO_PROXY, ROOT, free_port, serving

pytestmark = [pytest.mark.install, pytest.mark.skipif(os.name == "nt", reason="postBuild is bash")]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A new repository that holds the project as it stands."""
    copy = tmp_path_factory.mktemp("source") / "course"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "omrl-*", "node_modules")
    )
    run("git", "init", "-q", cwd=copy)
    run("git", "add", ".", cwd=copy)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run("git", *author, "-c", "commit.gpgsign=false", "commit", "-qm", "test", cwd=copy)
    return copy


@pytest.fixture(scope="module")
def tools(source, tmp_path_factory):
    """The bin folder of a fresh environment, holding what binder/environment.yml lists."""
    venv.create(folder := tmp_path_factory.mktemp("environment"), with_pip=True, symlinks=True)
    lines = yaml.safe_load((source / "binder/environment.yml").read_text())["dependencies"][-1][
        "pip"
    ]
    (source / "binder/pip.txt").write_text("\n".join(lines))  # where conda would write it
    run(folder / "bin/pip", "install", "--no-compile", "-r", source / "binder/pip.txt")
    (source / "binder/pip.txt").unlink()
    return folder / "bin"


def playground(server):
    """A link with a pinned run has its numbers computed before the page is sent."""
    with NO_PROXY.open(server.page("playground", "?pin=K%3D10"), timeout=120) as response:
        page = response.read().decode()
    assert "9KL = 27,000" in page and "omrl-lecture" in page
    return page


def test_start_py_installs_with_pip_and_runs_a_command(source, tmp_path):
    shutil.copytree(source, clone := tmp_path / "clone")
    assert "index.html" in run(sys.executable, "start.py", "export", "--only=index", cwd=clone)
    assert "<figure" in (clone / "omrl-site/index.html").read_text("utf-8")
    installers = (clone / ".venv").glob("lib/*/site-packages/*.dist-info/INSTALLER")
    assert {path.read_text().strip() for path in installers} == {"pip"}


def test_repo2docker_accepts_the_folder(source):
    dockerfile = run(sys.executable, "-m", "repo2docker", "--no-build", "--no-run", ".", cwd=source)
    assert "binder/environment.yml" in dockerfile and "binder/postBuild" in dockerfile


def test_post_build_sets_up_a_plain_jupyter_server(source, tools):
    env = {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    run("binder/postBuild", cwd=source, env=os.environ | env)
    command = [tools / "jupyter-lab", f"--port={(port := free_port())}", "--no-browser"]
    command += ["--allow-root", "--IdentityProvider.token=", "--ServerApp.base_url=/binder/"]
    with serving(command, port, "/binder/", "api", cwd=source, env=env) as server:
        server.folder = "notebooks/"
        assert '"fullMathjaxUrl": null' in playground(server)  # or else it is a CDN's


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_installed_app_works_from_any_folder(route, source, tools, tmp_path):
    target = f"git+{source.as_uri()}"
    if route == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, source)  # by way of the sdist
        (target,) = tmp_path.glob("*.whl")
    run(tools / "pip", "install", "--no-deps", "--force-reinstall", target)
    command = [tools / "omrl-teach", "app", "--no-browser", f"--port={(port := free_port())}"]
    with serving(command, port) as server:
        playground(server)
    assert "13_finishing_the_proof.ipynb" in run(tools / "pip", "show", "--files", "omrl-teach")
    run(tools / "python", "-c", "from omrl_teach import labs; labs.Figure1().result", cwd=tmp_path)
