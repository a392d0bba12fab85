"""The command line."""

import csv
import json
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from sage_upq import RealForm
from sage_upq.cli import main

from oracles import load

LAMBDA = "[[5/2,-3/2],[3/2,-5/2]]"


@pytest.fixture
def output(capsys):
    def run(*arguments):
        assert main(arguments) == 0
        return capsys.readouterr().out

    return run


def test_the_papers_first_examples(output):
    assert output("multiplicity", LAMBDA, "(207/2, -3/2 | 3/2, -207/2)") == "101\n"
    assert output("multiplicity", LAMBDA, "-3/2,207/2|3/2,-207/2", "--signed", "--threads", "1") == "-101\n"
    assert json.loads(output("multiplicity", LAMBDA, "103,-1|1,-103", "--highest-weight", "--json")) == {
        "multiplicity": "101"
    }
    assert "(7/2, -3/2 | 3/2, -7/2)" in output("lowest", LAMBDA)
    assert json.loads(output("lowest", LAMBDA, "--json"))["highest_weight"] == [["3", "-1"], ["1", "-3"]]
    assert output("ray", LAMBDA, "1,0|0,-1") == "t + 1  if t >= 0\n"
    assert json.loads(output("ray", LAMBDA, "1,0|0,-1", "--json")) == {
        "pieces": [{"polynomial": "t + 1", "first": "0", "last": None}]
    }


def test_a_weight_that_starts_with_a_minus(output):
    for weight in (r"-\frac32, \frac52 | \frac32, -\frac52", "-\u00bd(3, -5 | 5, -3)", "-(3, -5 | 5, -3)/2"):
        assert output("lowest", weight) == output("lowest", LAMBDA)


def test_tables(output):
    """Schmid: a scalar holomorphic series of Sp(4,R) has the K-types (3, 3) + (2m, 2n) with m >= n."""
    arguments = ("k-types", "2,1", "--group", "Sp(4,R)", "--height", "4")
    rows = list(csv.DictReader(output(*arguments, "--csv").splitlines()))
    assert [(row["highest weight"], row["multiplicity"]) for row in rows] == [
        ("(3, 3)", "1"),
        ("(5, 3)", "1"),
        ("(5, 5)", "1"),
    ]
    assert [row["dimension"] for row in json.loads(output(*arguments, "--format", "json"))["k_types"]] == [
        "1",
        "3",
        "1",
    ]
    assert len(output(*arguments).splitlines()) == 4
    by_type = output("table", "1,1", "--group", "C2", "--noncompact", "2", "--style", "coroots", "--atlas-height", "7")
    assert by_type.splitlines()[1].startswith("(0, 3)")


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["draw"],
        ["multiplicity", LAMBDA],
        ["multiplicity", LAMBDA, "[[3,-1],\n[1,-3]]"],
        ["lowest", "[[1,1],[0]]"],
        ["lowest", "2,1", "--group", "SL(3,R)"],
        ["k-types", LAMBDA],
        ["k-types", LAMBDA, "--height", "10^6"],
    ],
    ids=str,
)
def test_a_bad_argument_gets_one_line(arguments, capsys):
    assert main(arguments) != 0
    captured = capsys.readouterr()
    assert (captured.out, len(captured.err.splitlines())) == ("", 1)


@pytest.mark.parametrize(
    "command", [[sys.executable, "-m", "sage_upq"], [str(Path(sys.executable).with_name("sage-upq"))]]
)
def test_as_a_program(command, tmp_path):
    arguments = ["multiplicity", LAMBDA, "[[207/2,-3/2],[3/2,-207/2]]"]
    done = subprocess.run([*command, *arguments], capture_output=True, text=True, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "101\n", "")


def test_a_warning_is_one_line(capsys):
    assert main(["multiplicity", "4,3,2,1", "6,4,3,1", "--group", "Sp(3,1)"]) == 0
    captured = capsys.readouterr()
    assert captured.out == "0\n"
    assert captured.err.startswith("sage-upq: warning:")
    assert captured.err.endswith("with --highest-weight\n")


