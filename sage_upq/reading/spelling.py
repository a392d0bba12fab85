"""The ways in which papers, LaTeX, Maple and Mathematica spell the same thing, brought to one."""

import re
import unicodedata

_CHARACTERS = {
    **dict.fromkeys([0x2010, 0x2011, 0x2012, 0x2013, 0x2212, 0xFE63, 0xFF0D], "-"),
    **dict.fromkeys([0x2044, 0x2215], "/"),
    **dict.fromkeys([0x2223, 0x2502, 0xFF5C], "|"),
    **dict.fromkeys([0xB7, 0xD7, 0x2217, 0x22C5], "*"),
    **dict.fromkeys([0xFEFF, 0x200B, 0x2060]),
    **dict.fromkeys(map(ord, "$~"), " "),
    0xFF0C: ",",
    0x2254: ":=",
}
_FRACTION = r"[\u00bc-\u00be\u2150-\u215e]|[\u2070\u00b9\u00b2\u00b3\u2074-\u2079]+[/\u2044][\u2080-\u2089]+"
_THIN = r"(?: ?\\[,!] ?|\\thinspace ?|\{,\}|[\u2006-\u200a\u202f_'])"
_SPACING = r"\\(?:left|right|middle|[bB]igg?[lrm]?|q?quad|displaystyle|thinspace)(?![a-zA-Z])|\\[,:;! ()\[\]]"

#: Text that could mean two things, or that Python has already damaged.
_DOUBTS = {
    "put an r before the quotes, or Python reads LaTeX's backslashes itself": (
        "\frac|\big|\tfrac|\text|\times|\right|\vert|\nicefrac|\ast"
    ),
    "expected a fraction such as 5/2, not a mixed number": rf"[0-9]\s*(?:{_FRACTION})",
    "write a number without separators for thousands": r"(?<![0-9./])[0-9]{1,3}([ ,]0|\u00a0[0-9])[0-9]{2}(?![0-9])",
    "a thin space may join digits or part entries": rf"([0-9]{{4}}|[./][0-9]{{1,3}}){_THIN}[0-9]{{3}}(?![0-9])",
}
_REWRITES = [
    (r"\\(?:mid|vert)\b|\\\|", "|"),
    (r"\\(?:cdot|times)(?![a-zA-Z])", "*"),
    (r"\\([{}])", r"\1"),
    (_SPACING, " "),
    (r"\\(?:[cdst]|nice)?frac\s*(?:([0-9])|\{([^{}]*)\})\s*([0-9])", r"\\frac{\1\2}{\3}"),
    (r"\\(?:[cdst]|nice)?frac\s*([0-9])", r"\\frac{\1}"),
    (r"""(["'])([-+./0-9 ]+)\1""", r"\2"),  # the numbers of our own JSON
    (r"\A\s*(?:>\s*)?\\?[^\W\d][\w{}]*\s*:?=", ""),  # name :=
    (r"(?<=[\])}])\s*[.,]\s*\Z|[;:\s]+\Z", ""),
]


def doubt(text: str) -> str | None:
    """Return the reason, if there is one, why ``text`` cannot be read with certainty."""
    return next((cause for cause, pattern in _DOUBTS.items() if re.search(pattern, text)), None)


def _as_latex(fraction: re.Match[str]) -> str:
    return r"\frac{" + re.sub("[/\u2044]", "}{", unicodedata.normalize("NFKC", fraction[0])) + "}"


def plain_numbers(text: str) -> str:
    """Return a weight or a number in the spelling that the parser reads."""
    if "\\" in text or not text.isascii() or re.search("[{_']", text):
        text = re.sub(rf"(?<=[0-9]){_THIN}(?=[0-9]{{3}}(?![0-9]))", "", text)
        text = re.sub(_FRACTION, _as_latex, text)
    text = text.translate(_CHARACTERS)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text.strip()


def plain_name(text: str) -> str:
    """Return the name of a group or a Cartan type in lower case, without markup or spaces."""
    text = re.sub(r"\\times|\u00d7", "x", unicodedata.normalize("NFKC", text))
    text = re.sub(rf"{_SPACING}|\\(?:math[a-z]+|text[a-z]*|operatorname|Bbb|rm|bf)|\\(?=[RCH])", "", text)
    text = re.sub(r"\\(?:ast|star)", "*", re.sub(r"\\circ|\u00b0", "0", text))
    return re.sub(r"[\s_{}^]", "", text.translate(_CHARACTERS)).lower()
