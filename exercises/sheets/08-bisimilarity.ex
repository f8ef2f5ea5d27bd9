// Bisimilarity: strong, weak, and the congruence between them.
ccs

exercise same-or-not points 2
"Which of these pairs are strongly bisimilar? Answer yes or no to each."
hint "Play the game: can one side make a move after which the other offers something different?"
hint "Saying a summand twice adds nothing. Moving a choice past an action does."
decide ?repeated bisim (a.b.0 + a.b.0) (a.b.0)
decide ?early bisim (a.(b.0 + c.0)) (a.b.0 + a.c.0)
decide ?interleaved bisim (a.0 | b.0) (a.b.0 + b.a.0)
decide ?handshake bisim (a.0 | 'a.0) (a.'a.0 + 'a.a.0)
decide ?stuck bisim (a.b.0 + a.0) (a.b.0)
answer repeated = yes
answer early = no
answer interleaved = yes
answer handshake = no
answer stuck = no
end

exercise two-clocks points 2
"Give a strong bisimulation that has the pair (Two, Three). Write it as {(Two, Three), ...}."
hint "Start with (Two, Three), let both sides tick, and add the pair that you reach."
hint "The two loops are back at their starts together only after six ticks."
Two = tick.tick.Two
Three = tick.tick.tick.Three
relation ?r proves Two ~ Three
answer r = {
    (Two, Three), (tick.Two, tick.tick.Three), (Two, tick.Three),
    (tick.Two, Three), (Two, tick.tick.Three), (tick.Two, tick.Three)
  }
end

exercise two-keys points 2
"Desk hands out two keys, and counts how many are gone. Give a strong bisimulation that shows that
two hooks with one key each would do the same job."
hint "The hooks have four states and the desk has three, so one desk state is in two pairs."
Hook = take.Bare
Bare = return.Hook
Desk = take.OneGone
OneGone = take.BothGone + return.Desk
BothGone = return.OneGone
relation ?r proves Desk ~ Hook | Hook
answer r = {(Desk, Hook | Hook), (OneGone, Bare | Hook), (OneGone, Hook | Bare), (BothGone, Bare | Bare)}
end

exercise win-the-game points 3
"Prove by the attacker's moves that the two kiosks are not strongly bisimilar. A step looks like
`rule attack left coin`, or `rule attack right -coin-> P` where the move needs its target."
hint "Look for a state of one that no state of the other matches."
hint "`game Fair ~ Sly as attacker` lets you try it out. You may change sides between moves."
Fair = coin.(tea.Fair + coffee.Fair)
Sly = coin.(tea.Sly + coffee.Sly) + coin.(tea.Sly + coffee.coin.tea.Sly)
proof Fair !~ Sly
steps ?attack
qed
require ?attack avoids formula
answer attack =
  rule attack right -coin-> tea.Sly + coffee.coin.tea.Sly
  rule attack left coffee
  rule attack left coin
  rule attack left coffee
end

exercise one-way points 3
"Find two processes that simulate each other, and yet are not strongly bisimilar."
hint "A simulation does not notice an extra branch that can do less than another branch."
hint "Take a.b.0, and add a second way to do a."
equiv simulation (?p) (?q)
not bisim (?p) (?q)
answer p = a.b.0
answer q = a.b.0 + a.0
end

exercise without-parallel points 3
"Write a process that is strongly bisimilar to Pair, using only prefixes, sums and 0."
hint "List the first moves of Pair, handshakes included. Then do the same for each target."
hint "The channel c is private, so it can only show as a tau."
Pair = (a.c.0 | 'c.b.0 | d.0) \ {c}
bisim (?p) Pair
require ?p avoids |, \, >>
answer p = a.(tau.(b.d.0 + d.b.0) + d.tau.b.0) + d.a.tau.b.0
end

exercise silent-steps points 3
"Which of these pairs are weakly bisimilar, and which are observationally congruent?"
hint "A tau does no harm unless it takes an option away."
hint "For congruence, a first tau must be answered by at least one tau."
decide ?leading wbisim (tau.a.0) (a.0)
decide ?in_a_sum wbisim (tau.a.0 + b.0) (a.0 + b.0)
decide ?spinning wbisim (rec x. (tau.x + a.0)) (a.0)
decide ?leading_congruent equiv congruence (tau.a.0) (a.0)
decide ?inner_congruent equiv congruence (b.tau.a.0) (b.a.0)
decide ?two_ways wbisim (tau.a.0 + tau.b.0) (a.0 + b.0)
answer leading = yes
answer in_a_sum = no
answer spinning = yes
answer leading_congruent = no
answer inner_congruent = yes
answer two_ways = no
end

exercise lossy-line points 3
"Line may lose a message, and then tries again. Give a weak bisimulation between Wire and Line."
hint "Line has four states. A tau of Line can be answered by standing still."
hint "Until the message is delivered, Wire stays in one and the same state."
Wire = send.'deliver.Wire
Line = send.Trying
Trying = tau.Lost + tau.'deliver.Line
Lost = tau.Trying
relation ?r proves Wire ~~ Line
answer r = {
    (Wire, Line), ('deliver.Wire, Trying), ('deliver.Wire, Lost), ('deliver.Wire, 'deliver.Line)
  }
end

exercise no-congruence points 3
"Weak bisimilarity does not survive a choice. Find p, q and r such that p and q are weakly
bisimilar, but p + r and q + r are not. None of the three may have a tau written in it."
hint "First solve it with a tau: let only one of p and q begin with it."
hint "A handshake on a private channel is a tau too."
wbisim (?p) (?q)
not wbisim ((?p) + (?r)) ((?q) + (?r))
require ?p avoids tau
require ?q avoids tau
require ?r avoids tau
answer p = (c.a.0 | 'c.0) \ {c}
answer q = a.0
answer r = b.0
end

exercise smallest points 3
"Give a process with at most three states that is observationally congruent to Worker."
hint "`minimize weak Worker` is a start, but it forgets how Worker begins."
hint "A first tau has to stay. Later ones go, unless they take an option away."
Worker = tau.Ready
Ready = job.tau.Busy
Busy = tau.Busy + tau.'done.tau.Ready
equiv congruence (?p) Worker
require ?p states <= 3
answer p = tau.(rec x. job.'done.x)
end

exercise tau-laws points 4
"Prove this for all p and q by the laws. A step looks like `rule tau1 = TERM`."
hint "`rule` alone lists the laws. Start inside the first summand."
hint "After tau2 and tau1, the last summand is one that tau3 removes."
proof forall p, q: a.(p + tau.b.(q + tau.q)) + a.b.q = a.(p + tau.b.q)
steps ?chain
qed
require ?chain avoids relation, moves
answer chain =
  rule tau2 = a.(p + tau.b.tau.q) + a.b.q
  rule tau1 = a.(p + tau.b.q) + a.b.q
  rule tau3 = a.(p + tau.b.q)
end

exercise relay points 4
"The first runner starts, and hands over in private to the second, who finishes. Prove by the laws
that no observer can tell them from one runner."
hint "`rule expand` writes a restricted parallel composition as the sum of its moves."
hint "Expand twice, let tau1 take the handshake, and tidy up with par-nil and res."
proof (start.'baton.0 | baton.finish.0) \ {baton} = start.finish.0
steps ?chain
qed
require ?chain avoids relation, moves
answer chain =
  rule expand = start.(('baton.0 | baton.finish.0) \ {baton})
  rule expand = start.tau.((0 | finish.0) \ {baton})
  rule tau1 = start.((0 | finish.0) \ {baton})
  rule par-nil = start.((finish.0) \ {baton})
  rule res = start.finish.0
end

exercise semaphore points 5
"Two users share a semaphore. Give a weak bisimulation that shows that they enter and leave in
turns, as Turns does. `lts System` lists the states."
hint "Taking the semaphore is a tau that decides who goes next, and Turns has such a tau too."
hint "After leave1 the user still has to give the semaphore back. Turns is at its start by then."
Free = p.Taken
Taken = v.Free
One = 'p.enter1.leave1.'v.One
Other = 'p.enter2.leave2.'v.Other
System = (One | Free | Other) \ {p, v}
Turns = tau.enter1.leave1.Turns + tau.enter2.leave2.Turns
relation ?r proves Turns ~~ System
answer r = {
    (Turns, System),
    (enter1.leave1.Turns, (enter1.leave1.'v.One | Taken | Other) \ {p, v}),
    (leave1.Turns, (leave1.'v.One | Taken | Other) \ {p, v}),
    (Turns, ('v.One | Taken | Other) \ {p, v}),
    (enter2.leave2.Turns, (One | Taken | enter2.leave2.'v.Other) \ {p, v}),
    (leave2.Turns, (One | Taken | leave2.'v.Other) \ {p, v}),
    (Turns, (One | Taken | 'v.Other) \ {p, v})
  }
end
