"""The shape of the project: imports run one way, the public interface has examples, and every build installs."""

import ast
import inspect
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sage_upq
from sage_upq import cli, maple

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "sage_upq"


def documented_floors():
    """Return the number of the row of each file and folder in the table of the layout, from the top down."""
    layout = (ROOT / "docs" / "development.md").read_text().partition("## Layout")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (`[\w/.]+`(?:, `[\w/.]+`)*) \|", layout, re.MULTILINE)
    return {PACKAGE / name: number for number, row in enumerate(rows) for name in re.findall("`(.*?)`", row)}


FLOORS = documented_floors()
SOURCES = sorted({*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.pyx")} - set(PACKAGE.glob("__*__.py")))


def floor_of(path):
    """Return the innermost entry of the table that holds a file. A file that has none is an error."""
    return next(place for place in (path, *path.parents) if place in FLOORS)


def imports_of(path):
    """Return the dotted names that a file imports, at any depth of its code."""
    if path.suffix == ".pyx":
        return re.findall(r"^\s*(?:from|import) ([\w.]+)", path.read_text(), re.MULTILINE)
    nodes = list(ast.walk(ast.parse(path.read_text())))
    names = [name.name for node in nodes if isinstance(node, ast.Import) for name in node.names]
    return names + [f"{node.module}.{x.name}" for node in nodes if isinstance(node, ast.ImportFrom) for x in node.names]


def imported_files(path):
    for name in imports_of(path):
        place = ROOT.joinpath(*name.split("."))
        candidates = (own.with_suffix(suffix) for own in (place, place.parent) for suffix in (".py", ".pyx", ".pxd"))
        if name.startswith("sage_upq.") and name != "sage_upq.__version__":
            yield next(filter(Path.exists, candidates))


def test_the_documented_layout_exists():
    assert [place for place in FLOORS if not place.exists()] == []


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(PACKAGE)))
def test_imports_run_down_the_documented_layout(path):
    own = floor_of(path)
    assert [other for other in imported_files(path) if FLOORS[floor_of(other)] < FLOORS[own]] == []
    if own.name in ("runtime", "kernels"):
        assert [name for name in imports_of(path) if name.startswith("sage.")] == []


def test_no_files_import_each_other():
    order = TopologicalSorter({path: list(imported_files(path)) for path in SOURCES}).static_order()
    assert set(SOURCES) <= set(order)  # a cycle raises


@pytest.mark.parametrize("floor", [place for place in FLOORS if place.name != "old_paths.py"], ids=lambda x: x.name)
def test_private_names_stay_in_their_package(floor):
    paths = [path for path in SOURCES if path.suffix == ".py" and floor_of(path) == floor]
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_text()))]
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own = {node.attr for node in attributes if getattr(node.value, "id", None) == "self"}
    own |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {getattr(node.target, "id", None) for node in nodes if isinstance(node, ast.AnnAssign)}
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
