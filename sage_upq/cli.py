"""The command line, ``sage-upq``."""

import argparse
import json
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from sage.features import FeatureNotPresentError
from sage.rings.infinity import Infinity

from sage_upq import __version__
from sage_upq.algorithms.latte import LatteError
from sage_upq.aliases import SagePolynomial
from sage_upq.counting import planner
from sage_upq.groups.coordinates.weights import weight_text
from sage_upq.groups.names.cartan_types import is_cartan_text
from sage_upq.groups.parameters import with_group
from sage_upq.groups.real_form import Embedding, RealForm, read_any_group, with_form
from sage_upq.pieces.ray import Ray
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import read_integer
from sage_upq.representations.aq_module import AqModule
from sage_upq.representations.arguments.aq_module import CONVENTIONS
from sage_upq.representations.branching import Branching
from sage_upq.representations.discrete_series import DiscreteSeries
from sage_upq.representations.finite_dimensional import FiniteDimensionalRepresentation
from sage_upq.representations.highest_weight import UnitaryHighestWeightModule
from sage_upq.representations.limit import LimitOfDiscreteSeries
from sage_upq.representations.principal_series import PrincipalSeries
from sage_upq.representations.representation import Representation, TemperedRepresentation, VirtualRepresentation
from sage_upq.tables.k_type_table import KTypeTable

_EXAMPLE = """example:
  sage-upq multiplicity '(5/2, -3/2 | 3/2, -5/2)' '(207/2, -3/2 | 3/2, -207/2)'

In JSON every number is a string, so that no reader rounds it."""


_WEIGHT_WITH_A_MINUS = re.compile(r"-(?:[^-a-zA-Z]|[a-zA-Z]+[_\[0-9])")

#: How the library's errors read on the command line.
_OPTIONS = {
    ", so give a highest weight as KType(highest_weight=...)": ", the highest weight plus rho_c",
    "as highest_weight=": "with --highest-weight",
    "see LimitOfDiscreteSeries": "use --limit or --chamber",
    "See AqModule, TemperedRepresentation and PrincipalSeries": "Use --aq, --tempered or --principal",
    "see UnitaryHighestWeightModule": "use --unitary",
    "see RealForm.cover()": "use --cover",
    "torus=": "--torus",
    "give a bound: height= or atlas_height=": "give a bound: --height or --atlas-height; or a --degree",
    "give a bound: level=": "give a bound: --level",
    "give start=, or highest_weight=: the level": "give --component: the level",
    "give a component either by its Harish-Chandra parameter nu or by highest_weight=": "give --component",
    "needs an Embedding": "needs --matrix",
    "crossed=": "--crossed ",
    "with degree=": "with --degree",
    "see graded_weight_multiplicity()": "use the command weight, with --graded",
    "chamber=": "--chamber",
    "spin= needs group=": "--spin needs --group",
    "spin=": "--spin",
    "as signatures=": "with --signatures",
    "convention='atlas'": "--convention atlas",
    "give start=, or highest_weight=": "give --start",
    "; see AqModule.euler_characteristic": "",
    "noncompact=[...]": "--noncompact",
    "style='coroots'": "--style coroots",
}


#: The options that came after release 0.2, by release. Later ones give way, so that an abbreviation keeps its meaning.
_LATER_OPTIONS = [
    {"--unitary", "--signatures", "--convention", "--involution", "--tempered", "--principal", "--from-atlas"},
    {"--spin", "--cover", "--torus", "--finite", "--crossed", "--graded", "--degree"},
]


