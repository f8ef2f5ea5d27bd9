"""Derivation trees as LaTeX documents, with the ebproof package."""

import re
import unicodedata
from collections.abc import Collection

from prover.base.blocks import Tree
from prover.render.characters import greek_name, to_ascii

_DOCUMENT = r"""\documentclass[border=8pt]{standalone}
\usepackage{amsmath,amssymb,ebproof}
\begin{document}
\begin{prooftree}
%s
\end{prooftree}
\end{document}
"""
_SYMBOLS = {
    **{"and": r"\land", "or": r"\lor", "not": r"\lnot", "==>": r"\Rightarrow", "!=": r"\neq"},
    **{"<==>": r"\Leftrightarrow", "<=": r"\leq", ">=": r"\geq", ":=": r"\mathrel{:=}"},
    **{"forall": r"\forall", "exists": r"\exists", "tau": r"\tau", "*": r"\cdot", "|": r"\mid"},
    **{"|=": r"\models", ">>": r"\frown", "⌢": r"\frown", "~": r"\sim", "~~": r"\approx"},
    **{"≈": r"\approx", "∼": r"\sim", "≅": r"\cong", "∉": r"\notin", "∈": r"\in", "..": r"\ldots"},
    **{"{": r"\,\{", "}": r"\}\,", "\\": r"\setminus", "%": r"\bmod", ";": r";\;", "#": r"\#"},
    **{"!~": r"\nsim", "!~~": r"\not\approx", "<~": r"\lesssim", "<~~": r"\lessapprox"},
    **{"!<~": r"\not\lesssim", "!<~~": r"\not\lessapprox", "⊭": r"\nvDash", "⊨": r"\models"},
    **{"$": r"\$", "&": r"\&", "_": r"\_", "^": r"\mathbin{\hat{\ }}", '"': "{}''", "'": "{}'"},
}
_ACCENTS = {
    **{"\u0300": "grave", "\u0301": "acute", "\u0302": "hat", "\u0303": "tilde"},
    **{"\u0304": "bar", "\u0308": "ddot"},
}
_NAME = r"[^\W\d]\w*(?:-\w+)*"  # subtraction is printed with blanks
_TOKEN = re.compile(
    r"(?P<arrow>(?<=\s)-(?P<step>\S+?)->|(?<=\s)=(?P<weak>[^\s=]+)=>)"
    r"|<<(?P<weakly>[^\s<>][^<>]*)>>|<(?P<possibly>[^\s<>=~][^<>]*)(?<!\s)>"
    rf"|(?<![\w')])'(?P<barred>{_NAME})|\^(?P<exponent>[^\W_]+)(?:_(?P<index>[^\W_]+))?"
    rf"|(?P<word>{_NAME})|"
    + "|".join(map(re.escape, sorted((s for s in _SYMBOLS if not s.isalpha()), key=len)[::-1]))
    + r"|\S"
)


def latex_document(tree: Tree, keywords: Collection[str] = ()) -> str:
    lines: list[str] = []
    waiting = [tree]
    while waiting:  # ebproof wants premises first, so this order is reversed below
        node = waiting.pop()
        conclusion = typeset(node.conclusion, keywords)
        if node.rule:
            words = r"\ ".join(map(_name, node.rule.split())).replace("mathit", "mathsf")
            label = rf"$\scriptstyle {words}$"
            lines.append(rf"\infer{{{len(node.premises)}}}[{{{label}}}]{{{conclusion}}}")
            waiting += node.premises
        elif node.is_open:
            lines.append(rf"\hypo{{?}}\infer[no rule]{{1}}{{{conclusion}}}")
        else:
            lines.append(rf"\hypo{{{conclusion}}}")
    return _DOCUMENT % "\n".join(reversed(lines))


def typeset(text: str, keywords: Collection[str] = ()) -> str:
    r"""A formula as LaTeX mathematics. No character of the text can act as a command.

    >>> typeset("'a.P -'a-> P")
    '\\overline{a} . P \\xrightarrow{\\overline{a}} P'
    """
    return " ".join(_token(token, keywords) for token in _TOKEN.finditer(text))


def _token(token: re.Match[str], keywords: Collection[str]) -> str:
    text = token.group()
    if token["step"]:
        return rf"\xrightarrow{{{typeset(token['step'])}}}"
    if token["weak"]:
        return rf"\overset{{{typeset(token['weak'])}}}{{\Longrightarrow}}"
    if token["barred"]:
        return rf"\overline{{{_name(token['barred'])}}}"
    if token["exponent"]:
        return rf"{{}}^{{{_name(token['exponent'])}}}_{{{_name(token['index'] or '')}}}"
    if token["weakly"]:
        return rf"\langle\!\langle {typeset(token['weakly'])} \rangle\!\rangle"
    if token["possibly"]:
        return rf"\langle {typeset(token['possibly'])} \rangle"
    if text in _SYMBOLS:
        return _SYMBOLS[text]
    if token["word"]:
        return rf"\mathrel{{\mathbf{{{_letters(text)}}}}}" if text in keywords else _name(text)
    if text.isascii():
        return text if text.isprintable() else ""
    return typeset(to_ascii(text).replace("\\", ""))


def _name(name: str) -> str:
    if indexed := re.fullmatch(r"(.+)_(\d+)", name):
        return f"{{{_name(indexed[1])}}}_{{{_letters(indexed[2])}}}"
    letters = _letters(name).replace("-", r"\text{-}")
    return letters if len(name) < 2 else rf"\mathit{{{letters}}}"


def _letters(word: str) -> str:
    return "".join(map(_letter, word))


def _letter(char: str) -> str:
    if char.isascii():
        return _SYMBOLS.get(char, char) + " " * (char in _SYMBOLS)
    base, *accents = list(unicodedata.normalize("NFD", char))
    # TeX has no command for the Greek letters that look like Latin ones.
    if base in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ":
        letter = rf"{{\{greek_name(base)}}}"
    else:
        letter = to_ascii(base).replace("\\", "")
    for accent in accents:
        letter = rf"\{_ACCENTS[accent]}{{{letter}}}" if accent in _ACCENTS else letter
    return letter
