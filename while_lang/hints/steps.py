"""The hints in words, each telling more: a state, then some variables, last the facts."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from prover.base.blocks import Block, Text
from prover.base.results import Result, Verdict, shown
from prover.base.words import counted
from while_lang.explanation.obligations import describe
from while_lang.explanation.runs import run_blocks
from while_lang.explanation.values import brief, filled, variant_change, why_false
from while_lang.hints.repair import Change, repair
from while_lang.logic.obligations import Obligation
from while_lang.refutation.flaws import Flaw, assertions_at, flaws_of
from while_lang.refutation.sampling import Sampler, trials
from while_lang.refutation.unrolling import input_in
from while_lang.semantics.interpreter import Ending, Interpreter, with_old
from while_lang.semantics.values import State, state_json
from while_lang.solver.validity import Solver
from while_lang.syntax.desugaring import with_while_loops
from while_lang.syntax.liveness import read_variables
from while_lang.syntax.printer import quoted, show, show_variant
from while_lang.syntax.programs import Claim, Loop, Program, Triple, walk
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import TRUE, Term, Var, conj, conjuncts, is_old
from while_lang.verification.report import Report

_AGAIN = Text("Type `hint` again for more.")
_PASSES_FOR_A_FLAW = 150
_SHOWN_PASSES = range(3, 9)


def hint_steps(report: Report, solver: Solver) -> list[Result]:
    """All the hints about the latest triple, in the order in which they are given."""
    if report.verdict is Verdict.HOLDS:
        more = Text("`outline` shows the assertions between its commands, and `tree` its proof.")
        return [shown("the latest triple holds, so there is nothing to mend", more)]
    if report.failure:
        return [_false_triple(report.triple, report.failure.run.start)]
    triple, frame = with_while_loops(report.triple), report.settings.frame
    model = report.answer.state if report.answer else None
    flaws = list(flaws_of(triple, _inputs_in(model, triple, solver), _PASSES_FOR_A_FLAW, solver))
    changes = repair(triple, flaws, frame, solver)
    if flaws:
        relevant = [one for one in flaws if report.broken and one.concerns(report.broken)]
        first = _plain_false((relevant or flaws)[0], triple, solver)
    elif report.broken and model is not None:
        state = report.broken.state_in(filled(model))
        is_excluded = _is_excluded(state, report.broken.source, triple, changes or [], solver)
        first = _too_weak(report.broken, state, is_excluded)
    else:
        first = _no_state(report, triple, solver)
    return (
        [first, _variables(changes), _facts(changes)] if changes else [first, _no_repair(changes)]
    )


def _false_triple(triple: Triple, start: State) -> Result:
    inputs = brief(_read_by(triple, start))
    advice = (
        "Follow that run in its table, and find the first row that is not what you meant. "
        "Then mend the program or the postcondition, or rule the input out in the precondition."
    )
    message = "no invariant can help: the triple is false" + (f" from {inputs}" if inputs else "")
    return shown(message, Text(advice), input=state_json(start))


def _read_by(triple: Triple, start: State) -> State:
    return filled({one.name: start[one.name] for one in read_variables(triple)})


def _inputs_in(model: State | None, triple: Triple, solver: Solver) -> list[State]:
    """The start of the solver's counterexample, if a run may begin there."""
    start = input_in(model or {}, triple)
    is_allowed = solver.evaluator.truth(triple.pre, with_old(start))
    return [start] if model is not None and is_allowed else []


def _place(at: Program) -> str:
    if not isinstance(at, Claim):
        return f"the invariant on line {at.line}"
    written = [part for part in conjuncts(at.assertion) if part.span]  # not a counter's range
    return f"the assertion {quoted(conj(*written) if written else at.assertion)} on line {at.line}"


def _own(state: State) -> State:
    return filled({name: value for name, value in state.items() if not is_old(Var(name))})


def _plain_false(flaw: Flaw, triple: Triple, solver: Solver) -> Result:
    inputs, state = brief(_read_by(triple, flaw.start)), _own(flaw.state)
    passes = f" after {counted(flaw.passes, 'pass', 'passes')}" if flaw.passes else " on entry"
    story = f"The run from {inputs}" if inputs else "A run"
    story += f" has {brief(state)} there{passes if isinstance(flaw.at, Loop) else ''}."
    if flaw.part is not None:
        message = f"{quoted(flaw.part)} on line {flaw.at.line} is plain false"
        why = why_false(flaw.part, flaw.state, solver.evaluator)
        story += f" Then {why}." if why else ""
    else:
        variant = flaw.at.variant if isinstance(flaw.at, Loop) else ()
        message = f"the variant `{show_variant(variant)}` on line {flaw.at.line} is plain wrong"
        change = variant_change(variant, flaw.state, flaw.after or {}, solver.evaluator)
        story += f" The next pass takes the variant {change}, but it must fall, and"
        story += " not be negative when a pass starts."
    details = [Text(f"{story} No added fact can mend that: it has to change."), _AGAIN]
    evidence = {"state": state_json(state), "input": state_json(flaw.start), "reachable": True}
    return shown(f"{message}: a real run breaks it", *details, step=1, **evidence)