def test_limits_and_modules(output, capsys):
    assert "(2, 2)" in output("lowest", "1,0", "--group", "Sp(4,R)", "--chamber", "2,1")
    assert output("multiplicity", "0,0|0", "(5/2, -5/2 | 0)", "--limit") == "1\n"
    assert output("ray", "0", "1,0|0,-1", "--aq", "(1,0), (1,1), (0,1)").endswith("if t >= 0\n")
    assert len(output("table", "0", "--aq", "0,0", "--group", "Sp(4,R)", "--height", "9").splitlines()) == 2
    assert main(["lowest", "1/2|1/2", "--limit"]) == 2
    assert "--chamber as one of 'ab', 'ba'" in capsys.readouterr().err


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"sage-upq {version('sage_upq')}\n"


def test_signatures_beside_a_group(output, capsys):
    alone = output("lowest", "0", "--aq", "(1,0), (1,2)")
    assert "(2, 0 | -1, -1)" in alone  # e1 - e3 plus e1 - e4
    assert output("lowest", "0", "--signatures", "(1,0), (1,2)", "--group", "U(2,2)") == alone
    assert output("lowest", "3/2, -1/2", "--signatures", "(1,0), (1,2)", "--convention", "atlas") == alone
    assert main(["lowest", "0", "--aq", "(1,0), (1,2)", "--group", "U(2,2)"]) == 0
    captured = capsys.readouterr()
    assert captured.out != alone
    assert captured.err.endswith("give signatures with --signatures\n")
    assert main(["lowest", "3/2, -1/2", "--signatures", "(1,0), (1,2)"]) == 2
    assert capsys.readouterr().err.endswith("give --convention atlas\n")


def test_fundamental_weights_are_named(output):
    arguments = ("lowest", "3,-1", "--group", "Sp(4,R)", "--style", "coroots")
    assert output(*arguments).count("in fundamental weights") == 2
    assert json.loads(output(*arguments, "--json"))["style"] == "coroots"


@pytest.mark.parametrize(
    ("flags", "start"),
    [(["--csv", "--json"], "{"), (["--json", "--csv"], "highest weight,"), (["--json", "--columns"], "{")],
)
def test_two_formats_get_a_warning(flags, start, capsys):
    assert main(["k-types", LAMBDA, "--height", "1", *flags]) == 0
    captured = capsys.readouterr()
    assert captured.out.startswith(start)
    assert captured.err.startswith("sage-upq: warning: only one format")
    assert main(["k-types", LAMBDA, "--height", "1", "--csv", "--columns"]) == 0
    assert not capsys.readouterr().err


def test_abbreviations_of_release_0_2(output):
    assert output("multiplicity", LAMBDA, "-3/2,207/2|3/2,-207/2", "--sign") == "-101\n"
    assert output("lowest", "1,0", "--g", "Sp(4,R)", "--c", "-e_2+2e_1", "--s", "ambient").count("(2, 0)") == 1


def test_a_group_of_unequal_rank(output, capsys):
    assert "(3, 3)" in output("lowest", "0", "--aq", "1,1", "--group", "SL(4,R)")
    assert "(3, 3)" in output(
        "lowest", "0", "--aq", "1,1", "--group", "A3", "--noncompact", "2", "--involution", "3,2,1"
    )
    assert main(["lowest", "2,1", "--group", "SL(4,R)"]) == 2
    assert "Use --aq" in capsys.readouterr().err


def test_tempered_and_principal_series(output, capsys):
    group = ("--group", "SL(3,R)")
    assert output("multiplicity", "0", "6", "--principal", "--highest-weight", *group) == "4\n"
    assert output("multiplicity", "1", "6", "--tempered", "--highest-weight", *group) == "3\n"
    assert output("ray", "0", "2", "--principal", *group) == "t + 1  if t >= 0\n"
    assert main(["ray", "1", "2", "--principal", "--group", "Sp(2,R)"]) == 2
    assert "give --start" in capsys.readouterr().err


def test_a_highest_weight_module(output):
    assert output("ray", "1/2, 1/2", "2, 0", "--unitary", "--group", "Mp(4,R)") == "1  if t >= 0\n"


