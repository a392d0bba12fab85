"""The ways in which papers, LaTeX, Maple and Mathematica spell the same thing, brought to one."""

import re
import unicodedata
from typing import NamedTuple

from sage_upq.reading.parsed import AMBIENT, FUNDAMENTAL

#: The wide forms of East Asian keyboards, and the other brackets that they offer.
_NARROWED = {
    **{wide: chr(wide - 0xFF00 + ord(" ")) for wide in range(0xFF01, 0xFF5F)},
    **dict.fromkeys([0x3010, 0x3014, 0x27E6], "["),
    **dict.fromkeys([0x3011, 0x3015, 0x27E7], "]"),
    0x3001: ",",
}
_CHARACTERS = {
    **dict.fromkeys([0x2010, 0x2011, 0x2012, 0x2013, 0x2212, 0xFE63], "-"),
    **dict.fromkeys([0x2044, 0x2215], "/"),
    **dict.fromkeys([0x2223, 0x2502], "|"),
    **dict.fromkeys([0x2039, 0x2329, 0x27E8, 0x3008, 0x300A], "<"),
    **dict.fromkeys([0x203A, 0x232A, 0x27E9, 0x3009, 0x300B], ">"),
    **dict.fromkeys([0xB7, 0xD7, 0x2217, 0x22C5], "*"),
    **dict.fromkeys([0xFEFF, 0x200B, 0x2060]),
    **dict.fromkeys(map(ord, "$~"), " "),
    0x1D40: "^T",
    **dict.fromkeys([0x1D452, 0x1D41E, 0x1D700, 0x1D716], "e"),  # as they come out of a PDF
    **dict.fromkeys([0x1D714, 0x1D71B], "w"),
    0x2254: ":=",
}
_FRACTION = r"[\u00bc-\u00be\u2150-\u215e]|[\u2070\u00b9\u00b2\u00b3\u2074-\u2079]+[/\u2044][\u2080-\u2089]+"
_THIN = r"(?: ?\\[,!] ?|\\thinspace ?|\{,\}|[\u2006-\u200a\u202f_'])"
_SPACING = r"\\(?:left|right|middle|[bB]igg?[lrm]?|q?quad|displaystyle|thinspace)(?![a-zA-Z])|\\[,:;! ()\[\]]"

#: Text that could mean two things, or that Python has already damaged.
_DOUBTS = {
    "put an r before the quotes, or Python reads LaTeX's backslashes itself": (
        "\frac|\big|\tfrac|\text|\times|\right|\vert|\nicefrac|\ast|\begin|\rangle|\var|\top|\binom|\vec"
    ),
    "expected a fraction such as 5/2, not a mixed number": rf"[0-9]\s*(?:{_FRACTION})",
    "write a number without separators for thousands": r"(?<![0-9./])[0-9]{1,3}([ ,]0|\u00a0[0-9])[0-9]{2}(?![0-9])",
    "a thin space may join digits or part entries": rf"([0-9]{{4}}|[./][0-9]{{1,3}}){_THIN}[0-9]{{3}}(?![0-9])",
}


class Rewrite(NamedTuple):
    """One step, after an example of some text and of what the step makes of it."""

    example: str
    result: str
    pattern: str
    replacement: str


