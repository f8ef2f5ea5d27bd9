"""Every way of deciding a formula agrees with the naive definition, on random systems."""

from random import Random

import pytest

from ccs.equivalences.explaining.distinguishing import evaluator
from ccs.logic.certificate import confirm
from ccs.logic.check import check
from ccs.logic.deadlock import deadlock_free, livelock_free
from ccs.logic.deciding import decision
from ccs.logic.deciding.equations import REFUTER, VERIFIER, Equations
from ccs.logic.deciding.game import Game, Strategy
from ccs.logic.denotation import Denotation
from ccs.logic.evaluator import Evaluator
from ccs.logic.formulas.complement import complement
from ccs.logic.formulas.names import expand
from ccs.logic.formulas.nesting import written_out
from ccs.logic.states import satisfying
from ccs.syntax import formulas as f
from ccs.syntax.nodes import descendants
from prover.base.errors import BadEvidence
from prover.base.limits import Budget
from prover.base.results import Verdict
from prover.base.source import Source
from tests.ccs.generate import formula_of, lts_of, random_formula, random_process, rules_of, term_of
from tests.ccs.logic.naive import Naive

NOWHERE = Source("").whole


def random_automaton(rng):
    """Definitions with many cycles, which random terms seldom have."""
    size = rng.randint(1, 6)

    def summand():
        return f"{rng.choice(['a', 'a', 'b', 'tau'])}.S{rng.randrange(size)}"

    sums = (" + ".join(summand() for _ in range(rng.choice([0, 1, 2, 2, 3]))) for _ in range(size))
    return "\n".join(f"S{n} = {body or 0}" for n, body in enumerate(sums))


def random_system(rng):
    if rng.random() < 0.6:
        rules = rules_of(random_automaton(rng))
        return rules, term_of("S0", rules)
    while lts_of(process := random_process(rng)).states > 30:
        pass
    return rules_of(), process


def alternating_formula(rng):
    names = tuple(f"Z{n}" for n in range(rng.randint(2, 4)))
    parts = [random_formula(rng, rng.choice([1, 2]), True, names) for _ in range(4)]
    formula = f.Or((f.And(tuple(parts[:2])), f.And(tuple(parts[2:]))))
    for name in names:
        formula = f.FixedPoint(rng.choice(["min", "max"]), name, formula)
    return formula


def after(lts, trace, states=frozenset([0])):
    for action in trace:
        states = {t for s in states for a, t in lts.moves[s] if str(lts.actions[a]) == action}
    return states


@pytest.mark.parametrize("seed", range(6))
def test_all_evaluators_agree_with_the_definition(seed, monkeypatch):
    if seed % 2:  # so that even these small systems are decided from a part
        monkeypatch.setattr(decision, "_FIRST_SIZE", 2)
    rng = Random(seed)
    for round in range(60):
        rules, process = random_system(rng)
        lts = lts_of(process, rules=rules)
        written = random_formula(rng, 4, True) if round % 2 else alternating_formula(rng)
        expected = Naive(lts).of(written)
        expansion = expand(written, rules.definitions, NOWHERE)
        assert Denotation(lts, Budget()).of(expansion.formula) == expected, written
        assert set(satisfying(lts, expansion.formula, Budget())) == expected, written
        result = check(rules, process, expansion, Budget())
        assert (result.verdict is Verdict.HOLDS) == (0 in expected), written
        assert after(lts, result.evidence.get("trace", []))


def test_the_local_evaluator_agrees_on_terms_and_on_states():
    rng = Random(1)
    for _ in range(200):
        rules, process = random_system(rng)
        lts, formula = lts_of(process, rules=rules), random_formula(rng, 4)
        expected = Naive(lts).of(formula)
        on_states = evaluator(lts.moves, lts.actions.__getitem__, Budget())
        assert {s for s in range(lts.states) if on_states.holds(s, formula)} == expected
        assert Evaluator(rules.moves, Budget()).holds(process, formula) == (0 in expected)


def test_the_complement_parses_has_no_negation_and_is_the_opposite():
    rng = Random(2)
    for _ in range(200):
        rules, process = random_system(rng)
        naive, formula = Naive(lts_of(process, rules=rules)), random_formula(rng, 4, True)
        opposite = formula_of(str(complement(formula)))
        assert not any(isinstance(part, f.Not | f.Implies) for part in descendants(opposite))
        assert naive.of(opposite) == naive.states - naive.of(formula), formula


def test_systems_of_equations_have_their_simultaneous_solution():
    rng, names = Random(3), ("P", "Q", "R")
    for _ in range(100):
        kind = rng.choice(["min", "max"])
        bodies = {name: random_formula(rng, 3, True, names) for name in names}
        equations = "".join(f"\n{name} {kind}= {body}" for name, body in bodies.items())
        rules = rules_of(random_automaton(rng) + equations)
        lts = lts_of("S0", rules=rules)
        naive, question = Naive(lts), random_formula(rng, 2, True, names)
        expected = naive.of(question, naive.solve(kind, bodies, {}))
        formula = expand(question, rules.definitions, NOWHERE).formula
        assert set(satisfying(lts, formula, Budget())) == expected, equations
        assert Denotation(lts, Budget()).of(formula) == expected
        opposite = formula_of(str(written_out(complement(formula), Budget())))
        assert naive.of(opposite) == naive.states - expected


def test_deadlocks_and_broken_invariants_have_shortest_traces():
    rng, always_moves = Random(4), formula_of("AG <->tt")
    for _ in range(150):
        rules, process = random_system(rng)
        lts = lts_of(process, rules=rules)
        layers = [{0}]
        for _ in range(lts.states):
            layers.append({t for s in layers[-1] for _, t in lts.moves[s]})
        stuck = {state for state in range(lts.states) if not lts.moves[state]}
        distance = next((n for n, layer in enumerate(layers) if layer & stuck), None)
        invariant = expand(always_moves, rules.definitions, NOWHERE)
        for result in (
            deadlock_free(rules, process, Budget()),
            check(rules, process, invariant, Budget()),
        ):
            assert (result.verdict is Verdict.HOLDS) == (distance is None)
            if distance is not None:
                assert len(result.evidence["trace"]) == distance
                assert after(lts, result.evidence["trace"]) & stuck


def test_a_livelock_is_a_reachable_silent_cycle():
    rng = Random(5)
    for _ in range(100):
        rules, process = random_system(rng)
        lts = lts_of(process, rules=rules)
        spinning = {s for s in range(lts.states) if after(lts, ["tau"] * lts.states, {s})}
        result = livelock_free(rules, process, Budget())
        assert (result.verdict is Verdict.FAILS) == bool(spinning)
        if spinning:
            assert set(result.evidence["loop"]) == {"tau"}
            assert after(lts, result.evidence["trace"]) & spinning


def test_no_strategy_of_the_loser_passes_the_check():
    rng = Random(6)
    for _ in range(150):
        rules, process = random_system(rng)
        lts, formula = lts_of(process, rules=rules), alternating_formula(rng)
        game = Game(Equations(formula), lts.actions, lts.moves.__getitem__)
        loser, salt = REFUTER if 0 in Naive(lts).of(formula) else VERIFIER, rng.random()

        def choice(*position, game=game, salt=salt):
            return Random(hash((position, salt))).choice(game.options(*position))

        with pytest.raises(BadEvidence):
            confirm(game, Strategy(loser, choice), [(game.equations.root, 0)], Budget())
