"""lts, traces, step and info."""

import random

import pytest

from ccs.inspection.actors import Actors
from ccs.syntax.terms import Link
from tests.ccs.generate import lts_of, random_process, rules_of
from tests.support import output, results, verdicts

CELL = "Cell = in.'out.Cell\n"


def last(script):
    return results(CELL + script, "l.ccs")[-1]


def test_lts_lists_the_moves_and_says_where_it_is_cut():
    assert last("lts Cell").evidence["moves"] == [[0, "in", 1], [1, "'out", 0]]
    assert "These are the first 3" in output(f"{CELL}lts (Cell | Cell | Cell) 3", "l.ccs")


@pytest.mark.parametrize(
    ("command", "traces", "complete"),
    [
        ("traces a.b + a.c", ["", "a", "a b", "a c"], True),
        ("traces (a | 'a) \\ a", ["", "tau"], True),
        ("traces weak (Cell >> Cell) 2", ["", "in", "in 'out", "in in"], False),
        ("traces Cell 0", [""], False),
        ("traces a.b 2", ["", "a", "a b"], True),
        ("Bag = a.(Bag | b)\ntraces Bag 2", ["", "a", "a a", "a b"], False),
    ],
)
def test_traces(command, traces, complete):
    evidence = last(command).evidence
    assert [" ".join(trace) for trace in evidence["traces"]] == traces
    assert evidence["complete"] is complete


def test_a_walk_by_numbers_and_actions_with_undo():
    result = last("step Cell >> Cell\nin\n1\nin\nundo\n'out")
    assert result.evidence["trace"] == [
        "in",
        "tau",
        "'out",
    ]


def test_a_wrong_move_changes_nothing():
    script = "step a.b + a.c\na\n3\n1 c\nundo\n1 b\nabort\nlts 0"
    assert verdicts(script, "l.ccs") == ["done", *["error"] * 4, "done", "done"]


def test_a_walk_names_who_synchronises():
    script = "Man = 'shake.Man\nTree = shake.Tree\nstep (Tree | idle.0 | Man) \\ shake"
    assert "#3 Man synchronises with #1 Tree on shake" in output(script, "l.ccs")


def test_every_move_has_one_actor_or_two_complementary_ones():
    rng, rules = random.Random(1), rules_of()
    actors = Actors(rules)
    for _ in range(60):
        for term in lts_of(Link(random_process(rng), random_process(rng)), rules=rules).terms[:8]:
            for action, after in rules.moves(term):
                first, *partners = actors.of(term, action, after)
                assert first.action in dict(rules.moves(first.component))
                assert len(partners) <= action.silent


@pytest.mark.parametrize(
    ("process", "smallest", "guarded_sums"),
    [
        ("(a | 'a.b) \\ a", "finite CCS", True),
        ("Cell", "finite-state CCS", True),
        ("a.Cell + Cell", "finite-state CCS", False),
        ("Pair", "regular CCS", True),
        ("Bag", "finitary CCS", True),
        ("rec x. a.(x | b)", "finitary CCS", True),
        ("Upto(0)", "finite-state CCS", True),
        ("a + (b | c)", "finite CCS", False),
    ],
)
def test_info_finds_the_smallest_fragment(process, smallest, guarded_sums):
    known = "Pair = Cell | Cell\nBag = a.(Bag | b)\nUpto(n) = a.Upto((n + 1) % 3)\n"
    evidence = last(f"{known}info {process}").evidence
    assert (evidence["fragments"][0], evidence["guarded_sums"]) == (smallest, guarded_sums)


def test_info_gives_the_sort_and_the_constants():
    evidence = last("P = (Cell[c/out] | 'd.e) \\ e\ninfo P").evidence
    assert (evidence["sort"], evidence["constants"]) == (["'c", "'d", "in"], ["P", "Cell"])


def test_info_reports_unguarded_recursion_without_an_error():
    result = last("U = a | U\ninfo U")
    assert (result.verdict, result.evidence["guarded"]) == ("done", False)
