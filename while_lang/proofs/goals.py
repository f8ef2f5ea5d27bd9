"""How a goal is written: without annotations, and with the middle of a long program left out."""

from while_lang.syntax.printer import show
from while_lang.syntax.programs import Triple, sequence, steps, without_annotations

_MOST_COMMANDS = 12
_WIDEST_LINE = 88


def show_goal(goal: Triple) -> str:
    parts = goal_parts(goal)
    return (" " if sum(map(len, parts)) <= _WIDEST_LINE else "\n").join(parts)


def goal_parts(goal: Triple) -> tuple[str, str, str]:
    pre = f"{'total ' * goal.total}{{ {show(goal.pre)} }}"
    commands, half = steps(goal.program), _MOST_COMMANDS // 2
    pieces = [commands] if len(commands) <= _MOST_COMMANDS else [commands[:half], commands[-half:]]
    program = "; ...; ".join(show(without_annotations(sequence(*piece))) for piece in pieces)
    return pre, program, f"{{ {show(goal.post)} }}"