_LATEX_COMMANDS = [
    Rewrite(r"\binom{2}{1}", "[2; 1]", r"\\[dt]?binom\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"[\1; \2]"),
    Rewrite(r"\vec{e}", " e", r"\\(?:vec|mathbf|mathrm|boldsymbol)\s*\{(e(?:_[0-9])?)\}", r" \1"),
    Rewrite(r"1 \mid 2", "1 | 2", r"\\(?:mid|vert)\b|\\\|", "|"),
    Rewrite(r"2\cdot3", "2*3", r"\\(?:cdot|times)(?![a-zA-Z])", "*"),
    Rewrite(r"\{1\}", "{1}", r"\\([{}])", r"\1"),
    Rewrite(r"\langle1", "<1", r"\\langle(?![a-zA-Z])", "<"),
    Rewrite(r"1\rangle", "1>", r"\\rangle(?![a-zA-Z])", ">"),
    Rewrite(
        r"(1)^{\top}",
        "(1)^T",
        r"\^\s*(\{)?\s*(?:[Tt]|\\top|\\(?:mathrm|mathsf|text)\s*\{[Tt]\})\s*(?(1)\})",
        "^T",
    ),
    Rewrite(r"\left(1\,", " (1 ", _SPACING, " "),
]
#: These find their digits only once the commands for spaces are gone. The second takes what the first has left.
_LATEX_FRACTIONS = [
    Rewrite(
        r"\tfrac12",
        r"\frac{1}{2}",
        r"\\(?:[cdst]|nice)?frac\s*(?:([0-9])|\{([^{}]*)\})\s*([0-9])",
        r"\\frac{\1\2}{\3}",
    ),
    Rewrite(r"\frac1{12}", r"\frac{1}{12}", r"\\(?:[cdst]|nice)?frac\s*([0-9])", r"\\frac{\1}"),
]
#: What programs print, our own JSON and CSV among them. These do not depend on each other.
_PROGRAM_OUTPUT = [
    Rewrite('["1/2"]', "[1/2]", r"""(["'])([-+./0-9 ]+)\1""", r"\2"),
    Rewrite(
        "Fraction(1, 2)",
        r"\frac{1}{2}",
        r"\b(?:Fraction|Rational)[(\[](-?[0-9]+),\s*([0-9]+)[)\]]",
        r"\\frac{\1}{\2}",
    ),
    Rewrite("np.array", "array", r"\b(?:np|numpy)\.", ""),
    Rewrite("Vector[row]", "Vector", r"(?<=Vector)\[(?:row|column)\]", ""),
    Rewrite("vector(QQ,[1])", "vector([1])", r"(?<=\()\s*(?:QQ|ZZ)\s*,", ""),
    Rewrite("array([1], dtype=int8)", "array([1])", r",\s*dtype=\w+(?=\))", ""),
    Rewrite("=1/3,=2/3", "1/3,2/3", r"(?:\A\s*=|(?<=[0-9][\s,])=)(?=-?[0-9]+/[0-9])", ""),
]
#: What stands around the weight, from the outside in. It is at an end of the text only after the other steps.
_SURROUNDINGS = [
    Rewrite("> mu", " mu", r"\A\s*>", ""),
    Rewrite("mu := [1]", " [1]", r"\A\s*\\?[^\W\d][\w{}]*\s*:?=", ""),
    Rewrite("[1].", "[1]", r"(?<=[\])}])\s*[.,]\s*\Z|[;:\s]+\Z", ""),
]
REWRITES = [*_LATEX_COMMANDS, *_LATEX_FRACTIONS, *_PROGRAM_OUTPUT, *_SURROUNDINGS]

#: LaTeX's matrices. An array gives the alignment of its columns first.
_MATRIX = re.compile(
    r"\\begin\s*\{((?:[pbB]|p?small)?matrix\*?|array)\}(\s*[\[{][lcr| ]*[\]}])?(.*?)\\end\s*\{\1\}", re.DOTALL
)

#: The names of the vectors of each basis, and the ways to number one: e1, e_1, e_{1} and e[1].
_BASES = {
    AMBIENT: r"\\(?:var)?epsilon|[\u03b5\u03f5]|(?<![^\W\d])(?:eps(?:ilon)?|e)",
    FUNDAMENTAL: r"\\(?:omega|varpi|Lambda)|[\u03c9\u03d6\u039b]|(?<![^\W\d])(?:omega|Lambda|w)",
}
_NUMBERING = r"(?:_?([0-9]{1,6})(?![0-9])|_\{([0-9]{1,6})\}|\[([0-9]{1,6})\])"
#: In a number such as 2e5, the letter is not a vector.
_EXPONENT = re.compile(r"(?<=[0-9.])e(?=[0-9])")


def doubt(text: str) -> str | None:
    """Return the reason, if there is one, why ``text`` cannot be read with certainty."""
    text = text.translate(_NARROWED)
    return next((cause for cause, pattern in _DOUBTS.items() if re.search(pattern, text)), None)


def _as_brackets(matrix: re.Match[str]) -> str:
    """Write a matrix by rows. A rule between two of its columns parts two blocks."""
    before_rule, rule, _ = re.sub("[^lcr|]", "", matrix[2] or "").strip("|").partition("|")
    rows = [row.split("&") for row in re.split(r"\\\\(?:\[[^\]]*\])?", matrix[3]) if row.strip()]
    if rule and len(rows) == 1:
        rows = [rows[0][: len(before_rule)], rows[0][len(before_rule) :]]
    return "[" + "; ".join(", ".join(row) for row in rows) + "]"


def _with_plain_vectors(text: str) -> str:
    """Write each vector of a basis as one letter and its number."""
    text = re.sub("[\u2080-\u2089]+", lambda digits: "_" + unicodedata.normalize("NFKC", digits[0]), text)
    for letter, names in _BASES.items():
        text = re.sub(f"(?:{names}){_NUMBERING}", rf"{letter}\1\2\3", text)
    return text


def _as_latex(fraction: re.Match[str]) -> str:
    return r"\frac{" + re.sub("[/\u2044]", "}{", unicodedata.normalize("NFKC", fraction[0])) + "}"


def _with_plain_digits(text: str) -> str:
    """Join thousands and spell out typeset fractions, before their thin spaces and their slashes become plain ones."""
    if "\\" in text or not text.isascii() or re.search("[{_']", text):
        text = re.sub(rf"(?<=[0-9]){_THIN}(?=[0-9]{{3}}(?![0-9]))", "", text)
        text = re.sub(_FRACTION, _as_latex, text)
    return text


def plain_characters(text: str) -> str:
    """Replace typeset minus signs, wide forms and the like by the characters of a keyboard."""
    return text.translate(_NARROWED).translate(_CHARACTERS)


def plain_numbers(text: str, has_vectors: bool = False) -> str:
    """
    Return a weight or a number in the spelling that the parser reads.

    ``2e1`` is twenty, unless the text ``has_vectors`` or names one beyond doubt, as ``2e1 - e2`` does.
    """
    text = _MATRIX.sub(_as_brackets, text.translate(_NARROWED))  # first, since its \\ would pass for a command
    text = _with_plain_digits(text).translate(_CHARACTERS)
    for step in REWRITES:
        text = re.sub(step.pattern, step.replacement, text)
    without_exponents = _EXPONENT.sub("", text)
    if has_vectors or _with_plain_vectors(without_exponents) != without_exponents:
        text = _with_plain_vectors(text)
    return text.strip()


def plain_name(text: str) -> str:
    """Return the name of a group or a Cartan type in lower case, without markup or spaces."""
    text = re.sub(r"\\times|\u00d7", "x", unicodedata.normalize("NFKC", text))
    text = re.sub(rf"{_SPACING}|\\(?:math[a-z]+|text[a-z]*|operatorname|Bbb|rm|bf)|\\(?=[RCH])", "", text)
    text = re.sub(r"\\(?:ast|star)", "*", re.sub(r"\\circ|\u00b0", "0", text))
    return re.sub(r"[\s_{}^]", "", text.translate(_CHARACTERS)).lower()
