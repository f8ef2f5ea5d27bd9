"""The Python API: check some text, and get results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, overload

from prover.base import results
from prover.base.errors import InputError
from prover.base.limits import DEFAULT_MAX_STATES, Limits
from prover.base.results import Audience, Verdict, exit_status, rejected
from prover.base.source import Source
from prover.interpreter import session
from prover.interpreter.languages import HALVES
from prover.render.data import as_data
from prover.render.html import result_html
from prover.render.text import plain_text


class Result:
    """The answer to one triple, proof or command. Its attributes are the keys of `--json`."""

    def __init__(self, result: results.Result) -> None:
        self._result = result
        self._data = as_data(result)
        self.file: str = self._data["file"]
        self.line: int = self._data["line"]
        self.command: str = self._data["command"]
        self.verdict: Verdict = result.verdict
        self.message: str = self._data["message"]
        self.evidence: Mapping[str, Any] = self._data["evidence"]

    def to_dict(self) -> dict[str, Any]:
        return dict(self._data)

    def __str__(self) -> str:
        return plain_text(self._result)

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {self.message}>"

    def _repr_html_(self) -> str:
        return result_html(self._result)


class Results(Sequence[Result]):
    """The results of a script, in order."""

    def __init__(self, everything: Iterable[results.Result]) -> None:
        self._shown = [one for one in everything if one.audience is not Audience.PROMPT]
        self._answers = [Result(one) for one in self._shown if one.audience is Audience.EVERYONE]

    @property
    def exit_status(self) -> int:
        """What `prove` would exit with: 0 if nothing is wrong."""
        return exit_status(one.verdict for one in self)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | Sequence[Result]:
        return self._answers[index]

    def __len__(self) -> int:
        return len(self._answers)

    def __str__(self) -> str:
        return "\n".join(map(plain_text, self._shown))

    def __repr__(self) -> str:
        return repr(self._answers)

    def _repr_html_(self) -> str:
        return "".join(map(result_html, self._shown))


class Session:
    """Keeps definitions from one call to the next, like the prompt. Bad input is a result."""

    def __init__(
        self,
        language: str | None = None,
        *,
        timeout: float | None = None,
        max_states: int = DEFAULT_MAX_STATES,
    ) -> None:
        if language is not None and language not in HALVES:
            raise ValueError(f"language must be one of {', '.join(HALVES)}, or None to guess")
        self._session = session.Session(Limits(timeout, max_states))
        if language:
            self._session.switch(language)

    def check(self, text: str) -> Results:
        """Run a script. A proof has to end in the same call."""
        return self._collected(self._session.run(Source(text).whole))

    def load(self, path: str | PathLike[str]) -> Results:
        """Run a file, as `prove FILE` does."""
        try:
            return self._collected(self._session.run_file(Path(path)))
        except InputError as error:
            return Results([rejected(error, Source("", str(path)).whole)])

    def _collected(self, running: Iterator[results.Result]) -> Results:
        self._session.stopping = False
        return Results([*running, *self._session.close()])


def check(
    text: str,
    language: str | None = None,
    *,
    timeout: float | None = None,
    max_states: int = DEFAULT_MAX_STATES,
) -> Results:
    """Run a script in a new session. Without a language, its first statement picks one."""
    return Session(language, timeout=timeout, max_states=max_states).check(text)
