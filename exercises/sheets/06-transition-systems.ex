// Transition systems: from terms to states and moves, and back.
// Try things at the prompt: `lts P`, `step P` and `draw P` show what a process does.
ccs

exercise traffic-light points 1
"A traffic light shows red, then red and amber together, then green, then amber, and starts again.
Define Light, with the actions red, both, green and amber."
hint "A process that goes on for ever ends in its own name."
define ?light Light
check Light |= <red><both><green><amber><red>tt and [-red]ff
hidden HiddenCycle = red.both.green.amber.HiddenCycle
hidden bisim Light HiddenCycle
answer light = Light = red.both.green.amber.Light
end

exercise from-a-table points 2
"Define S0 so that its transition system is exactly this one, with four states:

S0 -a-> S1, S0 -b-> S2, S1 -a-> S1, S1 -c-> S3, S2 -c-> S3, S2 -tau-> S0."
hint "Write one definition for each state, with one summand for each arrow that leaves it."
hint "No arrow leaves S3, so it is 0."
define ?states S0
check S0 |= <a><a><c>[-]ff and <b><tau><b>tt
hidden HiddenT0 = a.HiddenT1 + b.HiddenT2
hidden HiddenT1 = a.HiddenT1 + c.0
hidden HiddenT2 = c.0 + tau.HiddenT0
hidden isomorphic S0 HiddenT0
answer states =
  S0 = a.S1 + b.S2
  S1 = a.S1 + c.0
  S2 = c.0 + tau.S0
end

exercise which-moves points 2
"P = (a.b.0 | 'a.0 | 'b.c.0) \ {b}. Answer yes or no. Can P start with a? With 'b? With tau? Can
it do c as its third move?"
hint "Restriction removes b and 'b from what the outside sees, but leaves their handshake."
P = (a.b.0 | 'a.0 | 'b.c.0) \ {b}
decide ?starts_with_a check P |= <a>tt
decide ?starts_with_b check P |= <'b>tt
decide ?starts_with_tau check P |= <tau>tt
decide ?third_is_c check P |= <-><-><c>tt
answer starts_with_a = yes
answer starts_with_b = no
answer starts_with_tau = yes
answer third_is_c = yes
end

exercise interleaving
"Parallel composition can always be traded for choice. Give a process with the same behaviour as
each of these, written with prefix, + and 0 only."
hint "Either side may move first. What is left after that move?"
hint "In the second, a and 'a can also meet, which makes one tau move."
part independent points 1
"a.b.0 | c.0"
bisim (?apart) (a.b.0 | c.0)
require ?apart avoids |, >>
answer apart = a.(b.c.0 + c.b.0) + c.a.b.0
part handshake points 2
"a.b.0 | 'a.0"
bisim (?together) (a.b.0 | 'a.0)
require ?together avoids |, >>
answer together = a.(b.'a.0 + 'a.b.0) + 'a.a.b.0 + tau.b.0
end

exercise restriction points 2
"Write what is left of this system once m is private, with prefix, + and 0 only:

(a.'m.0 | m.b.0 + c.0) \ {m}

Mind the precedence: | binds more tightly than +."
hint "It is a choice between c.0 and a parallel composition."
hint "m cannot happen alone, so b has to wait for a and for the handshake."
bisim (?left) ((a.'m.0 | m.b.0 + c.0) \ {m})
require ?left avoids |, \, >>
answer left = a.tau.b.0 + c.0
end

exercise relabelling points 2
"Switch = on.off.Switch. Make a door that does open, close, open, close, ... out of Switch, with
no prefix of your own."
hint "P[new/old] renames old to new, and takes several pairs."
Switch = on.off.Switch
hidden Door = open.close.Door
hidden bisim (?door) Door
require ?door uses Switch
require ?door length <= 14
answer door = Switch[open/on, close/off]
end

exercise unfold-a-system points 3
"Write the transition system of Pair as definitions, one for each state, starting from Start. Use
neither parallel composition nor restriction."
hint "A state of Pair says where the producer is and where the consumer is. There are four."
hint "The handshake on pass needs both of them to be ready."
Producer = make.'pass.Producer
Consumer = pass.use.Consumer
Pair = (Producer | Consumer) \ {pass}
define ?states Start
isomorphic Start Pair
require ?states avoids |, \, >>
answer states =
  Start = make.Ready
  Ready = tau.Using
  Using = make.Both + use.Start
  Both = use.Ready
end

exercise eight-from-three points 2
"Give a term that has exactly 8 states, can do a, b and c in any order and nothing else, and is
written in at most 11 symbols (a.0 has three)."
hint "The states of P | Q are the pairs of a state of P and a state of Q."
check ?small |= <a><b><c>tt and <c><b><a>tt and <b><a><c>tt and [-][-][-][-]ff
hidden bisim (?small) (a.0 | b.0 | c.0)
require ?small states = 8
require ?small length <= 11
answer small = a.0 | b.0 | c.0
end

exercise counter points 3
"Define Zero: a counter that starts at 0 and holds at most 5. It can do up unless it is full, down
unless it is at 0, and 'zero, which changes nothing, only when it is at 0."
hint "Give a process a parameter, as in C(n), and let Zero = C(0)."
hint "`if n < 5 then up.C(n + 1)` is a summand that is there only when the test is true."
define ?counter Zero
check Zero |= <'zero><up>['zero]ff and [down]ff
hidden HiddenHeld(n) = if n = 0 then 'zero.HiddenHeld(0)
  + if n < 5 then up.HiddenHeld(n + 1) + if n > 0 then down.HiddenHeld(n - 1)
hidden bisim Zero HiddenHeld(0)
answer counter =
  Zero = C(0)
  C(n) = if n < 5 then up.C(n + 1) + if n > 0 then down.C(n - 1) else 'zero.C(0)
end