def test_from_atlas(output, tmp_path):
    assert output("atlas-query", "q", "--group", "SL(2,R)") == RealForm("SL(2,R)").atlas_query("q")
    (tmp_path / "answer").write_text(load("atlas_answers.jsonl")[0]["answer"], encoding="utf-16")
    table = output("k-types", str(tmp_path / "answer"), "--from-atlas", "--group", "SL(2,R)", "--height", "50")
    assert len(table.splitlines()) == 2


def test_several_lowest_k_types(output):
    arguments = "lowest", "1", "--principal", "--group", "Sp(2,R)"
    assert [line.split()[-1] for line in output(*arguments).splitlines() if "highest" in line] == ["(-1)", "(1)"]
    assert [row["highest_weight"] for row in json.loads(output(*arguments, "--json"))["k_types"]] == [["-1"], ["1"]]


def test_a_spin_and_the_lambda_of_atlas(output):
    assert "(2)" in output("lowest", "2", "--spin", "--group", "SO(3,1)")
    assert "(0, 0)" in output("lowest", "2, 1", "--principal", "--convention", "atlas", "--group", "Sp(4,R)")


def test_options_that_go_together(output, capsys):
    on_cover = ["k-types", "(7/3, 4/3 | 0)", "--height", "1", "--cover"]
    assert output(*on_cover) == output(*on_cover, "--group", "U(2,1)")
    spin = ["k-types", "1", "--spin", "--group", "SO(4,1)", "--height", "1"]
    assert output(*spin, "--crossed", "1") == output(*spin)
    assert main(["weight", "3, 1, 0, 0", "1, 1, 1, 1", "--group", "U(4)"]) == 2
    assert "use --finite" in capsys.readouterr().err


def test_restrictions_and_tensor_products(output, capsys):
    lr = ["tensor", "2, 1, 0", "2, 1, 0", "--finite", "--group", "U(3)", "--component", "3, 2, 1", "--highest-weight"]
    assert (output(*lr).strip(), output(*lr, "--stretched").strip()) == ("2", "t + 1  if t >= 0")
    siegel = ["restrict", "2, 1", "Sp(2,R) x Sp(2,R)", "--group", "Sp(4,R)"]
    rows = json.loads(output(*siegel, "--level", "2", "--json"))["components"]
    assert [row["highest_weight"] for row in rows] == [[str(3 + j)] * 2 for j in range(3)]
    assert output(*siegel, "--level", "2", "--matrix", "[[1, 0], [0, 1]]") == output(*siegel, "--level", "2")
    assert output(*siegel, "--direction", "1, 1").strip() == "1  if t >= 0"
    assert main(siegel) == 2
    assert "give a bound: --level" in capsys.readouterr().err


def test_degrees(output, capsys):
    spherical = ("0", "4", "--principal", "--highest-weight", "--gr", "SL(3,R)")
    assert output("multiplicity", *spherical, "--graded") == "q^4 + q^3 + q^2\n"
    assert output("multiplicity", *spherical, "--degree", "3") == "1\n"
    kostka = ("weight", "2,1,0", "1,1,1", "--finite", "--group", "U(3)")
    expected = {"polynomial": "q^2 + q", "coefficients": {"1": "1", "2": "1"}}
    assert json.loads(output(*kostka, "--graded", "--json")) == expected
    assert json.loads(output(*kostka, "--degree", "5", "--json")) == {"multiplicity": "0"}
    hydrogen = ("1,1|0,0", "--unitary")
    assert output("hilbert-series", *hydrogen) == "(1 + q)/(1 - q)^3\n"
    assert json.loads(output("hilbert-series", *hydrogen, "--json")) == {"numerator": ["1", "1"], "order": "3"}
    assert [
        row["dimension"] for row in json.loads(output("k-types", *hydrogen, "--degree", "4", "--json"))["k_types"]
    ] == ["25"]
    for arguments, cause in [
        (["multiplicity", "0", "10^9", *spherical[2:], "--graded"], "with --degree"),
        (["multiplicity", *spherical, "--graded", "--signed"], "--signed does not go"),
        ([*kostka, "--graded", "--stretched"], "--stretched does not go"),
        (["k-types", *hydrogen, "--degree", "1", "--height", "2"], "either --degree"),
        (["hilbert-series", "2,1,0", *kostka[3:]], "the command weight"),
    ]:
        assert main(arguments) == 2
        assert cause in capsys.readouterr().err
