"""Proofs by hand"""

from ccs.arguments import Reader
from prover.base.commands import Call, command
from prover.base.results import Result


@command(
    "proof",
    "CLAIM",
    example="""
        proof a.0 | 'a.0 -tau-> 0 | 0
        rule Com
        rule Act
        rule Act
        qed

        proof forall p: a.(p + tau.p) = a.p
        rule tau2 = a.tau.p
        rule tau1 = a.p
        qed
    """,
    words=("forall", "not"),
)
def proof(call: Call) -> list[Result]:
    """Start a proof of a transition, or that two processes agree or differ.

      P -a-> Q           a transition
      P ~ Q, P ~~ Q      strong and weak bisimilarity
      P = Q              observational congruence
      P <~ Q, P <~~ Q    Q simulates P, strongly or weakly
      not P ~ Q          the opposite of any of those five
      forall p, q: ...   a law, for all processes p and q

    Then `rule` alone lists the steps, `hint` suggests one, and `qed` ends the proof.
    """
    from ccs.proofs.entry import start_proof

    return start_proof(call)


@command("derive", "P -a-> Q", example="derive (a.b.0 | 'a.0) \\ {a} -tau-> (b.0 | 0) \\ {a}")
def derive(call: Call) -> Result:
    """Is there such a transition? Draws its derivation, or says why there is none."""
    from ccs.proofs.entry import derive

    return derive(call)


@command(
    "relation",
    "{PAIRS} proves CLAIM",
    example="A = a.A\nB = a.a.B\nrelation {(A, B), (A, a.B)} proves A ~ B",
    words=("proves", "Id"),
)
def relation(call: Call) -> Result:
    """Is this relation a bisimulation, or a simulation, that has the two processes in it?

    If not, names the first pair and move with no answer. The claim is written as for `proof`.
    `+ Id` after the pairs adds every pair of a process with itself, and `up to ~` lets an answer
    end in a pair that is strongly bisimilar to a listed one.
    """
    from ccs.proofs.entry import check_relation

    return check_relation(call)


@command(
    "refine",
    "[weak] P [Q]",
    example="P = a.(b.0 + c.0)\nQ = a.b.0 + a.c.0\nrefine P Q",
    words=("strong", "weak"),
)
def refine(call: Call) -> Result:
    """Show how bisimilarity is reached as a fixed point, round by round.

    At first all states are in one class. Each round splits the states that can move into different
    classes of the round before.
    """
    from ccs.proofs.bisimulations.rounds import show_rounds
    from ccs.proofs.claims import STRONG, WEAK
    from ccs.semantics.exploration import explore

    reader = Reader(call)
    notion = WEAK if reader.take("strong", "weak") == "weak" else STRONG
    terms = [reader.process()]
    terms += [] if reader.at_end() else [reader.process()]
    reader.end()
    return show_rounds(explore(reader.rules, call.budget, *terms), notion, call.budget)
