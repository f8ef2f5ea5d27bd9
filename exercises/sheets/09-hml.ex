// Hennessy-Milner logic. <a>F: some a-move leads to F. [a]F: every a-move does.
// Try a formula at the prompt with `check P |= F`, which shows the moves that decide it.
ccs

exercise reading points 2
"P = a.b.0 + a.(b.0 + c.0). Answer yes or no: does P satisfy

1. <a><c>tt

2. [a]<c>tt

3. [b]ff

4. [a][b][c]<a>tt ?"
hint "A box is true when there is no such move at all."
P = a.b.0 + a.(b.0 + c.0)
decide ?first check P |= <a><c>tt
decide ?second check P |= [a]<c>tt
decide ?third check P |= [b]ff
decide ?fourth check P |= [a][b][c]<a>tt
answer first = yes
answer second = no
answer third = yes
answer fourth = yes
end

exercise saying-it
"Write each sentence as a formula. It is tried on more machines than you see here."
hint "`[a]ff` says that a is impossible. `-` stands for any action, and `-a` for any but a."
hint "A box alone does not say that the move exists."
part no-free-tea points 1
"At the start, 'tea is not possible."
check coin.'tea.0 |= ?no_tea
not check 'tea.0 + coin.0 |= ?no_tea
hidden check 0 |= ?no_tea
hidden check 'coffee.0 + tau.'tea.0 |= ?no_tea
hidden not check 'tea.coin.0 |= ?no_tea
answer no_tea = ['tea]ff
part only-a-coin points 2
"At the start, coin is possible and nothing else is."
check coin.'tea.0 |= ?only_coin
not check coin.0 + 'tea.0 |= ?only_coin
hidden not check 0 |= ?only_coin
hidden not check coin.0 + kick.0 |= ?only_coin
hidden not check coin.0 + tau.0 |= ?only_coin
hidden check coin.0 + coin.coin.0 |= ?only_coin
answer only_coin = <coin>tt and [-coin]ff
part a-real-choice points 2
"After any coin move, both 'tea and 'coffee are possible."
check coin.('tea.0 + 'coffee.0) |= ?both
not check coin.'tea.0 + coin.'coffee.0 |= ?both
hidden check 0 |= ?both
hidden not check coin.('tea.0 + 'coffee.0) + coin.'tea.0 |= ?both
hidden not check coin.('tea.0 + 'coffee.0) + coin.'coffee.0 |= ?both
hidden check coin.('tea.0 + 'coffee.coin.0 + 'soup.0) + kick.0 |= ?both
answer both = [coin](<'tea>tt and <'coffee>tt)
end

exercise a-model points 2
"Give a process that satisfies the formula."
hint "It needs two different a-moves."
check ?model |= <a>(<b>tt and [c]ff) and <a>[b]ff and [a]<c, d>tt and [a][b]<a>tt
answer model = a.(b.a.0 + d.0) + a.c.0
end

exercise complement points 2
"Write the opposite of <a>([b]ff or <c>tt) and [d]<a>tt without `not` and without `==>`."
hint "Swap tt with ff, and with or, and each diamond with its box."
prop Given = <a>([b]ff or <c>tt) and [d]<a>tt
check a.b.0 |= ?opposite
not check a.0 |= ?opposite
require ?opposite avoids not, ==>
hidden Any = sum i in 0..7: sum j in 0..3: go.Sample(i, j)
hidden Sample(i, j) = if i % 2 = 1 then a.b.0 + if i / 2 % 2 = 1 then a.0
                      + if i >= 4 then a.(b.0 + c.0) + if j % 2 = 1 then d.a.0 + if j >= 2 then d.0
hidden check Any |= [go]((Given or ?opposite) and not (Given and ?opposite))
answer opposite = [a](<b>tt and [c]ff) or <d>[a]ff
end

exercise three-apart points 3
"For each of the three processes, give a formula that it satisfies and the other two do not."
hint "They have the same traces. Ask what is still possible after a, and after a b."
First = a.b.(c.0 + d.0)
Second = a.(b.c.0 + b.d.0)
Third = a.b.c.0 + a.b.d.0
check First |= ?first
not check Second |= ?first
not check Third |= ?first
check Second |= ?second
not check First |= ?second
not check Third |= ?second
check Third |= ?third
not check First |= ?third
not check Second |= ?third
answer first = <a><b>(<c>tt and <d>tt)
answer second = <a>(<b>[c]ff and <b>[d]ff)
answer third = <a>[b][c]ff
end

exercise least-depth points 3
"The shortest trace that tells Long from Mixed has five actions. Tell them apart with no more than
three modalities inside one another."
hint "Look for a move that one of them can refuse and the other cannot."
Long = a.a.a.a.a.0
Mixed = a.a.a.a.0 + a.a.0
check Long |= ?shallow
not check Mixed |= ?shallow
require ?shallow depth <= 3
answer shallow = [a][a]<a>tt
end

exercise boxes-are-needed points 3
"Each of Sure and Risky simulates the other, so no formula made of tt, and, or and diamonds tells
them apart. Find one that is true of Risky only, without `not`."
hint "Risky can reach, by a, a state that lacks something."
Sure = a.(b.Sure + c.Sure)
Risky = a.(b.Risky + c.Risky) + a.b.Risky
check Risky |= ?risk
not check Sure |= ?risk
require ?risk avoids not, ==>
answer risk = <a>[c]ff
end

exercise weak-modalities points 3
"<<a>> and [[a]] skip silent moves. Give a formula that is true of Honest and of Slow, and false of
Moody, which can silently withdraw its offer of 'tea."
hint "A strong modality would tell Honest from Slow."
hint "[[coin]] also reaches the states after the silent moves that follow the coin."
Honest = coin.('tea.Honest + 'coffee.Honest)
Slow = tau.coin.tau.('tea.Slow + 'coffee.tau.Slow)
Moody = coin.('tea.Moody + tau.'coffee.Moody)
check Honest |= ?offer
check Slow |= ?offer
not check Moody |= ?offer
hidden check tau.tau.coin.tau.tau.tau.('tea.Honest + 'coffee.Honest) |= ?offer
hidden not check tau.coin.tau.('tea.Moody + tau.tau.'coffee.Moody) |= ?offer
answer offer = [[coin]]<<'tea>>tt
end

exercise characteristic points 4
"Give a formula that is true of a.(b.0 + c.0) and of whatever is strongly bisimilar to it, and false
of every other process."
hint "Say which moves exist, that all moves with that action lead to the right place, and that there are no others."
hint "The formula for 0 is [-]ff."
check a.(b.0 + c.0) |= ?exact
check a.(c.0 + b.0 + b.0) + a.(b.0 + c.0) |= ?exact
not check a.b.0 + a.(b.0 + c.0) |= ?exact
hidden Others = go.0 + go.a.b.0 + go.a.c.0 + go.(a.(b.0 + c.0) + d.0) + go.a.(b.0 + c.0 + e.0)
  + go.a.(b.f.0 + c.0) + go.a.(b.0 + c.g.0) + go.a.(b.0 + b.a.0 + c.0) + go.a.(b.0 + c.0 + c.a.0)
  + go.(a.(b.0 + c.0) + a.c.0) + go.(a.(b.0 + c.0) + a.(b.0 + c.0 + tau.0))
hidden check Others |= [go] not ?exact
answer exact = <a>tt and [-a]ff and [a](<b>tt and <c>tt and [-b, c]ff and [-][-]ff)
end
