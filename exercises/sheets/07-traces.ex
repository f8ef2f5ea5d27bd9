// Traces: what a process can do, and what they fail to tell.
// Write a trace with blanks between its actions: coin 'tea. `traces P` lists the first ones.
ccs

exercise a-first-trace points 1
"Find a trace of Fair that Greedy does not have."
hint "Greedy wants two coins for a coffee."
Fair = coin.('tea.Fair + 'coffee.Fair)
Greedy = coin.('tea.Greedy + coin.'coffee.Greedy)
performs Fair ?trace
not performs Greedy ?trace
answer trace = coin 'coffee
end

exercise both-ways points 2
"Neither of these has all the traces of the other. Find a trace that only Left has, and one that
only Right has."
hint "Left may begin a second a before the first b."
hint "Left never does more b moves than a moves."
Left = a.b.0 | a.b.0
Right = a.(b.(a.b.0 + b.0) + a.b.0)
performs Left ?only_left
not performs Right ?only_left
performs Right ?only_right
not performs Left ?only_right
answer only_left = a a b b
answer only_right = a b b
end

exercise silent-steps points 2
"A weak trace leaves tau out. Find a weak trace of two linked cells that one cell does not have. Then
find a trace of the linked cells, tau included, that two cells side by side do not have."
hint "The first cell passes its item on silently, and is then free again."
Cell = in.'out.Cell
Two = Cell >> Cell
weakly-performs Two ?weak
not weakly-performs Cell ?weak
performs Two ?strong
not performs (Cell | Cell) ?strong
answer weak = in in
answer strong = in tau in
end

exercise into-deadlock points 2
"Two clerks share a stamp and a pad, and pick them up in opposite orders. Give a trace after which
the office can be stuck. The actions ann and bob show who has picked up their first tool."
hint "A handshake on a private channel is written tau."
hint "Let each of them take one tool."
Stamp = take_s.drop_s.Stamp
Pad = take_p.drop_p.Pad
Ann = 'take_s.ann.'take_p.'drop_p.'drop_s.Ann
Bob = 'take_p.bob.'take_s.'drop_s.'drop_p.Bob
Office = (Ann | Bob | Stamp | Pad) \ {take_s, drop_s, take_p, drop_p}
stuck-after Office ?trace
answer trace = tau ann tau bob
end

exercise same-traces points 2
"Answer yes or no: are the two processes trace equivalent?

1. a.(b.0 + c.0) and a.b.0 + a.c.0

2. a.b.0 | c.0 and a.(b.0 | c.0)

3. a.b.0 + a.0 and a.b.0

4. tau.a.0 and a.0, where tau counts as a letter"
hint "List the traces of each. Every prefix of a trace is a trace."
decide ?first equiv trace (a.(b.0 + c.0)) (a.b.0 + a.c.0)
decide ?second equiv trace (a.b.0 | c.0) (a.(b.0 | c.0))
decide ?third equiv trace (a.b.0 + a.0) (a.b.0)
decide ?fourth equiv trace (tau.a.0) (a.0)
answer first = yes
answer second = no
answer third = yes
answer fourth = no
end

exercise determinise points 3
"Define Det, with the same traces as Guess, in which no state has two moves with the same action.
Three states are enough."
hint "Let a state of Det stand for the set of states that Guess might be in."
hint "After a, Guess is in Guess or in b.c.Guess. Where can it be after a b?"
Guess = a.Guess + b.Guess + a.b.c.Guess
define ?det Det
equiv trace Det Guess
hidden HiddenClear = a.HiddenAfterA + b.HiddenClear
hidden HiddenAfterA = a.HiddenAfterA + b.(a.HiddenAfterA + b.HiddenClear + c.HiddenClear)
hidden bisim Det HiddenClear
require ?det states <= 3
answer det =
  Det = a.SeenA + b.Det
  SeenA = a.SeenA + b.SeenAB
  SeenAB = a.SeenA + b.Det + c.Det
end

exercise traces-miss-deadlock points 2
"Traces cannot see a deadlock. Define Flaky, which has exactly the traces of Clock and yet can get
stuck."
hint "Add a second tick move that leads somewhere else."
Clock = tick.tock.Clock
define ?flaky Flaky
equiv trace Flaky Clock
not deadlock-free Flaky
answer flaky = Flaky = tick.tock.Flaky + tick.0
end

exercise maximal-traces points 3
"Maximal traces do see deadlock, but they are not kept by every context. Late and Early have the
same maximal traces. Find a User with whom Early can be stuck before 'ok, and Late cannot."
hint "The user inserts a coin and then insists on one drink."
Late = coin.('tea.0 + 'coffee.0)
Early = coin.'tea.0 + coin.'coffee.0
set Slots = {coin, tea, coffee}
define ?user User
check (Late | User) \ Slots |= AF <'ok>tt
not check (Early | User) \ Slots |= AF <'ok>tt
answer user = User = 'coin.tea.'ok.0
end

exercise failures points 3
"A failure is a trace with a set of actions that can be refused after it. Give a process that has
the same failures as Spec, and is not bisimilar to it."
hint "Failures record what is refused after a trace, but not when the choice was made."
hint "Spec chooses between c and d at its second move. Choose at the first."
Spec = a.(b.c.0 + b.d.0)
equiv failures (?other) Spec
not wbisim (?other) Spec
answer other = a.b.c.0 + a.b.d.0
end
