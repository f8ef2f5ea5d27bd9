"""The logic straight from its definitions, sharing no code with ccs.logic. CTL looks at paths."""

from ccs.syntax import formulas as f
from ccs.syntax.actions import TAU


class Naive:
    def __init__(self, lts):
        self.states = set(range(lts.states))
        self.moves = [[(lts.actions[a], t) for a, t in moves] for moves in lts.moves]

    def of(self, formula, env=None):
        env = env or {}
        match formula:
            case f.Truth(value):
                return self.states if value else set()
            case f.Named(name):
                return env[name]
            case f.Not(body):
                return self.states - self.of(body, env)
            case f.And(parts):
                return self.states.intersection(*(self.of(part, env) for part in parts))
            case f.Or(parts):
                return set().union(*(self.of(part, env) for part in parts))
            case f.Implies(premise, conclusion):
                return (self.states - self.of(premise, env)) | self.of(conclusion, env)
            case f.Diamond(actions, body, weak):
                good = self.of(body, env)
                return {s for s in self.states if self.after(s, actions, weak) & good}
            case f.Box(actions, body, weak):
                good = self.of(body, env)
                return {s for s in self.states if self.after(s, actions, weak) <= good}
            case f.FixedPoint(kind, name, body):
                return self.solve(kind, {name: body}, env)[name]
            case f.Temporal("EF" | "AF" as operator, body):
                return self.of(f.Until(operator[0], f.TT, body), env)
            case f.Temporal(operator, body):
                other = "EF" if operator == "AG" else "AF"
                return self.states - self.of(f.Temporal(other, f.Not(body)), env)
            case f.Until(quantifier, before, goal):
                until = self.some_path if quantifier == "E" else self.every_path
                before, goal = self.of(before, env), self.of(goal, env)
                return {s for s in self.states if until(s, before, goal)}

    def solve(self, kind, bodies, env):
        values = dict.fromkeys(bodies, self.states if kind == "max" else set())
        while (new := {x: self.of(body, env | values) for x, body in bodies.items()}) != values:
            values = new
        return values

    def after(self, state, actions, weak):
        if not weak:
            return {t for a, t in self.moves[state] if a in actions}
        first = self.reach({state}, lambda s, a: a == TAU)
        middle = {t for s in first for a, t in self.moves[s] if a != TAU and a in actions}
        return self.reach(middle, lambda s, a: a == TAU) | (first if TAU in actions else set())

    def reach(self, states, may_take):
        while more := {t for s in states for a, t in self.moves[s] if may_take(s, a)} - states:
            states = states | more
        return states

    def some_path(self, state, before, goal):
        return bool(self.reach({state}, lambda s, a: s in before) & goal)

    def every_path(self, state, before, goal):
        """Short of the goal, no path leaves `before`, gets stuck, or comes round again."""
        waiting = self.reach({state}, lambda s, a: s not in goal) - goal
        return all(
            s in before
            and self.moves[s]
            and s not in self.reach({t for _, t in self.moves[s]}, lambda s, a: s not in goal)
            for s in waiting
        )
