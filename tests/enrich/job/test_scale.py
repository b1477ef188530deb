import os
import signal
import subprocess
import sys

import pandas as pd
import pytest
from distributed import LocalCluster

import enrich
from enrich.job import progress

TABLES = ("properties", "rules", "categories", "phrases", "violations", "sentences")


@pytest.fixture(scope="module")
def large(large_file):
    """The large file, and its run in a single process."""
    return large_file, enrich.run(large_file, report=False)


def assert_same(one, other):
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(one, name), getattr(other, name))


@pytest.mark.parametrize("killed_in", [None, "Counting rules", "Enriching"])
def test_a_cluster_gives_the_same_run(large, tmp_path, killed_in):
    path, expected = large
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        victims = [cluster.workers[0].pid] if killed_in else []

        def kill_midway(stage, done, total):
            if stage == killed_in and done and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        token = progress.listener.set(kill_midway)
        try:
            result = enrich.run(path, tmp_path / "out", scheduler=cluster.scheduler_address, report=not killed_in)
        finally:
            progress.listener.reset(token)
    assert not victims
    assert_same(enrich.load(result.path), expected)
    assert len(list((result.path / "tables" / "phrases").glob("*.parquet"))) > 5
    assert not list(result.path.rglob(".*"))
    if not killed_in:
        assert [tree.origin for tree in enrich.read(result.path)] == [tree.origin for tree in enrich.read(path)]


def test_an_address_that_is_none(cli):
    assert "no Dask scheduler" in cli("run", "--sample", "-o", "out", "--scheduler", "nonsense://", status=1).stderr


def test_a_script_needs_no_main_guard_where_processes_are_spawned(large, write, tmp_path):
    script = f"""
import multiprocessing, enrich
multiprocessing.set_start_method("spawn")
enrich.run({str(large[0])!r}, "out", jobs=2)
assert enrich.suspects(enrich.sample(), limit=40, jobs=2).equals(enrich.suspects(enrich.sample(), limit=40))
"""
    subprocess.run([sys.executable, write(script, "script.py")], cwd=tmp_path, check=True)
    assert_same(enrich.load(tmp_path / "out"), large[1])