def _too_weak(broken: Obligation, state: State, is_excluded: bool) -> Result:
    source = broken.source
    if source is None:
        message = f"the precondition allows {brief(state)}, though no run was seen to go wrong"
    else:
        reach = "no run can reach" if is_excluded else "none of our sample runs reaches"
        message = f"{_place(source)} is too weak: it allows {brief(state)}, which {reach}"
    story = f"From that state we cannot show that {describe(broken)}."
    details = [Text(f"{story} What is true of every real run, but not of that state?"), _AGAIN]
    evidence = {"state": state_json(state), "reachable": False if is_excluded else None}
    return shown(message, *details, step=1, **evidence)


def _is_excluded(
    state: State, at: Program | None, triple: Triple, changes: Sequence[Change], solver: Solver
) -> bool:
    """Whether the facts that were proved of a place, in each copy of it, rule the state out."""
    copies = [
        one for one in walk(triple.program) if at and type(one) is type(at) and one.span is at.span
    ]
    proved = {id(change.at): conj(*change.added) for change in changes}
    facts = [proved.get(id(copy), TRUE) for copy in copies]
    is_complete = {*_names(facts)} <= state.keys()
    return (
        bool(facts)
        and is_complete
        and all(solver.evaluator.truth(one, state) is False for one in facts)
    )


def _no_state(report: Report, triple: Triple, solver: Solver) -> Result:
    """With no state to blame, a short real run is the best thing to look at."""
    sampler, interpreter = Sampler(triple, solver), Interpreter(solver.evaluator)
    runs = [
        interpreter.run(triple.program, start, sampler.chooser(), _SHOWN_PASSES[-1])
        for start in islice(trials(triple, sampler), 40)
    ]
    runs.sort(key=lambda run: (run.passes not in _SHOWN_PASSES, run.ending is not Ending.FINISHED))
    table = run_blocks(triple.program, runs[0], solver.evaluator) if runs else []
    message = "look at a real run: what stays true from pass to pass"
    message += ", and what shrinks?" if triple.total else "?"
    if report.broken:
        table.insert(0, Text(f"The solver could not tell whether {describe(report.broken)}."))
    return shown(message, *table, _AGAIN, step=1)


def _names(terms: Iterable[Term]) -> list[str]:
    return [variable.name for variable in free_variables(*terms)]


def _listed(names: Sequence[str]) -> str:
    *others, last = [f"`{name}`" for name in names] or ["no variable"]
    return f"{', '.join(others)} and {last}" if others else last


def _variables(changes: Sequence[Change]) -> Result:
    clauses = [clause for change in changes for clause in _about_variables(change)]
    first, *others = dict.fromkeys(clauses)
    terms = [term for change in changes for term in (*change.added, *change.variant)]
    details: list[Block] = [Text(f"Also, {clause}.") for clause in others]
    return shown(first, *details, _AGAIN, step=2, variables=_names(terms))


def _about_variables(change: Change) -> Iterator[str]:
    groups = dict.fromkeys(tuple(sorted(_names([fact]))) for fact in change.added)
    for names in [one for one in groups if not any({*one} < {*other} for other in groups)]:
        link = "that relates" if len(names) > 1 else "about"
        yield f"{_place(change.at)} lacks a fact {link} {_listed(names)}"
    if change.variant:
        shape = f" has {len(change.variant)} parts, and" * (len(change.variant) > 1)
        made_of = _listed(_names(change.variant))
        yield f"a variant for the loop on line {change.at.line}{shape} is made of {made_of}"
    if change.dropped and not change.added:
        yield f"{_place(change.at)} says too much about {_listed(_names(change.dropped))}"


def _facts(changes: Sequence[Change]) -> Result:
    first, *others = dict.fromkeys(edit for change in changes for edit in _edits(change))
    details = [Text(f"Also, {edit}.") for edit in others]
    evidence = {
        "facts": [show(conj(*change.added)) for change in changes if change.added],
        "dropped": [show(conj(*change.dropped)) for change in changes if change.dropped],
        "variants": [show_variant(change.variant) for change in changes if change.variant],
    }
    return shown(first, *details, Text("The kernel then proves the triple."), step=3, **evidence)


def _edits(change: Change) -> Iterator[str]:
    place = _place(change.at)
    dropped, added = (f"`{show(conj(*parts))}`" for parts in (change.dropped, change.added))
    if change.dropped and change.added:
        yield f"in {place}, replace {dropped} by {added}"
    elif change.dropped:
        yield f"drop {dropped} from {place}"
    elif change.added and assertions_at(change.at):
        yield f"add {added} to {place}"
    elif change.added:
        yield f"take {added} as {place}"
    if change.variant:
        yield f"take `{show_variant(change.variant)}` as the variant on line {change.at.line}"


def _no_repair(changes: Sequence[Change] | None) -> Result:
    if changes is not None:
        advice = "Check the triple again with more time: --timeout."
        return shown("nothing is missing: the annotations are enough", Text(advice), step=2)
    advice = (
        "Try the postcondition with a bound replaced by the loop's counter, and add the counter's "
        "range. If the proof needs a law that Z3 does not know, state it as a `lemma`."
    )
    return shown("no more hints: we found no annotations that prove it", Text(advice), step=2)
