"""The examples of the docstrings, of the README and of the manual."""

import doctest
import importlib
import inspect
import pkgutil
import re
import runpy
import subprocess
import sys
from pathlib import Path

import frattini as fr
import pytest

ROOT = Path(__file__).parents[3]
MODULES = ["frattini", *(module.name for module in pkgutil.iter_modules(fr.__path__, "frattini."))]
DOCSTRINGS = [test for name in MODULES for test in doctest.DocTestFinder().find(importlib.import_module(name))]


@pytest.mark.parametrize("test", [test for test in DOCSTRINGS if test.examples], ids=lambda test: test.name)
def test_docstring(test: doctest.DocTest) -> None:
    test.globs = {"fr": fr}
    assert doctest.DocTestRunner().run(test).failed == 0


def blocks(page: str, language: str) -> list[str]:
    found = re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)
    assert found
    return found


def test_sessions_of_the_manual(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks("docs/python.md", "pycon")), {}, "manual", None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("page", ["README.md", "crates/python/README.md"])
def test_readme(page: str, tmp_path: Path) -> None:
    (script := tmp_path / "example.py").write_text("\n".join(blocks(page, "python")))
    runpy.run_path(str(script))


def test_sharded_count_of_the_manual_on_a_local_dask_cluster(tmp_path: Path) -> None:
    [example] = blocks("docs/python.md", "python")
    (tmp_path / "count.py").write_text(example)
    run = subprocess.run([sys.executable, "count.py"], cwd=tmp_path, capture_output=True, text=True, timeout=200)
    assert run.stdout == "2328\n", run.stderr
    assert any((tmp_path / "pieces").iterdir())


def test_every_public_name_has_a_docstring() -> None:
    for name in fr.__all__:
        value = getattr(fr, name)
        members = [member for key, member in vars(value).items() if key[0] != "_"] if inspect.isclass(value) else []
        routines = [member for member in members if inspect.isroutine(member) or isinstance(member, property)]
        assert all(item.__doc__ for item in [value, *routines]), name


def test_the_package_uses_just_the_operations_that_there_are() -> None:
    source = "".join(path.read_text() for path in Path(fr.__file__).parent.glob("*.py"))
    assert set(re.findall(r"\bops\.(\w+)", source)) == set(fr._native.OPERATIONS)


def test_no_other_package_is_imported() -> None:
    code = "import sys, frattini as fr; fr.Group([fr.Matrix(5, [[2]])]).order(); print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "galois", "sympy", "sage", "typing_extensions"} & set(imported)
