"""`auto` and `hint`: the automatic prover looks at one goal of a proof."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from prover.base.blocks import Code, Note, Table, Text
from prover.base.errors import LimitReached
from prover.base.results import Result, Verdict, shown
from prover.proofs.calculus import WrongStep
from while_lang.explanation.verdicts import explain
from while_lang.logic.kernel import opening
from while_lang.proofs.moves import RULES, TOTAL_LOOP, Move, rule_for, usage
from while_lang.proofs.strategy import winning_moves
from while_lang.solver.validity import Solver
from while_lang.syntax.printer import quoted, shortened, show
from while_lang.syntax.programs import (
    Assert,
    Assume,
    Loop,
    Program,
    Triple,
    While,
    loops,
    rewritten,
    steps,
    terms_of,
)
from while_lang.syntax.substitution import free_variables, substitute
from while_lang.syntax.terms import Term, Var, is_old
from while_lang.verification.report import Report, Settings
from while_lang.verification.verifier import verify

_ALIAS = "old ("  # a name that starts so is a plain variable to the automatic prover


def annotations_for(goal: Triple, solver: Solver, settings: Settings) -> Program:
    """The goal's program with annotations that prove it: its own, and those that are found."""
    report = _judged(goal, solver, settings)
    if report.verdict is Verdict.HOLDS and report.annotated:
        return report.annotated.program
    result = _explained(report, solver)
    if report.verdict is Verdict.UNKNOWN:
        advice = "Go on by hand: `hint` names the rule, and `auto` can close the smaller goals."
        raise LimitReached(f"`auto` cannot prove this goal: {result.message}", advice)
    raise WrongStep(f"{_refusal(report)}: {result.message}", *result.details, **result.evidence)


def hint_for(goal: Triple, solver: Solver, settings: Settings) -> Result:
    report = _judged(goal, solver, settings)
    if report.verdict is Verdict.HOLDS and report.annotated:
        move = next(winning_moves(goal, report.annotated.program, solver))
        return shown(f"try `rule {move}`", Text(_reason(move, goal)), step=f"rule {move}")
    if report.verdict is Verdict.FAILS:
        result = _explained(report, solver)
        way_out = Text("No rule can prove it: `undo` the step that led here, or mend the claim.")
        return shown(f"{_refusal(report)}: {result.message}", *result.details, way_out)
    return _general_hint(goal, report, solver)


def _refusal(report: Report) -> str:
    is_false = report.verdict is Verdict.FAILS
    return "this goal is false" if is_false else "the annotations do not prove this goal"


def _reason(move: Move, goal: Triple) -> str:
    last = steps(goal.program)[-1]
    if move.rule == "seq":
        what = "its invariant" if isinstance(last, While) else "what it needs"
        return (
            f"Split off the last command, `{shortened(show(last), 50)}`. In the middle goes "
            f"{what}, from which it has to reach {quoted(goal.post)}."
        )
    if move.rule in ("pre", "post", "conseq"):
        fitting = rule_for(last)
        return f"After this step the goal has the shape `{RULES[fitting].shape}` of `{fitting}`."
    leaves = TOTAL_LOOP if move.rule == "while" and goal.total else RULES[move.rule].leaves
    left = "which is an axiom" if leaves == "nothing" else f"and the rule leaves `{leaves}`"
    return f"The goal has the shape `{RULES[move.rule].shape}`, {left}."


def _general_hint(goal: Triple, report: Report, solver: Solver) -> Result:
    """The rule to use, when its assertion is not known."""
    fitting = rule_for(goal.program)
    lines = [f"rule {usage(fitting, goal.total)}"]
    details = [Text(f"I cannot fill it in: {_explained(report, solver).message}.")]
    if fitting == "while":
        lines.insert(0, "rule conseq { I } { I and not B }")
    if loops(goal.program):
        details.append(
            Text(
                "A loop's invariant I is true before it, is kept by each pass, and gives the "
                "postcondition once the guard B is false. Try the postcondition with the loop's "
                "bound replaced by its counter."
            )
        )
    return shown(f"the rule for this goal is `{fitting}`", Code("\n".join(lines)), *details)


def _judged(goal: Triple, solver: Solver, settings: Settings) -> Report:
    """In a triple `old(x)` starts as `x`. Midway through a proof it is just another variable."""
    olds = [variable for variable in free_variables(*terms_of(goal)) if is_old(variable)]
    aliases = {
        variable: Var(variable.name.replace("old(", _ALIAS), variable.sort) for variable in olds
    }
    report = verify(_renamed(goal, aliases), solver, settings)
    originals = {alias: variable for variable, alias in aliases.items()}
    if report.theorem is None or report.annotated is None:
        return report
    if opening(report.annotated) != report.annotated:
        # What was found needs a variable's value at the start of this goal, which has no name.
        return Report(Verdict.UNKNOWN, report.triple, settings=settings)
    return report._replace(annotated=_renamed(report.annotated, originals))


def _renamed(triple: Triple, names: Mapping[Var, Term]) -> Triple:
    def renamed(command: Program) -> Program:
        if isinstance(command, Assert | Assume):
            return replace(command, condition=substitute(command.condition, names))
        if isinstance(command, Loop):
            invariants = tuple(substitute(term, names) for term in command.invariants)
            variant = tuple(substitute(term, names) for term in command.variant)
            return replace(command, invariants=invariants, variant=variant)
        return command

    pre, post = substitute(triple.pre, names), substitute(triple.post, names)
    return replace(rewritten(triple, renamed), pre=pre, post=post)


def _explained(report: Report, solver: Solver) -> Result:
    result = explain(report, solver)
    message, evidence, details = _unaliased([result.message, result.evidence, result.details])
    return replace(result, message=message, evidence=evidence, details=details)


def _unaliased(data: Any) -> Any:
    """The same texts, lists, mappings and blocks, with `old(x)` under its own name again."""
    match data:
        case str():
            return data.replace(_ALIAS, "old(")
        case Text() | Code() | Note() | Table():
            return type(data)(*map(_unaliased, data))
        case list():
            return list(map(_unaliased, data))
        case dict():
            return {_unaliased(key): _unaliased(value) for key, value in data.items()}
    return data
