"""Mistakes that beginners make. Each message must say what to do."""

import pytest

from tests.support import results

# The script, a part of the message, and a part of the mend.
MISTAKES = [
    ("P = a.P.Q", "only an action can stand before a dot", "lower case"),
    ("P = (a.0 + b.0).c.0", "only an action can stand before a dot", "no sequencing"),
    ("P = 0.a.0", "only an action can stand before a dot", "no sequencing"),
    ("P = Coin.P", "`Coin` names a process", "`coin`"),
    ("P = 'Out.P", "no complement", "`'out`"),
    ("P = a.", "a process must follow this dot", "`a.0`"),
    ("P = a..b", "two dots", "`a.P`"),
    ("P = a.0 +", "a process must follow `+`", "take out"),
    ("P = + a.0", "a process is missing", "`a.0`"),
    ("P =", "a process is missing", "`a.0`"),
    ("P = a.(b.0 + c.0", "`(` is never closed", "`)`"),
    ("P = a.b.0)", "closes nothing", "Take it out"),
    ("P = a.(b.0 + c.0]", "never closed", "not `]`"),
    ("P = a.{b.0 + c.0}", "braces do not group", "round brackets"),
    ("P = a.0 || b.0", "one bar", "`P | Q`"),
    ("P = a.0 [] b.0", "not an operator", "`P + Q`"),
    ("P = a.0 or b.0", "does not join", "`P + Q`"),
    ("P = a -> P", "written with a dot", "`a.P`"),
    ("P = a P", "operator is missing before `P`", "`.`"),
    ("P = a (b.0 + c.0)", "operator is missing", "`a.(P + Q)`"),
    ("P = a(b.0 + c.0)", "dot", "`a.(P + Q)`"),
    ("P = !a.P", "cannot start with `!`", "`'a`"),
    ("P = a.1", "`1` is not a process", "`0`"),
    ("P = a.STOP", "`STOP` is not defined", "`0`"),
    ("P = 'tau.P", "tau has no complement", "`tau`"),
    ("P = a.0 Q = b.0", "a new definition starts here", "`;`"),
    ("P = (a.0) / {a}", "needs a backslash", "\\ {a, b}"),
    ("P = (a.0) \\ {a b}", "comma is missing", "{a, b}"),
    ("P = (a.0) \\ a, b", "need braces", "{a, b}"),
    ("P = (a.0) \\ (a)", "channels to hide", "{a, b}"),
    ("P = (a.0) \\ L", "set `L` is not defined", "set L ="),
    ("P = (a.0) \\ {tau}", "tau cannot be restricted", "Leave it out"),
    ("P = (v a) (a.0)", "operator is missing", "(nu a)P"),
    ("P = (a.0)[a -> b]", "`new/old`", "`P[b/a]`"),
    ("P = (a.0)[b/tau]", "tau cannot be renamed", "[tau/a]"),
    ("P = (a.0)[b/a d/c]", "comma is missing", "[b/a, d/c]"),
    ("P = rec x a.x", "dot must follow", "rec x. a.x"),
    ("P = rec x. x + a.0", "`x` reaches itself", "`a.x`"),
    ("P = P + a.0", "`P` reaches itself", "`a.P`"),
    ("P(n) = P(n + 1)", "`P` reaches itself", "action in front"),
    ("Buffer = in.Bufer", "`Bufer` is not defined", "`Buffer`"),
    ("P = in(x).'out(x).P", "needs a range", "`in(x: 0..1)`"),
    ("P = in(x in 0..1).P", "after a colon", "`in(x: 0..1)`"),
    ("P = in(x: 5).P", "both ends", "`0..3`"),
    ("P = in(x: Bit).P", "range `Bit` is not defined", "range Bit = 0..1"),
    ("P = 'out(x: 0..1).P", "output cannot receive", "`out(x: 0..1)`"),
    ("P = 'out(y).P", "value `y` is not defined", "parameter"),
    ("B(n) = a.B", "takes 1 argument", "`B(n)`"),
    ("B(n) = a.B (n)", "operator is missing", "no space"),
    ("B(0) = a.B(1)", "plain names", "if n = 0"),
    ("B[n] = a.B[n]", "round brackets", "`B(n) = ...`"),
    ("B(n) = if n > 0 a.0", "`then` is missing", "then P"),
    ("B(n) = if n > 0 then a.0 + b.0 else 0", "`else` has no `if`", "(P + Q)"),
    ("B(n) = if n > 0 then a.0 fi", "no closing word", "Leave `fi` out"),
    ("B(n) = if n then a.0\nlts B(1)", "must be true or false", "`n > 0`"),
    ("P = sum i in 0..2 a[i].0", "colon", "sum i in 0..2: P"),
    ("P = sum i in 0..1000000000: a[i].0", "at most 100,000", "three values"),
    ("range R = 0..1000000000", "at most 100,000", "three values"),
    ("set L = a, b", "set", "{a, b}"),
    ("My Buffer = a.0", "only a name can be defined", "My_Buffer"),
    ("a.0 | b.0", "neither a definition nor a command", "`lts"),
    ("P = a.0\nP |= <a>tt", "starts with `check`", "check P |= F"),
    ("P = a.0\nP ~ P", "starts with a command", "bisim P Q"),
    ("P = a.0\nlts", "a process is missing", "name"),
    ("P = a.0\nlts P Q", "operator is missing before `Q`", "leave the rest out"),
    ("N = 3", "not a process", "`Buffer(3)`"),
    ("P = a.0\nbisim P ~ P", "does not belong", "`bisim P Q`"),
    ("P = a.0\nbisim(P, P)", "does not join", "`bisim P Q`"),
    ("-- a buffer", "comment", "`//`"),
    ("notation pis", "no notation", "Did you mean `pisa`"),
    ("P = 3.a.P", "timed CCS", "`tick`"),
    ("P := a!.P", "pseuCo", "`'a` for `a!`"),
    ("proc P = a.nil", "CWB-NC", "`tau` for `t`"),
    ("F max= <a>", "formula must follow this modality", "`<a>tt`"),
    ("F max= <a>.tt", "no dot", "`<a>tt`"),
    ("F max= <a.b>tt", "one step", "`<a><b>F`"),
    ("F max= <>tt", "names no action", "`<->F`"),
    ("F max= <a tt", "never closed", "`>`"),
    ("F max= <a>tt | <b>tt", "does not join", "`F or G`"),
    ("F max= <a>tt <b>tt", "`and` or `or` is missing", "Join"),
    ("F max= <a>tt and", "formula must follow `and`", "`<a>tt`"),
    ("F max= min X = <a>X", "dot must follow", "max X. <a>X"),
    ("F max= tt U ff", "path quantifier", "A(F U G)"),
    ("F max= AX <a>tt", "`AX` is not an operator", "AG"),
    ("F max= a.b.0", "this is a process", "`<a><b>tt`"),
]


@pytest.mark.parametrize(("script", "message", "mend"), MISTAKES)
def test_the_message_says_what_to_do(script, message, mend):
    names = [line.split()[0] for line in script.splitlines() if "=" in line]
    use = "\nlts " + names[0].replace("(n)", "(1)") if names else ""
    error = results(script + use, "m.ccs")[0]
    assert error.verdict == "error"
    assert message in error.message
    assert mend in error.evidence["mend"]
    assert error.line <= len(script.splitlines())


def test_a_file_goes_on_after_an_unclosed_bracket():
    found = results("P = a.(b.0\nQ = c.0\nlts Q\nlts P", "m.ccs")
    assert [str(result.verdict) for result in found] == ["error", "done", "error"]
    assert "definition of `P` on line 1 has an error" in found[2].message


def test_the_column_counts_the_characters_that_were_typed():
    (error,) = results("lts (a\u200b.β̄.𝑏.Missing)", "m.ccs")
    assert error.evidence["column"] == "lts (a\u200b.β̄.𝑏.Missing)".index("M") + 1
