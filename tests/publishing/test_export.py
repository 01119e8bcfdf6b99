"""The export command's options and refusals, and the HTML that a student hands in."""

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_notebook

from omrl_teach.cli import main, parser
from omrl_teach.serving.hand_in import clean_html


def test_a_teachers_folder_is_exported_and_a_failure_loses_nothing(tmp_path):
    def export(*cells):
        code = ["from omrl_teach import labs", *cells]
        nbformat.write(new_notebook(cells=[*map(new_code_cell, code)]), tmp_path / "mine.ipynb")
        main(["export", f"--out={site}", f"--folder={tmp_path}", "--live=https://example.org/?a&b"])
        return (site / "mine.html").read_text("utf-8"), {*(site / "omrl-files").glob("*.webp")}

    site, code = tmp_path / "site", "print('<i>'); labs.source('weights.update')"
    html, first = export('labs.OneUpdate().guide("1. Mind </script><b>this")', code)
    soup = BeautifulSoup(html, "html.parser")
    assert "Mind" in soup.select_one(".omrl-film").text and not soup.select("i")
    assert "def update(" in soup.select_one(".omrl-card").text and "Out[" not in html
    assert 'href="https://example.org/?a&amp;b"' in (site / "live.html").read_text("utf-8")
    (own := site / "omrl-files/notes.js").write_text("a teacher's own")
    with pytest.raises(SystemExit, match=r"Cell 2 of mine.ipynb fails .*no control 'Z'"):
        export('labs.OneUpdate().guide("1. Look.\\nshow: Z")')
    assert (site / "mine.html").read_text("utf-8") == html and all(p.exists() for p in first)
    _, second = export("labs.OneUpdate(times=20)")
    assert second and not first & second and own.exists()


def test_a_wrong_name_or_folder_is_refused_before_anything_is_written(tmp_path):
    for option, reason in [("--only=5", "Use: 01_one_world"), (f"--folder={tmp_path}", "--folder")]:
        with pytest.raises(SystemExit, match=reason):
            main(["export", f"--out={tmp_path / 'site'}", option])
    (tmp_path / "broken.ipynb").write_text("{")
    with pytest.raises(SystemExit, match="broken.ipynb is not a notebook"):
        main(["export", f"--out={tmp_path / 'site'}", f"--folder={tmp_path}"])
    assert not (tmp_path / "site").exists()


@pytest.mark.parametrize(
    "given, site",
    [
        ("Course.example.org", "https://course.example.org"),
        ("http://localhost:8000/rl/page?x=1", "http://localhost:8000"),
        *(
            (bad, None)
            for bad in ["*", "null", "a.org b.org", "a.org; script-src *", "https://", ""]
        ),
    ],
)
def test_who_may_embed_is_one_site(given, site):
    if site:
        assert parser().parse_args(["app", "--allow-embed", given]).allow_embed == [site]
    else:
        with pytest.raises(SystemExit):
            parser().parse_args(["app", "--allow-embed", given])


@pytest.mark.parametrize(
    "html, kept",
    [
        ("<script>go()</script><style>p {}</style><p onclick='go()'>x</p>", "<p>x</p>"),
        ("<a href='java\nscript:go()'>x</a><a href='data:text/html,x'>y</a>", "<a>x</a><a>y</a>"),
        ("<img src='https://example.org/x.png'><iframe src=x></iframe><svg onload=go()>", "<img>"),
        ("<scr<script></script>ipt>go()</script>", "go()"),
        ('<img alt="δ" src="data:image/png;base64,AA==">',) * 2,
    ],
)
def test_sanitizing_still_lets_nothing_run_or_load(html, kept):
    assert clean_html(html) == kept
