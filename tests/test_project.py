"""The shape of the project: imports run one way, the public interface has examples, and every build installs."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import sage_upq
from sage_upq import cli, maple

ROOT = Path(__file__).parent.parent
FLOORS = "runtime kernels reading pieces groups residues blattner algorithms counting partitions regions series".split()  # noqa: SIM905


@pytest.mark.parametrize("floor", FLOORS)
def test_imports_run_downwards(floor):
    allowed = ["aliases", "vectors", "arrays", "caching", *FLOORS[: FLOORS.index(floor) + 1]]
    for path in (ROOT / "sage_upq" / floor).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                package, *rest = node.module.split(".")
                assert package != "sage_upq" or rest[0] in allowed, path
                assert package != "sage" or floor not in ("runtime", "kernels"), path


@pytest.mark.parametrize("floor", [*FLOORS, ""])
def test_private_names_stay_in_their_package(floor):
    paths = (ROOT / "sage_upq" / floor).glob("**/*.py" if floor else "*.py")
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_text()))]
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own = {node.attr for node in attributes if getattr(node.value, "id", None) == "self"}
    own |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    imported = {name.name for node in nodes if isinstance(node, ast.ImportFrom) for name in node.names}
    of_libraries = re.compile(r"__.*|_sage_.*|.*_kwds|_(reduction|asdict|replace)")
    used = imported | {node.attr for node in attributes} - own
    assert [name for name in used if name.startswith("_") and not of_libraries.fullmatch(name)] == []


def public_interface():
    items = [getattr(module, name) for module in (sage_upq, maple) for name in module.__all__] + [cli.main]
    for item in items:
        if inspect.isfunction(item) or inspect.isclass(item):
            yield item
        if inspect.isclass(item):
            names = {name for base in item.__mro__ if base.__module__.startswith("sage_upq") for name in vars(base)}
            own = (name for name in names if name == "__call__" or not name.startswith("_"))
            yield from (getattr(item, name) for name in sorted(own))


@pytest.mark.parametrize("item", list(public_interface()), ids=lambda item: item.__qualname__)
def test_every_public_function_has_a_doctest(item):
    assert "sage: " in (item.__doc__ or "")


@pytest.mark.long
@pytest.mark.parametrize("source", ["wheel", "sdist", "git"])
def test_install(source, tmp_path):
    """Each is built from the last commit, and used from outside the checkout."""

    def run(*command):
        return subprocess.run(command, check=True, capture_output=True, text=True, cwd=tmp_path).stdout

    requirement = f"git+{ROOT.as_uri()}"
    if source != "git":
        run("git", "clone", str(ROOT), "clone")
        run(sys.executable, "-m", "build", f"--{source}", "--outdir", "dist", "clone")
        requirement = str(next((tmp_path / "dist").iterdir()))
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", "site", requirement)
    script = (
        "import sys; sys.path.insert(0, 'site'); from sage_upq.kernels.sweep import kernel; print(kernel.__file__); "
        "import sage_upq; print(sage_upq.DiscreteSeries('5/2,-3/2|3/2,-5/2').multiplicity('207/2,-3/2|3/2,-207/2'))"
    )
    location, value = run(sys.executable, "-c", script).split()
    assert "site/sage_upq" in location
    assert value == "101"
    if source == "sdist":
        assert ".ci/pages_to_doctests.py" in run("tar", "tf", requirement)


@pytest.mark.long
def test_sage_started_in_the_clone(tmp_path):
    def run(*command):
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)

    run("git", "clone", str(ROOT), ".")
    assert "are not compiled" in run(sys.executable, "-c", "import sage_upq").stderr
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", "site", ".")
    found = run(sys.executable, "-c", "from sage_upq.kernels.sweep import kernel; print(kernel.__file__)").stdout
    assert found.startswith(str(tmp_path / "sage_upq"))
