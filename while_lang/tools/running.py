"""The `run` command: a run from the user's input, and how it ended."""

from collections.abc import Sequence
from random import Random

from prover.base.blocks import Block, Note
from prover.base.errors import InputError, did_you_mean
from prover.base.results import Result, Verdict
from while_lang.explanation.failures import explain_fault
from while_lang.explanation.runs import run_blocks
from while_lang.explanation.values import brief
from while_lang.semantics.arithmetic import NoValue
from while_lang.semantics.evaluator import Evaluator
from while_lang.semantics.interpreter import Ending, Interpreter, Run
from while_lang.semantics.values import Array, State, state_json, zero_state
from while_lang.syntax.liveness import read_variables
from while_lang.syntax.parsing.parser import Input
from while_lang.syntax.programs import (
    Havoc,
    Program,
    Triple,
    has_choices,
    target_variable,
    variables,
)
from while_lang.syntax.substitution import free_variables
from while_lang.syntax.terms import TRUE, Op, Term

_MOST_PASSES = 200_000


def run_program(program: Program, inputs: Sequence[Input], evaluator: Evaluator) -> Result:
    start = initial_state(program, inputs, evaluator)
    random = Random(0)

    def choose(command: Program) -> int:
        return random.randint(0, 9) if isinstance(command, Havoc) else int(random.random() < 0.7)

    interpreter = Interpreter(evaluator)
    run = interpreter.run(program, start, choose, _MOST_PASSES, None, not has_choices(program))
    final = {name: run.state[name] for name in start}
    verdict, message, details = _ending(run, final, evaluator)
    given = {target_variable(target) for target, _ in inputs}
    if unset := [v.name for v in read_variables(Triple(TRUE, program, TRUE)) if v not in given]:
        names = ", ".join(f"`{name}`" for name in unset[:8])
        details.append(Note(f"{names} started at 0. Give a value with `with {unset[0]} = ...`."))
    evidence = {"input": state_json(start), "state": state_json(final), "output": state_json(final)}
    shown = run._replace(passes=min(run.passes, 20)) if run.ending is Ending.GAVE_UP else run
    return Result(verdict, message, evidence, [*run_blocks(program, shown, evaluator), *details])


def _ending(run: Run, final: State, evaluator: Evaluator) -> tuple[Verdict, str, list[Block]]:
    line = run.at.line if run.at else 0
    match run.ending:
        case Ending.FINISHED:
            return Verdict.DONE, "the run ends" + f" with {brief(final)}" * bool(final), []
        case Ending.FAULT:
            return Verdict.FAILS, *explain_fault(run, evaluator)
        case Ending.BLOCKED:
            message = f"the `assume` on line {line} cuts the run off at {brief(final)}"
            return Verdict.DONE, message, []
        case Ending.REPEATS:
            return Verdict.DONE, f"the loop on line {line} never ends: its state repeats", []
    why = run.fault.reason if run.fault else f"it had not ended after {_MOST_PASSES:,} passes"
    return Verdict.UNKNOWN, f"the run was stopped on line {line}: {why}. Try a smaller input", []


def initial_state(
    program: Program | Triple, inputs: Sequence[Input], evaluator: Evaluator
) -> State:
    state = zero_state(variables(program))

    def number(term: Term) -> int:
        try:
            if not free_variables(term):
                return int(evaluator.value(term, {}))
        except NoValue as cause:
            raise InputError(
                f"this has no value: {cause.reason}", term.span, "Give a number."
            ) from None
        raise InputError("an input is a number, without variables", term.span, "Give a number.")

    for target, value in inputs:
        name = target_variable(target).name
        if name not in state:
            mend = did_you_mean(name, state) or "Leave it out."
            raise InputError(f"the program has no variable `{name}`", target.span, mend)
        if isinstance(value, list):
            state[name] = Array(dict(enumerate(map(number, value))))
        elif isinstance(target, Op) and isinstance(array := state[name], Array):
            state[name] = array.store(number(target.args[1]), number(value))
        else:
            state[name] = number(value)
    return state