class _Parser(argparse.ArgumentParser):
    def _get_option_tuples(self, option_string: str) -> list[Any]:
        matches = super()._get_option_tuples(option_string)
        for later in reversed(_LATER_OPTIONS):
            matches = [match for match in matches if match[1] not in later] or matches
        return matches

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def _add_table_formats(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--csv", dest="formats", action="append_const", const="csv", help="write CSV")
    parser.add_argument("--columns", action="store_true", help="write CSV with one column for each coordinate")
    parser.add_argument(
        "--format", dest="formats", action="append", choices=["text", "csv", "json"], help="by default text"
    )


def _add_degrees(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--graded", action="store_true", help="the multiplicity in each degree, as a polynomial in q")
    parser.add_argument("--degree", help="the multiplicity in this degree")


def _parser() -> argparse.ArgumentParser:
    series = _Parser(add_help=False)
    series.add_argument(
        "parameter", metavar="LAMBDA", help="the Harish-Chandra parameter of a series, unless an option says otherwise"
    )
    kind = series.add_mutually_exclusive_group()
    kind.add_argument(
        "--limit", action="store_true", help="a limit of discrete series, in the only chamber that has one"
    )
    kind.add_argument("--chamber", help="a limit, in the chamber of this pattern or regular weight")
    kind.add_argument("--aq", metavar="XI", help="the module A_q(lambda) of this weight; without --group, signatures")
    kind.add_argument("--signatures", help="the module A_q(lambda) of U(p,q) or SU(p,q) with this Levi factor")
    kind.add_argument("--tempered", action="store_true", help="LAMBDA is the highest weight of its lowest K-type")
    kind.add_argument("--unitary", action="store_true", help="LAMBDA starts a unitary highest weight module")
    kind.add_argument("--principal", action="store_true", help="the principal series of LAMBDA; 0 is the spherical one")
    series.add_argument("--crossed", metavar="NODES", help="the degenerate series of LAMBDA with these crossed nodes")
    kind.add_argument(
        "--finite", action="store_true", help="LAMBDA is the highest weight of a finite-dimensional module"
    )
    kind.add_argument("--spin", action="store_true", help="LAMBDA is the spin of a principal series of SO(n,1)")
    kind.add_argument(
        "--from-atlas", action="store_true", help="LAMBDA is a file with Atlas's answer, or - for standard input"
    )
    series.add_argument(
        "--convention", choices=CONVENTIONS, help="atlas: LAMBDA includes rho(u), or with --principal rho"
    )
    series.add_argument("--group", help="a name such as 'Sp(6,R)', or a Cartan type; by default U(p,q)")
    series.add_argument("--noncompact", help="with a Cartan type, its noncompact simple roots, such as 1,3")
    series.add_argument("--involution", help="with a Cartan type, the image of each node, such as 3,2,1")
    series.add_argument(
        "--torus", help="a number of further factors U(1), whose coordinates come last; without --group, a bare torus"
    )
    series.add_argument("--cover", action="store_true", help="take the universal cover of the group")
    series.add_argument("--style", choices=["ambient", "coroots"], help="coroots: use fundamental weights")
    series.add_argument("--json", dest="formats", action="append_const", const="json", help="write JSON")

    parser = _Parser(
        prog="sage-upq",
        description="Exact multiplicities of K-types in representations of real Lie groups.",
        epilog=_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"sage-upq {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)

    def command(name: str, run: Callable[..., str], summary: str, *aliases: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, aliases=aliases, parents=[series], help=summary, description=summary)
        added.set_defaults(run=run)
        return added

    command("lowest", _lowest, "the lowest K-types", "lowest-k-type")

    single = command("multiplicity", _multiplicity, "the multiplicity of one K-type")
    single.add_argument("mu", metavar="MU", help="the Harish-Chandra parameter of the K-type")
    single.add_argument("--highest-weight", action="store_true", help="MU is its highest weight instead")
    single.add_argument("--signed", action="store_true", help="extend antisymmetrically outside K's chamber")
    single.add_argument("--algorithm", choices=planner.names("value"))
    single.add_argument("--threads", help="by default every core")
    _add_degrees(single)

    ray = command("ray", _ray, "the multiplicities of start + t * direction, for all t >= 0")
    ray.add_argument("direction", metavar="DIRECTION", help="an integral weight")
    ray.add_argument("--start", help="a Harish-Chandra parameter; by default the lowest K-type")
    ray.add_argument("--highest-weight", action="store_true", help="the start is a highest weight instead")
    ray.add_argument("--algorithm", choices=planner.names("summands"))

    table = command("k-types", _table, "all K-types up to a height", "table")
    table.add_argument("--height", help="a bound in simple roots above the lowest K-type; for A_q, of a chosen chamber")
    table.add_argument("--atlas-height", help="a bound on the height that Atlas uses, which rests on no choice")
    table.add_argument("--degree", help="instead of a bound: all the K-types of this degree")
    _add_table_formats(table)

    command("hilbert-series", _hilbert_series, "the dimensions of the degrees, as a rational function of q")

    weight = command("weight", _weight, "the multiplicity of a weight of a module that is given by --finite")
    weight.add_argument("nu", metavar="NU", help="a weight of the whole Cartan subalgebra")
    weight.add_argument("--stretched", action="store_true", help="that of t NU in the module t LAMBDA, for all t >= 0")
    _add_degrees(weight)

    restrict = command("restrict", _branching, "the components of the restriction to a subgroup")
    restrict.add_argument("other", metavar="SUBGROUP", help="the name of a symmetric subgroup, or any with --matrix")
    restrict.add_argument("--matrix", help="its rows restrict a weight of the group")
    tensor = command("tensor", _branching, "the components of a tensor product with another of the same kind")
    tensor.add_argument("other", metavar="OTHER", help="the LAMBDA of the second factor")
    for own in (restrict, tensor):
        own.add_argument("--level", help="a bound in noncompact simple roots; a compact group needs none")
        own.add_argument("--component", metavar="NU", help="only the multiplicity of this Harish-Chandra parameter")
        own.add_argument("--highest-weight", action="store_true", help="NU is that of its lowest K-type instead")
        own.add_argument("--direction", help="the multiplicities of NU + t * DIRECTION, for all t >= 0")
        own.add_argument("--stretched", action="store_true", help="in a compact group, with all weights times t >= 0")
        _add_table_formats(own)

    query = commands.add_parser("atlas-query", help="the text to paste into Atlas, for --from-atlas")
    query.add_argument("expression", nargs="?", default="p", help="Atlas's name for the representation; by default p")
    query.add_argument("--group", required=True, help="a name such as 'Sp(6,R)'")
    query.set_defaults(run=None)
    return parser


def _json(value: object) -> str:
    def plain(item: object) -> object:
        if isinstance(item, dict):
            return {key: plain(entry) for key, entry in item.items()}
        if isinstance(item, list | tuple):
            return list(map(plain, item))
        return None if item is None or item is Infinity else str(item)

    return json.dumps(plain(value))


def _value_text(value: object, options: argparse.Namespace) -> str:
    return _json({"multiplicity": value}) if options.format == "json" else str(value)


def _graded_text(value: SagePolynomial, options: argparse.Namespace) -> str:
    if options.degree is not None or options.format != "json":
        return _value_text(value, options)
    return _json({"polynomial": value, "coefficients": {str(degree): m for degree, m in sorted(value.dict().items())}})


def _is_graded(options: argparse.Namespace) -> bool:
    return options.graded or options.degree is not None


def _ray_text(ray: Ray, options: argparse.Namespace) -> str:
    return _json({"pieces": [piece._asdict() for piece in ray.pieces()]}) if options.format == "json" else str(ray)


def _lowest(representation: Representation, options: argparse.Namespace) -> str:
    k_types = representation.lowest_k_types()
    if not k_types:
        raise ValueError("this module is zero, so it has no lowest K-type")
    coordinates = representation.group().coordinates()
    if options.format == "json":
        style = {"style": "coroots"} if coordinates.in_fundamental_weights else {}
        rows = [
            {
                "parameter": k.harish_chandra_parameter(),
                "highest_weight": k.highest_weight(),
                "dimension": k.dimension(),
            }
            for k in k_types
        ]
        return _json((rows[0] if len(rows) == 1 else {"k_types": rows}) | style)
    return "\n\n".join(
        f"Harish-Chandra parameter  {weight_text(k.harish_chandra_parameter())}{coordinates.style_note()}\n"
        f"highest weight            {weight_text(k.highest_weight())}{coordinates.style_note()}\n"
        f"dimension                 {k.dimension()}"
        for k in k_types
    )


def _multiplicity(representation: Representation, options: argparse.Namespace) -> str:
    arguments = {
        "highest_weight" if options.highest_weight else "mu": options.mu,
        "algorithm": options.algorithm,
        "threads": None if options.threads is None else read_integer(options.threads, "threads"),
    }
    if not _is_graded(options):
        return _value_text(representation.multiplicity(**arguments, signed=options.signed), options)
    if options.signed:
        raise ValueError("--signed does not go with --graded or --degree")
    return _graded_text(representation.graded_multiplicity(**arguments, degree=options.degree), options)


def _hilbert_series(representation: Representation, options: argparse.Namespace) -> str:
    series = representation.hilbert_series()
    if options.format != "json":
        return str(series)
    return _json({"numerator": series.numerator().list(), "order": series.denominator().degree()})


def _ray(representation: Representation, options: argparse.Namespace) -> str:
    ray = representation.ray(
        options.direction,
        **{"highest_weight" if options.highest_weight else "start": options.start},
        algorithm=options.algorithm,
    )
    return _ray_text(ray, options)


def _weight(representation: FiniteDimensionalRepresentation, options: argparse.Namespace) -> str:
    if _is_graded(options):
        if options.stretched:
            raise ValueError("--stretched does not go with --graded or --degree")
        return _graded_text(representation.graded_weight_multiplicity(options.nu, degree=options.degree), options)
    if options.stretched:
        return _ray_text(representation.stretched_weight_multiplicity(options.nu), options)
    return _value_text(representation.weight_multiplicity(options.nu), options)


def _table(representation: Representation, options: argparse.Namespace) -> str:
    if options.degree is None:
        return _table_text(representation.k_types(options.height, atlas_height=options.atlas_height), options)
    if options.height is not None or options.atlas_height is not None:
        raise ValueError("give either --degree, or --height or --atlas-height")
    return _table_text(representation.graded_k_types(options.degree)[-1], options)


def _other(representation: Representation, options: argparse.Namespace) -> Representation | Embedding | str:
    """Return the second factor, or the subgroup. Only a restriction has the option of a matrix."""
    group = representation.group()
    if not hasattr(options, "matrix"):
        return _representation(argparse.Namespace(**vars(options) | {"parameter": options.other}), _group(options))
    if options.matrix is None:
        return options.other
    return Embedding(with_form(group, read_any_group(options.other).coordinates().form), group, options.matrix)


def _branching(representation: Representation, options: argparse.Namespace) -> str:
    asks_for_one = options.component is not None or options.direction is not None or options.stretched
    if (asks_for_one and options.level is not None) or (options.stretched and options.direction is not None):
        raise ValueError("give either --level, or --component with at most one of --direction and --stretched")
    branching = Branching(representation, _other(representation, options))
    if not asks_for_one:
        return _table_text(branching.components(options.level), options)
    nu, weight = (None, options.component) if options.highest_weight else (options.component, None)
    if options.direction is not None:
        return _ray_text(branching.ray(options.direction, nu, highest_weight=weight), options)
    if options.stretched:
        return _ray_text(branching.stretched_multiplicity(nu, highest_weight=weight), options)
    return _value_text(branching.multiplicity(nu, highest_weight=weight), options)


def _table_text(table: KTypeTable, options: argparse.Namespace) -> str:
    if options.format == "json":
        return table.json()
    if options.format == "csv":
        return table.csv(columns=options.columns).rstrip("\n")
    return str(table)


def _format(asked: list[str], has_columns: bool) -> str:
    """Return the format that was asked for last. ``--columns`` asks for CSV, but gives way to JSON."""
    chosen = asked[-1] if asked else "text"
    if has_columns:
        asked = [*asked, "csv"]
        chosen = "json" if chosen == "json" else "csv"
    if ignored := sorted(set(asked) - {chosen}):
        warn(f"only one format can be written: this is {chosen}, and not {' or '.join(ignored)}")
    return chosen


def _answer(arguments: Sequence[str]) -> str:
    # A leading space keeps a weight such as -1,2 or -\frac12 or -e_2 from being taken for an option.
    options = _parser().parse_args([f" {word}" if _WEIGHT_WITH_A_MINUS.match(word) else word for word in arguments])
    if options.run is None:
        return RealForm(options.group).atlas_query(options.expression).rstrip()
    if options.run is _weight and not options.finite:
        raise ValueError("only a finite-dimensional module has weights: use --finite")
    options.format = _format(options.formats or [], getattr(options, "columns", False))
    return options.run(_representation(options, _group(options)), options)


def _group(options: argparse.Namespace) -> RealForm | None:
    if options.group is None and options.torus is None:
        if options.noncompact or options.style or options.involution:
            raise ValueError("--noncompact, --involution and --style need --group")
        return with_group(options.parameter, None, None, "LAMBDA")[1].cover() if options.cover else None
    form = () if options.group is None else options.group
    is_compact = options.finite and options.noncompact is None and is_cartan_text(str(form))
    group = RealForm(
        form, [] if is_compact else options.noncompact, options.style, options.involution, options.torus or 0
    )
    return group.cover() if options.cover else group


def _representation(options: argparse.Namespace, group: RealForm | None) -> Representation:
    kinds = ("limit", "chamber", "aq", "signatures", "tempered", "unitary", "from_atlas", "finite")
    if options.crossed is not None and any(getattr(options, kind) for kind in kinds):
        raise ValueError("--crossed is for a principal series")
    if options.aq is not None or options.signatures is not None:
        signatures, convention = options.signatures, options.convention
        return AqModule(options.aq, options.parameter, group, signatures=signatures, convention=convention)
    if options.principal or (options.crossed is not None and not options.spin):
        return PrincipalSeries(options.parameter, group, options.crossed, convention=options.convention)
    if options.convention is not None:
        raise ValueError("--convention needs --aq or --signatures, or --principal")
    if options.spin:
        return PrincipalSeries(spin=options.parameter, group=group, crossed=options.crossed)
    if options.finite:
        return FiniteDimensionalRepresentation(options.parameter, group)
    if options.tempered:
        return TemperedRepresentation(options.parameter, group)
    if options.unitary:
        return UnitaryHighestWeightModule(options.parameter, group)
    if options.from_atlas:
        if group is None:
            raise ValueError("--from-atlas needs --group")
        return VirtualRepresentation.from_atlas(
            sys.stdin if options.parameter == "-" else Path(options.parameter), group
        )
    if options.limit or options.chamber is not None:
        return LimitOfDiscreteSeries(options.parameter, group, options.chamber)
    return DiscreteSeries(options.parameter, group)


def _report(message: str) -> None:
    for keyword, option in _OPTIONS.items():
        message = message.replace(keyword, option)
    print("sage-upq:", *message.split(), file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    r"""
    Run the command line, and return its exit status.

    EXAMPLES::

        sage: from sage_upq.cli import main
        sage: main(['ray', '(5/2, -3/2 | 3/2, -5/2)', '(1, 0 | 0, -1)'])
        t + 1  if t >= 0
        0
    """
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _report(f"warning: {message}")
            print(_answer(sys.argv[1:] if arguments is None else arguments), flush=True)
    except (ValueError, OverflowError, MemoryError, FeatureNotPresentError, LatteError) as error:
        _report(str(error) or "out of memory")
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader has left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
