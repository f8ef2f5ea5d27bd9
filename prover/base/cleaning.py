"""Undo what pasting from slides and word processors does to formulas."""

import re
import unicodedata
from array import array
from collections.abc import Sequence

_LOOK_ALIKES = {
    "'": "‘’‚‛′´ʼ",
    "''": "″",
    '"': "“”„‟«»",
    "-": "‐‑‒–—―−﹣",
    "|": "∣│",
    "\\": "∖⧵",
    "*": "∗",
    "/": "∕⁄",
    ":": "∶",
    ":=": "≔",
    "≤": "⩽≦",
    "≥": "⩾≧",
    "·": "⋅∙",
    "⟨": "\u2329\u3008‹",
    "⟩": "\u232a\u3009›",
    "Σ": "∑",
    "Π": "∏",
    "i": "\U0001d6a4",
    "j": "\U0001d6a5",
    " ": "\f\v\x85\u2028\u2029\x1a",
}
_PLAIN = {odd: plain for plain, odds in _LOOK_ALIKES.items() for odd in odds}
_OVERLINE, _MACRON = "\u0305", "\u0304"
# A letter goes with the accents that follow it, so the character before a suspect is taken along.
_SUSPECT = re.compile(r"[!-~]?[^\t\n -~]+")
_MOST_ACCENTS = 30  # normalising more on one letter takes quadratic time


def clean(text: str) -> tuple[str, Sequence[int] | None]:
    """The cleaned text, and for each of its offsets the original one (None if nothing changed).

    An overbar always comes out as a macron, composed with its letter where Unicode can.

    >>> clean("x² − yⁿ⁺¹ ≥ ﬁb(𝑛₁)")[0]
    'x^2 - y^(n+1) ≥ fib(n1)'
    """
    pieces: list[str] = []
    origins = array("l")
    done = 0
    for suspect in _SUSPECT.finditer(text):
        offset = suspect.start()
        for cluster in _clusters(suspect.group()):
            plain = _plain(cluster)
            if plain != cluster:
                pieces += (text[done:offset], plain)
                origins.extend(range(done, offset))
                origins.extend([offset] * len(plain))
                done = offset + len(cluster)
            offset += len(cluster)
    if not pieces:
        return text, None
    origins.extend(range(done, len(text) + 1))
    return "".join(pieces) + text[done:], origins


def _clusters(text: str) -> list[str]:
    """Split into characters, but keep accents with their letter and superscripts together."""
    starts = [
        index
        for index, char in enumerate(text)
        if index == 0 or not (unicodedata.combining(char) or _raised(char, text[index - 1]))
    ]
    return [text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True)]


def _raised(*chars: str) -> bool:
    return all(unicodedata.decomposition(char).startswith("<super>") for char in chars)


def _plain(cluster: str) -> str:
    if _raised(cluster[0]):
        exponent = unicodedata.normalize("NFKC", cluster).replace("−", "-")
        return f"^{exponent}" if exponent.isalnum() else f"^({exponent})"
    if unicodedata.category(cluster[0]) == "Cf" or "\ufe00" <= cluster[0] <= "\ufe0f":
        return ""
    if cluster[0] in "¯‾":  # NFKC would turn these into a blank that carries an accent
        return cluster
    accents = cluster[1 : 1 + _MOST_ACCENTS].replace(_OVERLINE, _MACRON)
    cluster = _PLAIN.get(cluster[0], cluster[0]) + accents
    return "".join(_PLAIN.get(char, char) for char in unicodedata.normalize("NFKC", cluster))
