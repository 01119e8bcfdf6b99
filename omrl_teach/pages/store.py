"""The site's pictures, scripts and other files, in one folder beside its pages."""

import hashlib
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..saving import replacing

FILES = "omrl-files"
NAME = re.compile(r"([0-9a-f]{16})(\.(webp|svg|js|css))?")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


@dataclass(frozen=True)
class Store:
    """Files named by their contents, so that twins are kept once and no cache is ever stale."""

    site: Path

    def put(self, data: bytes, ending: str) -> str:
        """Returns the file's address, from a page."""
        self._write(address := f"{FILES}/{digest(data)}.{ending}", data)
        return address

    def put_folder(self, files: Mapping[str, bytes]) -> str:
        """Files that keep their names. Returns their folder's address."""
        folder = f"{FILES}/{digest(b''.join(n.encode() + data for n, data in files.items()))}"
        for name, data in files.items():
            self._write(f"{folder}/{name}", data)
        return folder

    def sweep(self) -> None:
        """Delete what earlier exports stored, and no page uses any more."""
        pages = [page for page in self.site.glob("*.html") if page.is_file()]
        text = "".join(page.read_text("utf-8", errors="replace") for page in pages)
        used = set(re.findall(rf"{FILES}/([0-9a-f]{{16}})", text))
        for path in (self.site / FILES).iterdir():
            ours = NAME.fullmatch(path.name)
            if not ours or ours[1] in used or path.is_symlink():
                continue
            if path.is_dir():
                shutil.rmtree(path)
            elif path.suffix:
                path.unlink()

    def _write(self, address: str, data: bytes) -> None:
        path = self.site / address
        if not (path.exists() or path.is_symlink()):
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as file:
                file.write(data)
