import multiprocessing
import os
import signal

import pandas as pd
import pytest
from distributed import LocalCluster

import enrich
from enrich import progress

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


def test_workers_that_are_spawned_as_on_macos_and_windows(large, tmp_path):
    before = multiprocessing.get_start_method()
    multiprocessing.set_start_method("spawn", force=True)
    try:
        assert_same(enrich.run(large[0], tmp_path / "out", jobs=2), large[1])
        pd.testing.assert_frame_equal(*(enrich.suspects(enrich.sample(), limit=120, jobs=jobs) for jobs in (1, 2)))
    finally:
        multiprocessing.set_start_method(before, force=True)
