import json
import re
import sys

from driving import free_port, next_step, nudge, serious_violations, serving
from playwright.sync_api import expect


def test_a_lesson_in_jupyterlab_with_the_dark_theme(page, tmp_path):
    theme = tmp_path / "settings/@jupyterlab/apputils-extension/themes.jupyterlab-settings"
    theme.parent.mkdir(parents=True)
    theme.write_text(json.dumps({"theme": "JupyterLab Dark"}))
    port = free_port()
    command = [sys.executable, "-m", "omrl_teach", "lab", "--no-browser", f"--port={port}"]
    env = {"JUPYTER_TOKEN": "test", "JUPYTERLAB_SETTINGS_DIR": str(tmp_path / "settings")}
    env["JUPYTERLAB_WORKSPACES_DIR"] = str(tmp_path / "workspaces")
    with serving(command, port, probe="api", cwd=tmp_path, env=env) as server:
        page.set_viewport_size({"width": 1366, "height": 9000})  # Lab draws only what is in view
        page.goto(f"{server.url}lab/tree/04_conservative_evaluation.ipynb?token=test")
        expect(page.locator(".omrl-still img")).to_have_count(5)  # before anything is run
        expect(page.get_by_text(re.compile(r"ipykernel\) \| Idle"))).to_be_visible()
        stub = page.locator(".jp-CodeCell .cm-content", has_text="def backup(r, mean, n): ...")
        stub.fill('backup = lambda r, mean, n: r + n / (n + 1) * mean\ncheck("backup", backup)')
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator("#jp-mainmenu-run").get_by_text("Run All Cells", exact=True).click()
        labs = page.locator(".omrl-lab")
        expect(labs.nth(4)).to_contain_text("same as ours")
        expect(page.locator(".omrl-passed")).to_have_count(1)
        nudge(labs.first, "n")
        labs.first.get_by_text("Download").click()
        with page.expect_download() as waiting:
            labs.first.get_by_role("button", name="CSV").click()
        assert b"shrink" in waiting.value.path().read_bytes()
        expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
        expect(page.locator(".omrl-lab[data-named]")).to_have_count(5)
        assert not serious_violations(page, ".omrl-lab, .omrl-card, .omrl-predict")
        expect(page.get_by_text("Jupyter news")).to_have_count(0)
        page.get_by_role("button", name="It falls about 10 times").click()
        expect(page.locator(".omrl-course")).to_contain_text(
            "1 of 2 predictions made, 0 of 5 labs done, 1 solved"
        )
        assert next_step(labs.first) == "2 of 4"
        expect(labs.first.locator(".omrl-n .widget-readout")).to_have_text("5")
        labs.first.locator(".omrl-stage").press("ArrowDown")  # Lab would move to the next cell
        expect(labs.first.locator(".omrl-readout")).to_contain_text("no shrink")
        page.goto("about:blank")
