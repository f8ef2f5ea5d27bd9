"""The prompt. Imported only on a terminal."""

import os
from collections.abc import Callable, Iterator

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import Style

from prover import __version__
from prover.base.files import history_folder
from prover.base.results import aside
from prover.base.source import Source
from prover.interpreter.session import Session
from prover.terminal import editing
from prover.terminal.printer import Printer

_WELCOME = (
    f"hoare-ccs {__version__}. Try `tutorial` or `help`; `hoare` and `ccs` switch; Ctrl-D leaves."
)
_STYLE = {
    "prompt": "bold",
    "command": "ansiblue bold",
    "keyword": "ansimagenta",
    "name": "ansigreen",
    "number": "ansicyan",
    "output": "ansiyellow",
    "brace": "ansiyellow bold",
    "hole": "ansired",
    "comment": "ansibrightblack",
}


def repl(session: Session, printer: Printer) -> None:
    editor: PromptSession[str] = PromptSession(
        multiline=True,
        history=_history(),
        completer=_Completer(session),
        complete_while_typing=False,
        key_bindings=_keys(session),
        prompt_continuation=lambda width, *_: "... ".rjust(width),
        lexer=_Highlighter(session) if printer.has_colour else None,
        style=Style.from_dict(_STYLE) if printer.has_colour else None,
        color_depth=None if printer.has_colour else ColorDepth.MONOCHROME,
        reserve_space_for_menu=4,
    )
    printer.show(aside(_WELCOME))
    session.at_prompt, session.has_quit = True, False
    while not session.has_quit:
        session.stopping = False
        try:
            text = editor.prompt([("class:prompt", editing.prompt_text(session))])
            typed = Source(text, "<prompt>")
            for result in session.run(typed.whole):
                elsewhere = result.span is not None and result.span.source.path is not None
                if elsewhere:
                    printer.report([result])
                else:
                    printer.show(result)
        except KeyboardInterrupt:
            printer.progress.clear()
        except EOFError:
            return


def _history() -> History:
    folder = history_folder()
    if folder is None:
        return InMemoryHistory()
    file = folder / "history"
    writable = os.access(file if file.exists() else folder, os.R_OK | os.W_OK)
    return FileHistory(file) if writable else InMemoryHistory()


def _keys(session: Session) -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter")
    def submit_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif editing.is_finished(session, buffer.text):
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=False)

    @keys.add("escape", "enter")
    def continue_anyway(event: KeyPressEvent) -> None:
        event.current_buffer.newline(copy_margin=False)

    return keys


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, _: CompleteEvent) -> Iterator[Completion]:
        typed, candidates = editing.completions(self._session, document.text_before_cursor)
        return (Completion(candidate, -len(typed)) for candidate in candidates)


class _Highlighter(Lexer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        def pieces(number: int) -> StyleAndTextTuples:
            line = editing.highlighted(self._session, document.lines[number])
            return [(f"class:{kind}" if kind else "", text) for kind, text in line]

        return pieces
