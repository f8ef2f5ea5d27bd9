"""Why the kernel did not accept a step."""

from while_lang.logic.obligations import Obligation
from while_lang.solver.validity import Answer, Status
from while_lang.syntax.programs import Triple
from while_lang.syntax.terms import Term


class Refusal(Exception):
    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


class WrongShape(Refusal):
    """The rule does not fit the goal. It would fit `needed`, if that is given."""

    def __init__(self, message: str, needed: Triple | None = None) -> None:
        super().__init__(message)
        self.needed = needed


class NotValid(Refusal):
    """A side condition is false, or Z3 could not tell."""

    def __init__(self, condition: Term, answer: Answer, obligation: Obligation | None = None):
        is_false = answer.status is Status.INVALID
        super().__init__(f"a side condition {'is not valid' if is_false else 'was not decided'}")
        self.condition = condition
        self.answer = answer
        self.obligation = obligation
