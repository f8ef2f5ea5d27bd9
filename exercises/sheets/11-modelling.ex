// Modelling: build a system, and let the checks tell you whether it does its job.
ccs

exercise vending-machine points 2
"Define Machine. After a coin it offers 'tea, or takes a second coin and then offers 'coffee. Once
it holds any money it also offers 'refund, which gives all of it back. After 'tea, 'coffee or
'refund it starts again."
hint "Give a name to each amount of money that the machine can hold."
define ?machine Machine
check Machine |= [coin](<'tea>tt and ['coffee]ff and <coin><'coffee>tt)
deadlock-free Machine
hidden HiddenWanted = coin.('tea.HiddenWanted + 'refund.HiddenWanted + coin.('coffee.HiddenWanted + 'refund.HiddenWanted))
hidden wbisim Machine HiddenWanted
answer machine =
  Machine = coin.One
  One = 'tea.Machine + 'refund.Machine + coin.Two
  Two = 'coffee.Machine + 'refund.Machine
end

exercise three-cells points 2
"Build a buffer for three items out of copies of Cell. Write no choice and no recursion of your own."
hint "Join the out of one cell to the in of the next on a private channel. `>>` does just that."
Cell = in.'out.Cell
Buffer(k) = if k < 3 then in.Buffer(k + 1) + if k > 0 then 'out.Buffer(k - 1)
wbisim (?chain) Buffer(0)
require ?chain uses Cell
require ?chain avoids +, rec
answer chain = Cell >> Cell >> Cell
end

exercise queue points 3
"Two linked cells that carry bits make a queue. Specify it: define Queue, weakly bisimilar to them,
without parallel composition."
hint "Use one process for each number of bits held, with the bits as its parameters."
hint "The bit that came in first goes out first."
range Bit = 0..1
Cell = in(x: Bit).'out(x).Cell
define ?queue Queue
wbisim Queue (Cell >> Cell)
require ?queue avoids |, >>
answer queue =
  Queue = in(x: Bit).One(x)
  One(x) = 'out(x).Queue + in(y: Bit).Two(x, y)
  Two(x, y) = 'out(x).One(y)
end

exercise semaphore points 2
"Three users share a room that holds two. A user does 'p before entering and 'v after leaving.
Define Guard so that two of them can be inside together, but never three."
hint "Count the free places, or put two one-place guards side by side."
User = 'p.enter.leave.'v.User
Room(k) = if k < 2 then enter.Room(k + 1) + if k > 0 then leave.Room(k - 1)
define ?guard Guard
require ?guard avoids enter, leave
wbisim ((User | User | User | Guard) \ {p, v}) Room(0)
answer guard =
  Guard = Place | Place
  Place = p.v.Place
end

