import os
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from treebank.editing import replacing
from treebank.editing.replacing import Replacement, replace_files
from treebank.errors import EnrichError

USER, OTHER, TEAM = 60001, 60002, 60003
as_root = pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="only root can act as other users")
AS_USER = f"""
import os, sys
from pathlib import Path
from treebank.editing.replacing import EnrichError, Replacement, replace_files
os.setgroups([{TEAM}]), os.setegid({USER}), os.seteuid({USER})
try:
    replace_files([Replacement(Path(name), b"old", b"new", name) for name in ("a/x", "b/x")], Path("backup"))
except EnrichError as error:
    print(error)
"""


@pytest.fixture
def folder():
    """Other users cannot enter pytest's own folders."""
    with tempfile.TemporaryDirectory() as name:
        for part in "ab":
            (Path(name) / part).mkdir()
            (Path(name) / part / "x").write_bytes(b"old")
        yield Path(name)


def replace(folder, names=("a/x", "b/x")):
    replace_files([Replacement(folder / name, b"old", b"new", name) for name in names], folder / "backup")


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*") if path.is_file()}


def rights(path):
    return stat.S_IMODE(path.stat().st_mode), path.stat().st_uid, path.stat().st_gid


def test_links_and_modes_stay_and_the_backup_is_private(folder):
    os.link(folder / "a/x", folder / "hard")
    (folder / "soft").symlink_to("b/x")
    (folder / "b/x").chmod(0o640)
    replace(folder, ("a/x", "soft"))
    new = dict.fromkeys(("a/x", "b/x", "hard", "soft"), "new")
    assert contents(folder) == new | {"backup/a/x": "old", "backup/soft": "old"}
    assert (folder / "soft").is_symlink()
    assert [rights(folder / name)[0] for name in ("b/x", "backup", "backup/soft")] == [0o640, 0o700, 0o600]


@pytest.mark.parametrize(("name", "mode", "cause"), [("b/x", 0o444, "file is read-only"), ("b", 0o555, "folder is")])
def test_what_has_no_write_bits_stops_all_even_for_root(folder, name, mode, cause):
    (folder / name).chmod(mode)
    with pytest.raises(EnrichError, match=cause):
        replace(folder)
    assert contents(folder) == {"a/x": "old", "b/x": "old"}


def test_a_file_that_changed_or_is_named_twice_stops_all(folder):
    os.link(folder / "a/x", folder / "hard")
    (folder / "b/x").write_text("other")
    with pytest.raises(EnrichError, match=r"has changed since.*is the same file as"):
        replace(folder, ("a/x", "b/x", "hard"))
    assert contents(folder) == {"a/x": "old", "b/x": "other", "hard": "old"}


@pytest.mark.parametrize(
    ("fault", "raised"), [(OSError(28, "No space left"), EnrichError), (KeyboardInterrupt(), KeyboardInterrupt)]
)
def test_a_fault_half_way_is_undone(folder, monkeypatch, fault, raised):
    def write(path, content, real=replacing.write_private):
        if path.parent == (folder / "b").resolve():
            raise fault
        real(path, content)

    monkeypatch.setattr(replacing, "write_private", write)
    with pytest.raises(raised):
        replace(folder)
    assert contents(folder) == {"a/x": "old", "b/x": "old"}


@as_root
def test_root_keeps_owner_and_group(folder):
    os.chown(folder / "a/x", OTHER, TEAM)
    before = rights(folder / "a/x")
    replace(folder)
    assert (rights(folder / "a/x"), (folder / "a/x").read_text()) == (before, "new")


@as_root
@pytest.mark.parametrize(
    ("name", "owner", "mode", "refusal"),
    [
        ("b/x", OTHER, 0o664, ""),
        ("b/x", USER, 0o660, ""),
        ("b/x", OTHER, 0o644, "file is read-only"),
        ("b", OTHER, 0o755, "folder is read-only"),
        (".", OTHER, 0o755, "no backup can be made"),
    ],
)
def test_an_ordinary_user_keeps_a_teams_rights_or_changes_nothing(folder, name, owner, mode, refusal):
    for path in (folder, *folder.rglob("*")):
        os.chown(path, USER, USER)
    os.chown(folder / name, owner, TEAM)
    (folder / name).chmod(mode)
    said = subprocess.run(
        [sys.executable, "-c", AS_USER], cwd=folder, capture_output=True, text=True, check=True
    ).stdout
    assert refusal in said
    mended = {"a/x": "new", "b/x": "new", "backup/a/x": "old", "backup/b/x": "old"}
    assert contents(folder) == ({"a/x": "old", "b/x": "old"} if refusal else mended)
    assert rights(folder / name) == (mode, owner, TEAM)
