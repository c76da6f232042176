"""Costly answers, shared by the workers. A failing cache slows the app and never breaks it."""

import hashlib
import itertools
import logging
import os
import re
import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, cast
from weakref import WeakValueDictionary

from flask import Flask
from flask_caching import Cache
from flask_caching.backends import FileSystemCache

from noma_core.errors import InputError
from noma_lab.paths import private_folder
from noma_lab.web.static import version

ENTRIES = 500
ENTRY_BYTES = 256 * 1024
_WRITES_BETWEEN_TRIMS = 25
_LIFETIME_S = 24 * 3600
PAUSE_AFTER_FAILURE_S = 10.0
_OUR_NAMES = re.compile(r"[0-9a-f]{64}\.noma-lab|tmp\w+\.noma-lab-part")
_log = logging.getLogger("noma_lab.cache")


class _Bytes:
    """Stores bytes as they are. The default serialiser would unpickle whatever it finds."""

    def dumps(self, value: bytes) -> bytes:
        return value

    def loads(self, stored: bytes | None) -> bytes | None:
        return stored

    def dump(self, value: bytes, file: IO[bytes]) -> None:
        file.write(value)

    def load(self, file: IO[bytes]) -> bytes:
        return file.read()


class _Files(FileSystemCache):
    """Marks each file that it writes, whole or not, by its name: the folder may hold a user's files too."""

    _fs_transaction_suffix = ".noma-lab-part"

    def _get_filename(self, key: str) -> str:
        return os.path.join(self._path, f"{key}.noma-lab")


def _trim() -> None:
    """Keep our newest entries. The backend's own count is slow to prune by, and drifts between workers."""
    ours = [entry for entry in os.scandir(private_folder("results")) if _OUR_NAMES.fullmatch(entry.name)]
    with suppress(FileNotFoundError):  # another worker is trimming too
        for entry in sorted(ours, key=lambda entry: entry.stat().st_mtime)[:-ENTRIES]:
            os.remove(entry)


def _config() -> dict[str, Any]:
    url = os.environ.get("NOMA_LAB_REDIS_URL")
    if not url:
        return {
            "CACHE_TYPE": f"{__name__}._Files",
            "CACHE_DIR": str(private_folder("results")),
            "CACHE_THRESHOLD": 0,
        }
    try:
        from redis import Redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        client = Redis.from_url(
            url, socket_timeout=0.25, socket_connect_timeout=0.25, retry=Retry(NoBackoff(), 0)
        )
    except ImportError:
        raise InputError('NOMA_LAB_REDIS_URL needs the redis package: pip install ".[redis]".') from None
    except ValueError as error:
        raise InputError(f"NOMA_LAB_REDIS_URL cannot be used: {error}") from None
    return {"CACHE_TYPE": "RedisCache", "CACHE_REDIS_HOST": client, "CACHE_KEY_PREFIX": "noma-lab:"}


class ResultCache:
    def __init__(self, server: Flask) -> None:
        self._paused_until = 0.0
        self._locks: WeakValueDictionary[bytes, Any] = WeakValueDictionary()
        try:
            cache = Cache(server, config=_config() | {"CACHE_DEFAULT_TIMEOUT": _LIFETIME_S})
        except OSError as error:
            _log.warning("Running without a cache: %s", error)
            cache = Cache(server, config={"CACHE_TYPE": "NullCache", "CACHE_NO_NULL_WARNING": True})
        with server.app_context():
            self._store = cast("Any", cache.cache)
        self._store.serializer = _Bytes()
        self._in_files = isinstance(self._store, FileSystemCache)
        self._writes = itertools.count()

    def fetch(self, key: str, compute: Callable[[], bytes]) -> tuple[bytes, bool]:
        """The answer for ``key`` under this version of the code, and whether it was stored."""
        digest = hashlib.sha256(f"{version()} {key}".encode()).digest()
        # When a whole class opens one page, a worker's other threads wait for the first answer.
        with self._locks.setdefault(digest, threading.Lock()):
            if stored := self._try(lambda: self._store.get(digest.hex())):
                try:
                    return zlib.decompress(stored), True
                except (zlib.error, TypeError):
                    _log.warning("Replacing a corrupt entry")
            answer = compute()
            packed = zlib.compress(answer, 1)
            if len(packed) <= ENTRY_BYTES:
                self._try(lambda: self._keep(digest.hex(), packed))
            return answer, False

    def _keep(self, name: str, packed: bytes) -> None:
        if self._in_files and next(self._writes) % _WRITES_BETWEEN_TRIMS == 0:
            _trim()
        if not self._store.set(name, packed):
            self._writes = itertools.count()  # the next trim makes room, or brings back a deleted folder
            raise OSError("an entry could not be written")

    def _try(self, operation: Callable[[], Any]) -> Any:
        if time.monotonic() < self._paused_until:
            return None
        try:
            return operation()
        except Exception as error:  # whatever the backend raises, the answer can be computed instead
            self._paused_until = time.monotonic() + PAUSE_AFTER_FAILURE_S
            _log.warning("Cache unavailable for %.0f s: %s", PAUSE_AFTER_FAILURE_S, error)
            return None
