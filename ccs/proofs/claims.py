"""What a CCS proof can claim, and how a claim is written."""

from typing import NamedTuple

from ccs.arguments import Reader
from ccs.semantics.names.definitions import Definitions
from ccs.syntax.actions import Action
from ccs.syntax.printer import show
from ccs.syntax.terms import Term
from ccs.syntax.words import pattern
from prover.base.errors import InputError

_MOST_CHARACTERS = 300


def brief(term: Term) -> str:
    return show(term, _MOST_CHARACTERS)


class Notion(NamedTuple):
    """A way to relate two processes, told by the rules of its game."""

    name: str  # as `equiv` and `leq` know it
    symbol: str
    adjective: str
    witness: str  # the kind of relation that proves it
    weak: bool  # an answer may add and leave out tau moves
    both_ways: bool  # the attacker may move either process
    rooted: bool = False  # a first tau must be answered by at least one tau

    @property
    def later(self) -> "Notion":
        """The game that is played after the first move."""
        return WEAK if self.rooted else self


STRONG = Notion("strong", "~", "strongly bisimilar to", "strong bisimulation", False, True)
WEAK = Notion("weak", "~~", "weakly bisimilar to", "weak bisimulation", True, True)
CONGRUENCE = WEAK._replace(
    name="congruence", symbol="=", adjective="observationally congruent to", rooted=True
)
SIMULATION = Notion("simulation", "<~", "simulated by", "simulation", False, False)
WEAK_SIMULATION = Notion(
    "weak-simulation", "<~~", "weakly simulated by", "weak simulation", True, False
)
NOTIONS = (STRONG, WEAK, CONGRUENCE, SIMULATION, WEAK_SIMULATION)


class Transition(NamedTuple):
    source: Term
    action: Action
    target: Term

    def __str__(self) -> str:
        return f"{brief(self.source)} -{self.action}-> {brief(self.target)}"


class Related(NamedTuple):
    """`P ~ Q` and the like or, if `denied`, its opposite. It is meant for all its variables."""

    notion: Notion
    left: Term
    right: Term
    denied: bool = False
    variables: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{brief(self.left)} {'!' * self.denied}{self.notion.symbol} {brief(self.right)}"

    def sentence(self) -> str:
        every = f"for every {' and '.join(self.variables)}, " if self.variables else ""
        verb = "is not" if self.denied else "is"
        return f"{every}`{brief(self.left)}` {verb} {self.notion.adjective} `{brief(self.right)}`"


def reaches(definitions: Definitions, found: Term, wanted: Term) -> bool:
    """Whether a move that ends in `found` is one to `wanted`: a name and its body are one state."""
    return found is wanted or definitions.identity(found) is definitions.identity(wanted)


_SYMBOLS = {
    **{notion.symbol: notion for notion in NOTIONS},
    **{"∼": STRONG, "≃": STRONG, "≈": WEAK, "≅": CONGRUENCE, "~=": CONGRUENCE},
    **{"≲": SIMULATION, "⪅": WEAK_SIMULATION},
}
_DENIALS = {
    **{f"!{symbol}": notion for symbol, notion in _SYMBOLS.items()},
    **{"≁": STRONG, "≄": STRONG, "≉": WEAK, "≇": CONGRUENCE, "≠": CONGRUENCE, "≴": SIMULATION},
}
_QUESTIONS = {"bisim": STRONG, "wbisim": WEAK}
_FORMS = "Write `P ~ Q` (strong), `P ~~ Q` (weak), `P = Q` (congruence) or `P <~ Q` (simulation)."


def take_symbol(reader: Reader) -> tuple[Notion, bool] | None:
    """The notion whose symbol comes next, and whether it is struck out."""
    symbol = reader.take(*sorted([*_SYMBOLS, *_DENIALS], key=len, reverse=True))
    return ({**_SYMBOLS, **_DENIALS}[symbol], symbol in _DENIALS) if symbol else None


def read_claim(reader: Reader) -> Transition | Related:
    """`P -a-> Q`, or anything that `read_related` takes."""
    start = reader.remaining
    require_blank_before_arrow(reader)
    variables, denied = _variables(reader), _keyword(reader, "not") is not None
    if notion := _question(reader):
        left, right = reader.process(variables), reader.process(variables)
    else:
        left = reader.process(variables)
        if reader.remaining.text.startswith("-"):
            if variables or denied:
                mend = "`derive P -a-> Q` says whether a transition exists, and if not, why."
                raise InputError("a transition takes no `forall` or `not`", start, mend)
            reader.remaining = start
            return Transition(*reader.transition())
        notion, struck_out = _symbol(reader)
        right, denied = reader.process(variables), denied != struck_out
    if variables and denied:
        mend = "One counterexample refutes a law: put a process in each variable's place."
        raise InputError("`forall` goes only with a claim that two processes agree", start, mend)
    return Related(notion, left, right, denied, variables)


def read_related(reader: Reader) -> Related:
    """`P ~ Q`, `not P ~~ Q`, `forall p: p + 0 = p`, or a question such as `wbisim P Q`."""
    start = reader.remaining
    claim = read_claim(reader)
    if isinstance(claim, Transition):
        raise InputError("this needs two processes to compare, not a transition", start, _FORMS)
    return claim


def require_blank_before_arrow(reader: Reader) -> None:
    """A name may have a `-` in it, so `P-a->Q` would start with the name `P-a`."""
    text = reader.remaining.text
    if "->" in text and not pattern(r"[\s)\]}0]-").search(text.partition("->")[0]):
        mend = "Write a transition as `P -a-> Q`, with a blank before the arrow."
        raise InputError("this arrow has no start", reader.remaining, mend)


def _symbol(reader: Reader) -> tuple[Notion, bool]:
    if found := take_symbol(reader):
        return found
    at = reader.last if reader.at_end() else reader.remaining.first_word()[0]
    mend = f"{_FORMS} A transition is `P -a-> Q`, with a blank before the arrow."
    raise InputError("this does not say how the two processes are related", at, mend)


def _keyword(reader: Reader, *words: str) -> str | None:
    """One of the words, unless what follows shows that it is the name of an action."""
    leads = reader.remaining.match(pattern(r"[a-z]+(?:\s+[\w'¬(?∅]|\()"))
    return reader.take(*words) if leads else None


def _question(reader: Reader) -> Notion | None:
    command = _keyword(reader, *_QUESTIONS, "equiv", "leq")
    if command in ("equiv", "leq"):
        fitting = {one.name: one for one in NOTIONS if one.both_ways == (command == "equiv")}
        return fitting[reader.word(fitting, "relation that is proved or played by hand")]
    return _QUESTIONS.get(command or "")


def _variables(reader: Reader) -> tuple[str, ...]:
    if not (_keyword(reader, "forall") or reader.take("∀")):
        return ()
    mend = "Write `forall p, q: p + q = q + p`."
    names: list[str] = []
    while found := reader.remaining.match(pattern(r"[^\W\d_][\w']*")):
        if found.group() in ("tau", "τ", "nil", "Nil", "rec"):
            raise InputError(f"`{found.group()}` cannot be a variable", reader.remaining, mend)
        names.append(found.group())
        reader.expect(found.group(), mend=mend)
        reader.take(",")
    reader.expect(":", ".", mend=mend)
    return tuple(dict.fromkeys(names))
