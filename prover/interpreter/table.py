"""The command table: which command a word names, here and now."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from prover.base.commands import Command, commands_in
from prover.base.language import Activity
from prover.interpreter.languages import HALVES

if TYPE_CHECKING:
    from prover.interpreter.session import Session


@cache
def shared_commands() -> Sequence[Command]:
    """The commands that work at every prompt."""
    return commands_in("prover.commands")


class CommandTable:
    def __init__(self, session: Session) -> None:
        self._session = session

    def declared(self) -> list[Command]:
        """The current language's commands and the shared ones, in or out of scope."""
        return [*self._session.language.commands(), *shared_commands()]

    def find(self, name: str) -> Command | None:
        """The innermost activity's command of that name, else the language's or a shared one."""
        session = self._session
        undecided = not session.settled and self.is_shared(name)
        named = [c for c in (shared_commands() if undecided else self.declared()) if c.name == name]
        for activity in reversed(session.activities):
            for command in named:
                if command.during and isinstance(activity, command.during):
                    return command
        return next((command for command in named if command.during is None), None)

    def names(self) -> list[str]:
        return sorted({command.name for command in self.declared() if self.find(command.name)})

    def is_shared(self, name: str) -> bool:
        return any(command.name == name and not command.during for command in shared_commands())

    def activities_with(self, name: str) -> list[type[Activity]]:
        return [c.during for c in self.declared() if c.name == name and c.during]

    def halves_with(self, name: str) -> list[str]:
        """The first language that has this command, if any; the others stay unloaded."""
        for half in HALVES:
            commands = self._session.half(half).commands()
            if any(command.name == name and not command.during for command in commands):
                return [half]
        return []
