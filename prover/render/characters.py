"""Making any text safe for a terminal, and readable on one that has only ASCII."""

import re
import unicodedata

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_SPELLINGS = {
    **{"¬": "not ", "∧": "and", "∨": "or", "→": "->", "⇒": "==>", "↔": "<==>", "⇔": "<==>"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "∀": "forall ", "∃": "exists ", "∈": "in", "∉": "not in"},
    **{"⊤": "true", "⊥": "false", "×": "*", "·": "*", "−": "-", "…": "...", "Σ": "sum "},
    **{"⟨": "<", "⟩": ">", "◇": "<>", "□": "[]", "⊨": "|=", "⊭": "|/=", "⊢": "|-", "∅": "0"},
    **{"≝": "=", "≜": "=", "⌢": ">>", "≈": "~~", "∼": "~", "≅": "~=", "⊆": "<=", "↦": "|->"},
    **{"─": "-", "│": "|", "├": "+", "└": "`", "—": "--", "–": "-", "←": "<-", "ν": "nu "},
    **{"’": "'", "‘": "'", "“": '"', "”": '"', "\xa0": " ", "\u200b": ""},
}


def harmless(text: str) -> str:
    """Show control characters instead of letting the terminal obey them."""
    return _CONTROL.sub(lambda found: ascii(found.group())[1:-1], text)


def to_ascii(text: str) -> str:
    """Spell symbols as they can be typed.

    >>> to_ascii("⟨τ⟩tt ∧ [ᾱ]ff")
    "<tau>tt and ['alpha]ff"
    """
    return text if text.isascii() else "".join(map(_spelt, _letters(text)))


def _letters(text: str) -> list[str]:
    """Each character with the accents that follow it."""
    return re.findall(r"(?s).[\u0300-\u036f]*", text)


def _spelt(letter: str) -> str:
    if letter.isascii() or letter in _SPELLINGS:
        return _SPELLINGS.get(letter, letter)
    parts = unicodedata.normalize("NFKD", letter)
    bar = "'" if "\u0304" in parts or "\u0305" in parts else ""
    base = "".join(char for char in parts if not unicodedata.combining(char))
    return bar + (base if base.isascii() else greek_name(base[0]) or f"\\u{ord(base[0]):04x}")


def greek_name(char: str) -> str | None:
    """`alpha` for α, `Omega` for Ω."""
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(char, ""))
    if not found:
        return None
    name = found[2].lower().replace("lamda", "lambda")
    return name if found[1] == "SMALL" else name.capitalize()


def width(text: str) -> int:
    """How many cells of a terminal the text takes."""
    return len(text) if text.isascii() else sum(map(_cells, text))


def _cells(char: str) -> int:
    if unicodedata.category(char) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(char) in "WF" else 1


def padded(text: str, cells: int) -> str:
    return text + " " * (cells - width(text))
