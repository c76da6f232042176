import os
import pickle
import shutil

import pytest
from flask import Flask

from noma_lab.web import cache


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.setenv("NOMA_LAB_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "PAUSE_AFTER_FAILURE_S", 0)
    return cache.ResultCache(Flask("test"))


def test_workers_share_entries_of_one_version(results, monkeypatch):
    assert results.fetch("key", lambda: b"one") == (b"one", False)
    assert cache.ResultCache(Flask("other")).fetch("key", lambda: b"two") == (b"one", True)
    monkeypatch.setattr(cache, "version", lambda: "next")
    assert results.fetch("key", lambda: b"three") == (b"three", False)


@pytest.mark.parametrize("damage", [b"", b"xy", b"\0\0\0\0garbage", b"\0\0\0\0" + pickle.dumps(b"planted")])
def test_a_corrupt_entry_is_computed_again(results, tmp_path, damage):
    results.fetch("key", lambda: b"good")
    [entry] = (tmp_path / "results").iterdir()
    entry.write_bytes(damage)
    assert results.fetch("key", lambda: b"good") == (b"good", False)
    assert results.fetch("key", lambda: b"good") == (b"good", True)


def test_the_cache_is_bounded(results, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "ENTRIES", 10)
    for number in range(200):
        results.fetch(str(number), lambda: b"result")
    assert 10 <= len(list((tmp_path / "results").iterdir())) <= 10 + 25


def test_a_full_disk_or_deleted_folder_only_costs_time(results, tmp_path, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("tempfile.mkstemp", full)
        assert results.fetch("key", lambda: b"a") == (b"a", False)
    shutil.rmtree(tmp_path / "results")
    assert [results.fetch("key", lambda: b"a")[1] for _ in range(2)] == [False, True]


def test_an_unusable_folder_means_no_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NOMA_LAB_CACHE_DIR", str(tmp_path / "file"))
    results = cache.ResultCache(Flask("test"))
    assert [results.fetch("key", lambda: b"a") for _ in range(2)] == [(b"a", False)] * 2


def test_trimming_deletes_only_what_the_cache_wrote(results, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "ENTRIES", 3)
    folder = tmp_path / "results"
    (folder / "runs").mkdir()
    # Among them the names that other caches and content stores give their files.
    names = ["run.csv", "runs/1.csv", "a" * 64, "b" * 32, "tmpab12.__wz_cache", "notes.noma-lab", "../thesis"]
    for name in names:
        (folder / name).write_text("mine")
        os.utime(folder / name, (0, 0))
    for number in range(101):
        results.fetch(str(number), lambda: b"result")
    assert [(folder / name).read_text() for name in names] == ["mine"] * len(names)
    assert len(list(folder.iterdir())) == 6 + 3 + 1  # the user's, those kept, and the one written since


def test_half_written_entries_are_trimmed_too(results, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(cache, "ENTRIES", 3)
    monkeypatch.setattr(cache._Bytes, "dump", full)
    for number in range(20):
        results.fetch(str(number), lambda: b"result")
    assert 3 <= len(list((tmp_path / "results").iterdir())) <= 3 + 1
