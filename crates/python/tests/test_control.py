"""Budgets, interrupts, progress, threads, forks and faults. What could end the interpreter runs in a child."""

import io
import itertools
import pickle
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import frattini as fr
import pytest
from frattini._base import ops
from tqdm import tqdm

# It would take years.
ENDLESS = fr.Generation(2, 14)

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs fork, signals or limits on memory")


def output_of(code: str) -> str:
    program = "import os, signal, threading, frattini as fr\n" + textwrap.dedent(code)
    return subprocess.run([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True, timeout=120).stdout


def test_a_budget_that_runs_out_is_undecided() -> None:
    with pytest.raises(fr.Undecided, match="time"):
        ENDLESS.count(timeout=0.05)
    with pytest.raises(fr.Undecided, match="time"):
        sum(1 for _ in ENDLESS.groups(timeout=0.05))
    with pytest.raises(fr.Undecided, match="memory"):
        fr.Generation(59, 4).count(memory=2**20)
    with pytest.raises(TypeError, match="time_out"):
        ENDLESS.count(time_out=1)


def test_undecided_has_what_is_known_and_can_be_pickled() -> None:
    p, q = 2**127 - 1, 2**107 - 1
    with pytest.raises(fr.Undecided) as caught:
        fr.factorise(12 * p * q, effort="quick")
    assert pickle.loads(pickle.dumps(caught.value)).known == {"primes": {2: 2, 3: 1}, "composites": {p * q: 1}}
    assert not isinstance(caught.value, ValueError)


def test_a_section_that_is_only_named_gives_a_likely_order() -> None:
    module = fr.read_group(Path(__file__).parents[3] / "docs/data/m24.g").module(7)
    heart = module.composition_factors()[-1][0].in_basis(fr.Matrix.random_invertible(7, 23, seed=1))
    with pytest.raises(fr.Undecided) as caught:
        fr.Group(heart.generators).order(memory=1000)
    known = caught.value.known
    assert (known["likely_order"], known["failed_node"].name, known["tree"].order) == (244823040, "M24", None)


def test_a_group_remembers_its_tree() -> None:
    group = fr.Group(fr.Group("Sp(6, 5)").generators)
    with pytest.raises(fr.Undecided) as caught:
        group.order(timeout=0)
    assert caught.value.known["tree"].order is None
    assert "likely_order" not in caught.value.known
    assert group.order() == group.order(timeout=0) == fr.Group.classical("Sp", 6, 5).order()


def test_neither_threads_nor_callers_change_an_answer() -> None:
    a = fr.Matrix.random(3, 900, 900, seed=1)

    def work(threads: int) -> object:
        return a @ a, list(fr.Generation(2, 5).groups(threads=threads))

    with ThreadPoolExecutor(3) as pool:
        assert len(set(map(pickle.dumps, pool.map(work, [1, 2, 3])))) == 1


def test_lists_are_lazy() -> None:
    everything = fr.Module([], field=5, dimension=40).submodule_lattice()
    for endless in ENDLESS, everything, fr.Group("Sp(20, 7)").conjugacy_classes(), fr.Group("Sym(50)"):
        assert len(list(itertools.islice(endless, 5))) == 5


class Enough(Exception):
    pass


def test_progress_comes_on_the_callers_thread_and_may_stop_the_work() -> None:
    reports = []

    def observe(task: str, done: int, total: int | None) -> None:
        reports.append((task, threading.current_thread()))
        raise Enough

    with pytest.raises(Enough):
        ENDLESS.count(progress=observe)
    assert reports == [(reports[0][0], threading.current_thread())]
    with tqdm(file=io.StringIO()) as bar:
        assert fr.Generation(2, 6).count(progress=bar) == 267
        assert bar.desc


@on_linux
@pytest.mark.parametrize(
    "work", ["fr.Generation(2, 14).count()", "sum(1 for _ in fr.Generation(2, 14))", "big ** 3**100000"]
)
def test_ctrl_c(work: str) -> None:
    # The timer can only run if the lock is released. The power never looks at its context.
    code = f"""
        big = fr.Matrix.random_invertible(251, 600)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {work}
        except KeyboardInterrupt:
            print(fr.Generation(2, 4).count())
    """
    assert output_of(code) == "14\n"


@on_linux
def test_work_after_a_fork() -> None:
    code = """
        matrices = [fr.Matrix.random(2, n, n) for n in (1000, 2500)]
        work = lambda: ([(a @ a + a).rank() for a in matrices], fr.Generation(2, 6).count())
        before, groups = work(), iter(fr.Generation(2, 5))
        next(groups)
        if os.fork() == 0:
            signal.alarm(100)
            print(work() == before, len(list(groups)), flush=True)
            os._exit(0)
        os.wait()
    """
    assert output_of(code) == "True 50\n"


@on_linux
def test_memory_that_the_system_refuses_is_undecided() -> None:
    code = """
        import resource
        row = fr.Matrix.zero(2, 1, 150000)
        column = row.transpose()
        column @ row[:, :1000]
        used = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGESIZE")
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**30, used + 2**30))
        for work in lambda: fr.Matrix.identity(2, 150000), lambda: column @ row, row.transpose().nullspace:
            try:
                work()
            except fr.Undecided as undecided:
                print("refuses" in str(undecided))
    """
    assert output_of(code) == "True\n" * 3


@pytest.mark.parametrize("n", [2, 9000], ids=["on the caller's thread", "on a pool"])
def test_a_panic_is_a_fault(n: int) -> None:
    # The package checks the bounds of a block before it makes this call.
    with pytest.raises(fr.Fault, match="panicked"):
        ops.matrix_block(fr.Matrix.zero(2, n, n), 0, n + 1, 0, n)
    assert fr.Group("Sym(4)").order() == 24
