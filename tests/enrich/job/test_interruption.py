import os
import signal
import subprocess
import sys
import threading
import time

import pytest

import enrich
from enrich.job import second_process
from enrich.job.threads import map_in_order

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and process groups")

# Each makes a signal come at a moment when Python cannot raise an exception, or has no handler of ours yet.
AWKWARD_MOMENTS = {
    "as the second process starts": """
import subprocess
start = subprocess.Popen._execute_child
subprocess.Popen._execute_child = lambda *given: (start(*given), os.killpg(0, number))
""",
    "in a new thread": """
import threading
run = threading.Thread.run
def run_once(thread):
    threading.Thread.run = run
    os.killpg(0, number)
    run(thread)
threading.Thread.run = run_once
""",
    "in a finaliser": """
class Doomed:
    def __del__(self):
        signal.raise_signal(number)
doomed = [Doomed()]
progress.report = lambda *_: doomed.clear()
""",
}


def start_run(path, tmp_path, program=("-m", "enrich"), file_size=None):
    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a shell's background jobs inherit an ignored Ctrl-C
        if file_size:
            import resource

            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

    command = [sys.executable, *program, "run", path, "-o", "out", "--jobs", "2"]
    return subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=prepare
    )


def last_words(process):
    try:
        return process.communicate(timeout=60)[1]
    finally:
        process.kill()


@pytest.mark.parametrize("fault", ["SIGINT", "SIGTERM", "SIGKILL", "full disk"])
def test_a_fault_leaves_the_earlier_run_whole(large_file, tmp_path, fault):
    earlier = enrich.run(enrich.sample("english"), tmp_path / "out", report=False)
    before = {path: path.read_bytes() for path in earlier.path.rglob("*.*")}
    if fault == "full disk":
        process = start_run(large_file, tmp_path, file_size=10**6)
    else:
        process = start_run(large_file, tmp_path)
        while process.poll() is None and not list(tmp_path.glob(".out.*/tables")):
            time.sleep(0.01)
        os.killpg(process.pid, getattr(signal, fault))
    said = last_words(process)
    assert process.returncode
    assert "Traceback" not in said
    assert {path: path.read_bytes() for path in earlier.path.rglob("*.*")} == before
    assert list(tmp_path.rglob("run.json")) == [tmp_path / "out" / "run.json"]
    if fault == "SIGKILL":
        enrich.run(enrich.sample("english"), tmp_path / "out", report=False)
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("moment", AWKWARD_MOMENTS)
def test_a_signal_is_never_lost(large_file, tmp_path, moment, number):
    script = f"""
import os, signal
from enrich import cli
from enrich.job import progress
number = {int(number)}
{AWKWARD_MOMENTS[moment]}
cli.main()
"""
    process = start_run(large_file, tmp_path, ("-c", script))
    assert last_words(process) == ""
    assert process.returncode == 128 + number
    assert not list(tmp_path.iterdir())


def test_the_work_of_a_second_process_that_is_killed_in_mid_answer_is_done_anyway(monkeypatch):
    with second_process.second_process("os", wanted=True) as other:
        assert other.begin(os.getpid)() != os.getpid()
    monkeypatch.setattr(second_process, "_PROGRAM", "import os; os.write(1, b'half'); os.kill(os.getpid(), 9)")
    with second_process.second_process("os", wanted=True) as other:
        assert other.begin(os.getpid)() == os.getpid()


def test_an_error_in_a_thread_comes_in_its_turn_and_ends_the_threads():
    before = set(threading.enumerate())
    answers = map_in_order(int, ["1", "2", "three", "4"], jobs=2)
    assert [next(answers), next(answers)] == [1, 2]
    with pytest.raises(ValueError, match="three"):
        next(answers)
    assert set(threading.enumerate()) <= before


def test_no_thread_outlives_a_fault_in_writing(large_file, tmp_path, monkeypatch):
    def no_room(*_):
        raise OSError("no room")

    monkeypatch.setattr("enrich.job.outputs._gather", lambda parts, total: no_room(next(parts)))
    before = set(threading.enumerate())
    with pytest.raises(OSError, match="no room") as fault:
        enrich.run(large_file, tmp_path / "out", report=False, jobs=2)
    assert fault.traceback  # which keeps the job's frames alive
    assert set(threading.enumerate()) <= before
    assert not list(tmp_path.iterdir())
