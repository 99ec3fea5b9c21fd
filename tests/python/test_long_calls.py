"""Progress, Ctrl-C, threads and forks. The calls that are stopped would never end in time."""

import concurrent.futures
import math
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

import pytest

import rankwise

HUGE = rankwise.family("permutations", 19)
BARREN = "inversions * major_index % 1009 == 1008 and cycles * longest_cycle == 97"


def python(code: str) -> "subprocess.CompletedProcess[str]":
    command = [sys.executable, "-c", textwrap.dedent(code)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)


@pytest.mark.parametrize(
    "call",
    [
        "huge.stats('cycles')",
        f"huge.search({BARREN!r})",
        "huge.classes('cycles')",
        f"list(huge.where({BARREN!r}))",
        "sum(map(len, huge))",
        "rankwise.family('dyck', 400).count('area,peaks')",
        "rankwise.family('dyck', 400).within('area % 97 == peaks % 89')[0]",
    ],
)
def test_ctrl_c_ends_the_work(call: str) -> None:
    # The timer's thread can run only if the call lets go of the interpreter lock.
    ended = python(f"""
        import os, signal, threading, time, rankwise
        signal.signal(signal.SIGINT, signal.default_int_handler)
        huge = rankwise.family("permutations", 19)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {call}
        except KeyboardInterrupt:
            is_idle = False
            while not is_idle:
                before = time.process_time()
                time.sleep(0.1)
                is_idle = time.process_time() - before < 0.005
            print(rankwise.family("dyck", 12).stats(threads=2).total)
    """)
    assert (ended.returncode, ended.stdout) == (0, "208012\n"), ended.stderr


def test_work_that_cannot_stop_is_left_behind() -> None:
    Path("hang.cpp").write_text("""
        #include <rankwise/plugin.hpp>
        #include <unistd.h>
        static int hang(rankwise::plugin::Object) { for (;;) pause(); }
        RANKWISE_STATISTIC(hang);
    """)
    ended = python("""
        import signal, sys, rankwise
        hanging = rankwise.family("dyck", 3, plugins="hang.cpp")
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for call in lambda: hanging.stats("hang"), lambda: list(hanging.where("hang")):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            try:
                call()
            except KeyboardInterrupt:
                print("stopped")
        sys.exit(7)
    """)
    assert (ended.returncode, ended.stdout) == (7, "stopped\nstopped\n"), ended.stderr


class Enough(Exception):
    pass


def stop_at_once(progress: rankwise.Progress) -> None:
    raise Enough


def test_a_stopped_job_saves_and_resumes() -> None:
    whole = rankwise.family("permutations", 13)
    job: dict[str, Any] = {"by": "inversions % 2", "out": "parity.h5", "threads": 1}
    with pytest.raises(Enough):
        whole.stats(**job, progress=stop_at_once)
    with pytest.raises(rankwise.Stopped, match="unfinished"):
        rankwise.load("parity.h5")
    assert not rankwise.load("parity.h5", partial=True).complete
    half = math.factorial(13) // 2
    assert whole.stats(**job) == {0: half, 1: half} == rankwise.load("parity.h5")


def test_a_stopped_count_saves_its_states(tmp_path: Path) -> None:
    with pytest.raises(Enough):
        rankwise.family("dyck", 400).count("area,peaks", out="c.h5", progress=stop_at_once)
    assert len(list(tmp_path.glob("c.h5*"))) > 1
    assert not rankwise.load("c.h5", partial=True).complete


def test_progress_and_time_limits(capsys: pytest.CaptureFixture[str]) -> None:
    seen: list[rankwise.Progress] = []
    with pytest.raises(rankwise.Stopped, match="the time limit.*nothing is saved"):
        HUGE.stats("cycles", time_limit=0.5, progress=seen.append)
    assert seen and all(0 <= (each.fraction or 0) < 0.01 for each in seen)
    assert capsys.readouterr().err == ""
    with pytest.raises(rankwise.Stopped):
        HUGE.stats("cycles", time_limit=1, progress=True)
    assert "[....................] 0.0%" in capsys.readouterr().err


def test_threads_share_a_family() -> None:
    whole = rankwise.family("permutations", 9, within="x[1] < 9")

    def work(k: int) -> tuple[int, ...]:
        some = whole.where(f"x[1] == {k}")
        return some.count(), some.stats("cycles").total, len(list(some)), whole[40320 * k - 1][0]

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(1, 9))) == [(40320, 40320, 40320, k) for k in range(1, 9)]


def test_a_forked_child_has_threads_of_its_own() -> None:
    ended = python("""
        import multiprocessing, rankwise
        def total(n):
            return rankwise.family("dyck", n).stats("area", threads=2).total
        print(total(12), end=" ", flush=True)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(*pool.map(total, [10, 11]), total(12))
    """)
    assert ended.stdout == "208012 16796 58786 208012\n", ended.stderr


def test_it_leaves_signals_mpi_and_optional_modules_alone() -> None:
    ended = python(r"""
        import os, re, sys
        def handled():
            masks = re.findall(r"Sig(?:Cgt|Ign):\s*(\w+)", open("/proc/self/status").read())
            # The C library keeps signals 32 and up for its threads.
            return [int(mask, 16) % 2**31 for mask in masks]
        before = handled()
        os.environ.update(OMPI_COMM_WORLD_SIZE="4", OMPI_COMM_WORLD_RANK="1")
        import rankwise
        print(rankwise.family("dyck", 12).stats("area", out="d.h5").total, handled() == before)
        print({"numpy", "pandas"} & sys.modules.keys())
    """)
    assert (ended.stdout, ended.stderr) == ("208012 True\nset()\n", "")
