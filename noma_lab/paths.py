"""Where the pages and assets are: inside the package when installed, beside it in a checkout."""

import os
import stat
import tempfile
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
ASSETS = _ROOT / "assets"
PAGES = _ROOT / "pages"


def private_folder(name: str) -> Path:
    """A folder of the server's cache that only this user can write to. It is made if it is missing."""
    user = os.getuid() if hasattr(os, "getuid") else None
    cache = Path(os.environ.get("NOMA_LAB_CACHE_DIR") or Path(tempfile.gettempdir()) / f"noma-lab-{user}")
    folder = cache / name
    for part in (cache, folder):
        part.mkdir(mode=0o700, parents=True, exist_ok=True)
        found = part.stat()
        if user is not None and (
            found.st_uid not in (user, 0) or (part == folder and found.st_mode & stat.S_IWOTH)
        ):
            raise PermissionError(f"{part} is open to other users")
    return folder
