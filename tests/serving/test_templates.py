import jinja2
import nbformat
from nbconvert import TemplateExporter

from omrl_teach.serving.templates import KeepCompiled


def test_a_template_is_compiled_once_unless_it_changes(tmp_path, monkeypatch):
    compiled, compile = [], jinja2.Environment.compile
    monkeypatch.setattr(
        jinja2.Environment, "compile", lambda *args: compiled.append(args[1]) or compile(*args)
    )
    for words in ("one", "one", "two"):
        (tmp_path / "page.j2").write_text(words)
        exporter = TemplateExporter(template_file=str(tmp_path / "page.j2"))
        exporter.register_preprocessor(KeepCompiled, enabled=True)
        assert exporter.from_notebook_node(nbformat.v4.new_notebook())[0] == words
    assert compiled == ["one", "two"]
