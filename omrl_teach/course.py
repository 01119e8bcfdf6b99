"""Where the notebooks are, and copying them for a student."""

import shutil
from pathlib import Path


def notebooks() -> Path:
    """The course's notebooks: inside the package when installed, and beside it in a clone."""
    package = Path(__file__).parent
    return package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"


def copy_notebooks(folder: Path) -> list[str]:
    """Copy the notebooks that `folder` lacks, and name them. Existing files are never touched."""
    folder.mkdir(parents=True, exist_ok=True)
    missing = [path for path in notebooks().glob("*.ipynb") if not (folder / path.name).exists()]
    for path in missing:
        partial = shutil.copyfile(path, folder / f".{path.name}.part")
        partial.rename(folder / path.name)  # so an interrupted copy is never taken for an edit
    return sorted(path.name for path in missing)
