"""The ways in which papers, LaTeX, Maple and Mathematica spell the same thing, brought to one."""

import re
import unicodedata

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
_REWRITES = [
    (r"\\[dt]?binom\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"[\1; \2]"),
    (r"\\(?:vec|mathbf|mathrm|boldsymbol)\s*\{(e(?:_[0-9])?)\}", r" \1"),
    (r"\\(?:mid|vert)\b|\\\|", "|"),
    (r"\\(?:cdot|times)(?![a-zA-Z])", "*"),
    (r"\\([{}])", r"\1"),
    (r"\\langle(?![a-zA-Z])", "<"),
    (r"\\rangle(?![a-zA-Z])", ">"),
    (r"\^\s*(\{)?\s*(?:[Tt]|\\top|\\(?:mathrm|mathsf|text)\s*\{[Tt]\})\s*(?(1)\})", "^T"),
    (_SPACING, " "),
    (r"\\(?:[cdst]|nice)?frac\s*(?:([0-9])|\{([^{}]*)\})\s*([0-9])", r"\\frac{\1\2}{\3}"),
    (r"\\(?:[cdst]|nice)?frac\s*([0-9])", r"\\frac{\1}"),
    (r"""(["'])([-+./0-9 ]+)\1""", r"\2"),  # the numbers of our own JSON
    (r"\b(?:Fraction|Rational)[(\[](-?[0-9]+),\s*([0-9]+)[)\]]", r"\\frac{\1}{\2}"),
    # What a call such as vector(QQ, [2, -1]) may hold beside its list and its size.
    (r"\b(?:np|numpy)\.|(?<=Vector)\[(?:row|column)\]|(?<=\()\s*(?:QQ|ZZ)\s*,|,\s*dtype=\w+(?=\))", ""),
    (r"(?:\A\s*=|(?<=[0-9][\s,])=)(?=-?[0-9]+/[0-9])", ""),  # the fractions of our own CSV
    (r"\A\s*>", ""),  # Maple's prompt
    (r"\A\s*\\?[^\W\d][\w{}]*\s*:?=", ""),  # name :=
    (r"(?<=[\])}])\s*[.,]\s*\Z|[;:\s]+\Z", ""),
]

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


def plain_characters(text: str) -> str:
    """Replace typeset minus signs, wide forms and the like by the characters of a keyboard."""
    return text.translate(_NARROWED).translate(_CHARACTERS)


def plain_numbers(text: str, has_vectors: bool = False) -> str:
    """
    Return a weight or a number in the spelling that the parser reads.

    ``2e1`` is twenty, unless the text ``has_vectors`` or names one beyond doubt, as ``2e1 - e2`` does.
    """
    text = _MATRIX.sub(_as_brackets, text.translate(_NARROWED))
    if "\\" in text or not text.isascii() or re.search("[{_']", text):
        text = re.sub(rf"(?<=[0-9]){_THIN}(?=[0-9]{{3}}(?![0-9]))", "", text)
        text = re.sub(_FRACTION, _as_latex, text)
    text = text.translate(_CHARACTERS)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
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
