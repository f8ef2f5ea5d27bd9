"""Why a rule did not apply, and what to type instead."""

from collections.abc import Iterator

from prover.base.blocks import Block, Code, Table, Text
from prover.base.errors import LimitReached
from prover.proofs.calculus import WrongStep
from while_lang.explanation.values import brief
from while_lang.logic.definedness import cannot_fault
from while_lang.logic.discharge import first_unproved
from while_lang.logic.kernel import Kernel, Step, obligations
from while_lang.logic.refusals import NotValid, WrongShape
from while_lang.logic.shapes import same
from while_lang.proofs.goals import goal_parts
from while_lang.proofs.moves import RULES, Move, rule_for, usage
from while_lang.semantics.values import state_json
from while_lang.solver.validity import Effort, Solver, Status
from while_lang.syntax.printer import quoted, shortened, show
from while_lang.syntax.programs import Seq, Triple, While, loops, outcomes
from while_lang.syntax.terms import TRUE, Op, conj, conjuncts, implies

_CHOOSE_INVARIANT = "Choose an invariant I by `rule conseq { I } { I and not B }`."


def step_or_mistake(move: Move, goal: Triple, solver: Solver) -> Step:
    """The kernel's step. If the kernel refuses, the WrongStep that says why."""
    try:
        return move.on(goal, Kernel(solver))
    except NotValid as refusal:
        raise _false_condition(move, goal, refusal) from None
    except WrongShape as refusal:
        if refusal.needed is None:
            raise _other_goal(move, goal) from None
        raise _other_assertion(move, goal, refusal.needed, solver) from None


def _other_goal(move: Move, goal: Triple) -> WrongStep:
    """The rule is not about goals of this kind."""
    program, fitting = goal.program, rule_for(goal.program)
    if move.rule == fitting == "while" and isinstance(program, While):
        mend = f"rule {Move('while', program.variant) if program.variant else usage('while', True)}"
        advice = "Name a number that each pass lowers, and that is not negative when one starts:"
        return WrongStep(
            "in a total proof the rule `while` needs a variant", Text(advice), Code(mend)
        )
    sides = _beside(RULES[move.rule].shape, shortened(" ".join(goal_parts(goal)), 200))
    if move.rule == "or":
        advice = "To split into cases, first write the precondition so: `rule pre { P1 or P2 }`."
    elif isinstance(program, Seq):
        advice = "This program is a sequence. `rule seq { R }` splits off its last command."
    else:
        advice = f"The rule for this command is `rule {usage(fitting, goal.total)}`."
    return WrongStep(f"the rule `{move.rule}` does not fit this goal", sides, Text(advice))


def _beside(needed: str, found: str) -> Table:
    return Table((), [("the rule needs", needed), ("the goal has", found)])


def _other_assertion(move: Move, goal: Triple, needed: Triple, solver: Solver) -> WrongStep:
    """The command is right, but an assertion is not the one that the rule gives."""
    side = "precondition" if needed.post is goal.post else "postcondition"
    wanted, found = (goal_parts(one)[0 if side == "precondition" else 2] for one in (needed, goal))
    message = f"the rule `{move.rule}` needs another {side} than the goal has"
    details: list[Block] = [Text(f"It proves `{RULES[move.rule].shape}`."), _beside(wanted, found)]
    refusals: list[tuple[Move, NotValid]] = []
    for bridge in _bridges(goal, needed):
        try:
            (bridged,) = bridge.on(goal, Kernel(solver)).premises
        except NotValid as refusal:
            refusals.append((bridge, refusal))
        else:
            details += [Text("A consequence step bridges them:"), Code(f"rule {bridge}")]
            details += _dead_end(bridged, solver)
            return WrongStep(message, *details, bridge=f"rule {bridge}")
    return _unbridged(message, details, goal, *refusals[-1])


def _bridges(goal: Triple, needed: Triple) -> Iterator[Move]:
    """The consequence steps after which the rule fits. The last keeps most of the goal."""
    loop = goal.program
    if isinstance(loop, While):
        _, leaves = outcomes(loop.guard)
        rest = [fact for fact in conjuncts(goal.post) if not same(fact, leaves)]
        if len(rest) < len(conjuncts(goal.post)):
            yield Move("pre", (conj(*rest),))
        if loop.invariants and not same(invariant := conj(*loop.invariants), goal.pre):
            yield Move("conseq", (invariant, conj(invariant, leaves)))
    yield Move("pre", (needed.pre,)) if needed.post is goal.post else Move("post", (needed.post,))


def _dead_end(goal: Triple, solver: Solver) -> list[Block]:
    """A warning, if the precondition with which the loop rule would be used is no invariant."""
    loop = goal.program
    if not isinstance(loop, While) or loops(loop.body):
        return []
    one_pass = Triple(conj(goal.pre, outcomes(loop.guard)[0]), loop.body, goal.pre)
    failure = first_unproved(obligations(one_pass), solver, Effort.QUICK)
    if failure is None or failure[1].status is not Status.INVALID:
        return []
    warning = f"But then {quoted(goal.pre)} is the invariant, and the body does not keep it."
    return [Text(f"{warning} {_CHOOSE_INVARIANT}")]


def _unbridged(
    message: str, details: list[Block], goal: Triple, bridge: Move, refusal: NotValid
) -> WrongStep:
    if refusal.answer.status is Status.UNKNOWN:
        advice = "This consequence step would bridge them, but Z3 cannot decide its implication:"
        return WrongStep(message, *details, Text(advice), Code(f"rule {bridge}"))
    if isinstance(goal.program, While):
        advice = f"So the precondition will not do as the invariant. {_CHOOSE_INVARIANT}"
    else:
        advice = "So this goal is false: `undo` the step that led to it, or mend the claim."
    failed = Text(f"`rule {bridge}` would bridge them, but its implication is not valid:")
    return WrongStep(
        message, *details, failed, *_counterexample(refusal), Text(advice), **_evidence(refusal)
    )


def _false_condition(move: Move, goal: Triple, refusal: NotValid) -> Exception:
    if refusal.answer.status is Status.UNKNOWN:
        return LimitReached(
            f"Z3 cannot decide {quoted(refusal.condition)}, which the rule `{move.rule}` needs",
            "Take a smaller step, or prove the missing fact first as a `lemma`.",
        )
    details = _counterexample(refusal)
    safe = cannot_fault(goal.program)
    if move.rule in ("pre", "post", "conseq"):
        is_first = move.rule != "post" and refusal.condition == Op("==>", (goal.pre, move.terms[0]))
        message = (
            "the goal's precondition does not imply the new one"
            if is_first
            else "the new postcondition does not imply the goal's"
        )
    elif safe != TRUE and refusal.condition == implies(goal.pre, safe):
        message = f"the precondition does not rule out a fault: the command needs {quoted(safe)}"
        details.append(Text(f"`undo`, and carry {quoted(safe)} into this goal's precondition."))
    else:
        message = "the variant can be negative when a pass starts"
        details.append(Text("Choose another variant, or put its bound into the invariant."))
    return WrongStep(message, *details, **_evidence(refusal))


def _counterexample(refusal: NotValid) -> list[Block]:
    state = refusal.answer.state
    where = f"when {brief(state)}" if state else "in every state"
    if refusal.answer.unspecified:
        verdict = f"This rests on an unspecified value, such as a division by zero, {where}."
    else:
        verdict = f"This is false {where}."
    return [Code(show(refusal.condition)), Text(verdict)]


def _evidence(refusal: NotValid) -> dict[str, object]:
    return {"obligation": show(refusal.condition), "state": state_json(refusal.answer.state or {})}
