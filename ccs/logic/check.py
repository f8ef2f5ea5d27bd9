"""`check P |= F`: decide it, confirm the winning strategy, and explain it."""

from collections import defaultdict
from collections.abc import Iterator

from ccs.logic.deciding.decision import Decision, decide
from ccs.logic.explaining.play import Play, is_fixed_point
from ccs.logic.explaining.reasons import Reasons
from ccs.logic.explaining.runs import Run
from ccs.logic.explaining.slips import absent_actions
from ccs.logic.formulas.fixed_points import FreeVariables, Solution
from ccs.logic.formulas.names import Expansion
from ccs.semantics.infinite.tidying import rules_for_checking
from ccs.semantics.rules import Rules
from ccs.syntax.formulas import FF, TT
from ccs.syntax.nodes import descendants
from ccs.syntax.terms import Term
from ccs.wording import quoted
from prover.base.blocks import Block, Code, Text
from prover.base.limits import Budget
from prover.base.results import Result, Verdict

_MOST_ASIDES = 4


def check(rules: Rules, process: Term, expansion: Expansion, budget: Budget) -> Result:
    rules = rules_for_checking(rules, budget, process)
    decision = decide(rules, process, expansion.formula, budget)
    game, strategy, lts = decision
    reasons = Reasons(game, strategy, lts, expansion, budget)
    play = reasons.plays.starting_at(decision.start)
    verb = "satisfies" if strategy.verifies else "does not satisfy"
    message = f"{quoted(process)} {verb} `{expansion.show(expansion.formula, 100)}`"
    run = run_of(play, decision)
    evidence = {}
    if run.steps:
        run.replay(rules, budget)
        message += f": it can do {run.in_words()}"
        details = list(_along(play, run, rules, reasons))
    else:
        details = _code(reasons.lines(decision.start))
    if run.steps or _is_settled_at_once(play, decision):
        evidence = run.evidence()
    details += absent_actions(rules, process, expansion.formula, budget)
    return Result(Verdict.HOLDS if strategy.verifies else Verdict.FAILS, message, evidence, details)


def run_of(play: Play, decision: Decision) -> Run:
    terms = decision.lts.terms
    steps = [(visit.action, terms[visit.state]) for visit in play.visits if visit.action]
    return Run(terms[play.visits[0].state], steps, play.loop)


def _is_settled_at_once(play: Play, decision: Decision) -> bool:
    """Whether the empty trace is the evidence, as for an invariant that the first state breaks."""
    nodes, root = decision.game.equations.nodes, decision.start[0]
    has_left = play.end is not None and nodes[play.end[0]].block != nodes[root].block
    return is_fixed_point(nodes[root]) and has_left


def _along(play: Play, run: Run, rules: Rules, reasons: Reasons) -> Iterator[Block]:
    """The run, what is true or false at its steps, and why its last state settles the matter."""
    nodes = reasons.nodes
    written, free = set(descendants(reasons.expansion.formula)), FreeVariables()

    def is_worth_naming(node: int) -> bool:
        formula = nodes[node].formula
        return isinstance(formula, Solution) or (formula in written and formula not in (TT, FF))

    def remark(step: int) -> str:
        """The part of the formula that the play turns to at a step, if that stands on its own."""
        earlier = play.visits[step - 1].nodes if step else play.visits[0].nodes[:1]
        new = [n for n in play.visits[step].nodes if n not in earlier and is_worth_naming(n)]
        innermost = [node for node in new if is_fixed_point(nodes[node])][-1:]
        named = innermost or [node for node in new if not free.of(nodes[node].formula)]
        return reasons.claim(named[0]) if named else ""

    yield run.table(rules, remark)
    steps_of: dict[int, list[int]] = defaultdict(list)
    for step, visit in enumerate(play.visits):
        for node in visit.aside:
            if is_worth_naming(node):
                steps_of[node].append(step)
    last = len(run.steps) - (run.loop is not None)
    for node, steps in list(steps_of.items())[:_MOST_ASIDES]:
        yield Text(f"{reasons.claim(node)} {_at(steps, last)}.")
    if play.end and (lines := reasons.lines(play.end)):
        yield Text(f"At step {len(run.steps)}:")
        yield from _code(lines)


def _at(steps: list[int], last: int) -> str:
    if len(steps) > 1 and steps == list(range(steps[0], last + 1)):
        return f"at every step from {steps[0]} on" if steps[0] else "at every step"
    listed = ", ".join(map(str, steps[:8])) + ", ..." * (len(steps) > 8)
    return f"at step{'s' * (len(steps) > 1)} {listed}"


def _code(lines: list[str]) -> list[Block]:
    return [Code("\n".join(lines))] if lines else []
