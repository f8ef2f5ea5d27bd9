import pytest

from prover.commands.tutorial import lessons_of
from tests.support import Prompt


@pytest.mark.parametrize("language", ["hoare", "ccs"])
def test_each_solution_passes_its_step(language):
    prompt, lessons = Prompt(), lessons_of(language)
    prompt.type(f"tutorial {language}")
    for number, lesson in enumerate(lessons, 1):
        assert prompt.text == f"{language} [step {number} of {len(lessons)}]> "
        lines = [lesson.solution] if lesson.command == "triple" else lesson.solution.splitlines()
        answers = [prompt.type(line) for line in lines]
        assert "Right." in answers[-1], lesson.solution
        assert not any("Not yet" in answer for answer in answers)
    assert prompt.text == f"{language}> "


@pytest.mark.parametrize("language", ["hoare", "ccs"])
def test_what_a_step_shows_in_full_is_its_solution(language):
    for lesson in lessons_of(language):
        assert "..." in lesson.show or lesson.solution.startswith(lesson.show)


def test_a_wrong_definition_does_not_pass_and_a_different_right_one_does():
    prompt = Prompt()
    prompt.type("tutorial ccs\nnext\nnext")
    assert "Not yet" in prompt.type("Moody = coin.(tea.Moody + coffee.Moody)")
    assert "Right." in prompt.type("Moody = coin.coffee.Moody + coin.tea.Moody")
    assert "not strongly bisimilar" in prompt.type("bisim Moody Fair")


def test_a_triple_that_holds_but_is_another_one_does_not_pass():
    prompt = Prompt()
    prompt.type("tutorial hoare\nnext\nnext")
    assert "Not yet" in prompt.type("{ true } skip { true }")
    assert "Right." in prompt.type("{ x = A and y = B } x, y := y, x { x = B and y = A }")
    prompt.type("stop")
    assert prompt.text == "hoare> "