exercise jobshop points 4
"Two jobbers share a hammer and a mallet. A jobber takes a job with in(job) and hands it back with
'out(job). An easy job needs no tool, a hard one needs the hammer, and a neutral one needs either.
A tool is taken with 'get_h or 'get_m, and put back, before the job is handed back, with 'put_h or
'put_m. Define Jobber. Seen from outside, the shop is then two workers who need no tools."
hint "Start with Jobber = in(job: Job).Start(job), and tell the jobs apart with `if`."
hint "For a neutral job, offer to take both tools at once with +. Do not choose by a tau."
range Job = {easy, neutral, hard}
Hammer = get_h.put_h.Hammer
Mallet = get_m.put_m.Mallet
Strong = in(job: Job).'out(job).Strong
define ?jobber Jobber
check Jobber |= [[in(hard)]]([['out(hard), 'get_m]]ff and <<'get_h>><<'put_h>><<'out(hard)>>tt)
check Jobber |= [[in(neutral)]]([['out(neutral)]]ff and <<'get_h>>tt and <<'get_m>>tt)
check Jobber |= [[in(easy)]][['get_h, 'get_m]]ff
wbisim ((Jobber | Jobber | Hammer | Mallet) \ {get_h, put_h, get_m, put_m}) (Strong | Strong)
answer jobber =
  Jobber = in(job: Job).Start(job)
  Start(job) = if job = easy then Finish(job)
               else if job = hard then WithHammer(job)
               else (WithHammer(job) + WithMallet(job))
  WithHammer(job) = 'get_h.'put_h.Finish(job)
  WithMallet(job) = 'get_m.'put_m.Finish(job)
  Finish(job) = 'out(job).Jobber
end

exercise philosophers points 3
"Three philosophers who all take the left fork first can starve together. Two of them will not
change. Define Last, who sits between forks 2 and 0 and needs both to do eat[2], so that everyone
can always come to eat."
hint "A deadlock needs a cycle of philosophers who each wait for the next."
Fork(i) = up[i].down[i].Fork(i)
Phil(i) = 'up[i].'up[i + 1].eat[i].'down[i].'down[i + 1].Phil(i)
define ?last Last
Table = (Phil(0) | Phil(1) | Last | Fork(0) | Fork(1) | Fork(2)) \ {up, down}
check Last |= AG [-'up[0], 'up[2], 'down[0], 'down[2], eat[2], tau]ff
check Table |= AG (<eat[2]>tt ==> [eat[0], eat[1]]ff)
check Table |= AG (EF <eat[0]>tt and EF <eat[1]>tt and EF <eat[2]>tt)
answer last = Last = 'up[0].'up[2].eat[2].'down[0].'down[2].Last
end

// Shared variables. A process writes with 'write[v](x), and reads x with read[v](x).
// Variables 1 and 2 say who wants to enter; variable 0 says whose turn it is.
Var(v, x) = 'read[v](x).Var(v, x) + write[v](y: 0..2).Var(v, y)
Memory = Var(0, 1) | Var(1, 0) | Var(2, 0)
Exclusive = enter1.exit1.Exclusive + enter2.exit2.Exclusive

exercise look-then-leap points 2
"Each process waits until the other does not want to enter, and only then says that it does. Give a
weak trace which shows that this is no mutual exclusion."
hint "Both can look before either has written."
Rash1 = read[2](0).'write[1](1).enter1.exit1.'write[1](0).Rash1
Rash2 = read[1](0).'write[2](1).enter2.exit2.'write[2](0).Rash2
weakly-performs ((Rash1 | Rash2 | Memory) \ {read, write}) ?trace
not weakly-performs Exclusive ?trace
answer trace = enter1 enter2
end

exercise peterson points 4
"In Peterson's algorithm a process says that it wants to enter, gives the turn away, and waits until
the other does not want to enter or the turn comes back. Here is the first. Define Second."
hint "Swap the roles of 1 and 2, in the variables and in the value of the turn."
hint "The order of the two writes matters. Try the other order, and read the trace."
First = 'write[1](1).'write[0](2).(read[2](0).Inside + read[0](1).Inside)
Inside = enter1.exit1.'write[1](0).First
define ?second Second
require ?second avoids enter1, exit1
Both = (First | Second | Memory) \ {read, write}
equiv weak-trace Both Exclusive
check Both |= AG (EF <enter1>tt and EF <enter2>tt)
answer second =
  Second = 'write[2](1).'write[0](1).(read[1](0).Critical + read[0](2).Critical)
  Critical = enter2.exit2.'write[2](0).Second
end

exercise alternating-bit
"The alternating bit protocol carries data over two lines that can lose messages. The sender tags
each datum with a bit, and repeats it until that bit is acknowledged; then it changes the bit. The
receiver delivers a datum whose bit is new, and keeps acknowledging the last bit that it accepted.
The first bit is 0. From outside, the whole must look like a buffer for one datum."
hint "Give each side the present bit as a parameter."
hint "Either side must be able to repeat its message at any time while it waits, since it may have been lost."
range Bit = 0..1
Forth = send(b: Bit, d: Bit).('arrive(b, d).Forth + tau.Forth)
Back = reply(b: Bit).('ack(b).Back + tau.Back)
set Lines = {send, arrive, reply, ack}
Service = accept(d: Bit).'deliver(d).Service
part receiver points 4
"Define Receiver, which uses arrive, 'reply and 'deliver."
Tx(b) = accept(d: Bit).Repeat(b, d)
Repeat(b, d) = 'send(b, d).Repeat(b, d) + ack(c: Bit).(if c = b then Tx(1 - b) else Repeat(b, d))
define ?receiver Receiver
require ?receiver avoids accept, send, ack
wbisim ((Tx(0) | Forth | Back | Receiver) \ Lines) Service
answer receiver =
  Receiver = Expect(0)
  Expect(b) = 'reply(1 - b).Expect(b)
    + arrive(c: Bit, d: Bit).(if c = b then 'deliver(d).Expect(1 - b) else Expect(b))
part lost-datum points 2
"This sender does not repeat itself. Give a trace, tau included, after which the system with a
receiver that only answers what arrives is stuck."
Hasty = accept(d: Bit).'send(0, d).ack(c: Bit).Hasty
Plain = arrive(c: Bit, d: Bit).'deliver(d).'reply(c).Plain
stuck-after ((Hasty | Forth | Back | Plain) \ Lines) ?lost
answer lost = accept(0) tau tau
end

// The prisoners and the light switch. Again and again the warden takes a prisoner of his choice to
// a room with a lamp. The prisoner sees it (dark or lit), and then leaves it 'off, leaves it 'on,
// or makes the 'claim that everyone has been in the room. They have no other way to talk.
// Prisoner 1 follows the plan Leader, and all the others the plan Follower.
Lamp(n, light) = sum i in 1..n: visit[i].Show(n, i, light)
Show(n, i, light) = if light = 1 then 'lit[i].Act(n, i) else 'dark[i].Act(n, i)
Act(n, i) = off[i].Lamp(n, 0) + on[i].Lamp(n, 1) + claim[i].Released
Released = 'free.Released
set Signs = {dark, lit, off, on, claim}

// A plan is ready for either sight, and answers with one of the three acts.
Obeys max= <dark>tt and <lit>tt and [-dark, lit]ff
  and [-](<->tt and [-'off, 'on, 'claim]ff and ['off, 'on]Obeys)
// Nobody goes free before this visit has happened.
Needs(v) max= ['free]ff and [-v]Needs(v)
// Whatever has happened, they can still go free: a warden who picks at random lets them out.
prop Hope = AG EF <'free>tt

exercise two-prisoners points 2
"There are two prisoners, and the lamp is off at first. Define the plans Leader and Follower."
hint "If only the follower ever switches the lamp on, what does a lit lamp tell the leader?"
define ?plans Leader, Follower
check Leader |= Obeys
check Follower |= Obeys
Plan(i) = if i = 1 then Leader else Follower
Prisoner(i) = Plan(i)[dark[i]/dark, lit[i]/lit, off[i]/off, on[i]/on, claim[i]/claim]
Prison = (Lamp(2, 0) | (par i in 1..2: Prisoner(i))) \ Signs
check Prison |= Needs({visit[1]}) and Needs({visit[2]})
check Prison |= Hope
answer plans =
  Leader = dark.'off.Leader + lit.'claim.0
  Follower = dark.'on.Follower + lit.'on.Follower
end

exercise two-prisoners-in-the-dark points 3
"There are two prisoners, and nobody knows whether the lamp is on at first."
hint "A lit lamp proves nothing at the leader's first visit."
hint "It does prove something if the leader left it off the time before."
define ?plans Leader, Follower
check Leader |= Obeys
check Follower |= Obeys
Plan(i) = if i = 1 then Leader else Follower
Prisoner(i) = Plan(i)[dark[i]/dark, lit[i]/lit, off[i]/off, on[i]/on, claim[i]/claim]
Prison = ((tau.Lamp(2, 0) + tau.Lamp(2, 1)) | (par i in 1..2: Prisoner(i))) \ Signs
check Prison |= Needs({visit[1]}) and Needs({visit[2]})
check Prison |= Hope
answer plans =
  Leader = dark.'off.Watch + lit.'off.Watch
  Watch = dark.'off.Watch + lit.'claim.0
  Follower = dark.'on.Follower + lit.'on.Follower
end

exercise four-prisoners points 4
"There are four prisoners, and the lamp is off at first."
hint "Let the leader count, and be the only one to switch the lamp off."
hint "Each follower must be counted exactly once."
define ?plans Leader, Follower
check Leader |= Obeys
check Follower |= Obeys
Plan(i) = if i = 1 then Leader else Follower
Prisoner(i) = Plan(i)[dark[i]/dark, lit[i]/lit, off[i]/off, on[i]/on, claim[i]/claim]
Prison = (Lamp(4, 0) | (par i in 1..4: Prisoner(i))) \ Signs
check Prison |= Needs({visit[1]}) and Needs({visit[2]})
  and Needs({visit[3]}) and Needs({visit[4]})
check Prison |= Hope
answer plans =
  Leader = Count(0)
  Count(k) = dark.'off.Count(k) + lit.(if k = 2 then 'claim.0 else 'off.Count(k + 1))
  Follower = dark.'on.Idle + lit.'on.Follower
  Idle = dark.'off.Idle + lit.'on.Idle
end

exercise four-prisoners-in-the-dark points 5
"There are four prisoners, and nobody knows whether the lamp is on at first."
hint "The leader's count can be one too high. Waiting for one more signal can take for ever."
hint "Let each follower signal twice. Which count is sure to be reached, and needs all three of them?"
define ?plans Leader, Follower
check Leader |= Obeys
check Follower |= Obeys
Plan(i) = if i = 1 then Leader else Follower
Prisoner(i) = Plan(i)[dark[i]/dark, lit[i]/lit, off[i]/off, on[i]/on, claim[i]/claim]
Prison = ((tau.Lamp(4, 0) + tau.Lamp(4, 1)) | (par i in 1..4: Prisoner(i))) \ Signs
check Prison |= Needs({visit[1]}) and Needs({visit[2]})
  and Needs({visit[3]}) and Needs({visit[4]})
check Prison |= Hope
answer plans =
  Leader = Count(0)
  Count(k) = dark.'off.Count(k) + lit.(if k = 5 then 'claim.0 else 'off.Count(k + 1))
  Follower = Signal(2)
  Signal(k) = lit.'on.Signal(k) + dark.(if k > 0 then 'on.Signal(k - 1) else 'off.Signal(0))
end
