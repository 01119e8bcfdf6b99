"""Voilà compiles its templates again for each page, while the whole server waits. We keep them."""

from typing import Any, cast

from jinja2.bccache import Bucket, BytecodeCache
from nbconvert.exporters import TemplateExporter
from nbconvert.preprocessors import Preprocessor

_compiled: dict[str, bytes] = {}  # by template


class InMemory(BytecodeCache):
    """Jinja itself notices when a template's source has changed."""

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(_compiled.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        _compiled[bucket.key] = bucket.bytecode_to_string()


class KeepCompiled(Preprocessor):
    """nbconvert has no setting for a cache, but it runs this before it loads a template."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        cast(TemplateExporter, self.parent).environment.bytecode_cache = InMemory()
        return nb, resources
