// Properties of whole runs: CTL, and least and greatest fixed points.
// A formula that you write is also tried on processes that you do not see.
// `iterate P |= F` shows how a fixed point is computed.
ccs

exercise reading-ctl points 2
"Answer yes or no: does Student satisfy

1. EF <graduate>tt

2. AF <graduate>tt

3. AG EF <graduate>tt

4. EG [graduate]ff ?"
hint "A speaks of all runs and E of some run. F means at some point, and G at every point."
hint "After graduating, the student is stuck."
Student = study.Exam
Exam = fail.Student + pass.graduate.0
decide ?first check Student |= EF <graduate>tt
decide ?second check Student |= AF <graduate>tt
decide ?third check Student |= AG EF <graduate>tt
decide ?fourth check Student |= EG [graduate]ff
answer first = yes
answer second = no
answer third = no
answer fourth = yes
end

// Wait(n) takes n steps, and then sounds the alarm for ever.
Wait(n) = if n > 0 then step.Wait(n - 1) else alarm.Wait(0)
Loop = step.Loop

exercise safety points 2
"Say that alarm never happens, however long the process runs."
hint "Say that in every reachable state alarm is impossible."
check Loop |= ?never
not check Wait(3) |= ?never
hidden check other.0 + tau.Loop |= ?never
hidden not check other.tau.Wait(60) + step.Loop |= ?never
hidden not check alarm.0 |= ?never
answer never = AG [alarm]ff
end

exercise without-ctl
"Write each property with `min X.` or `max X.`, and with no CTL operator."
hint "max is for what may go on for ever; min is for what has to happen after finitely many steps."
hint "In a stuck state [-]X is true. For the last part, that is not what you want."
part no-deadlock points 2
"No reachable state is stuck."
check Loop |= ?alive
not check step.0 + step.Loop |= ?alive
require ?alive avoids AG, AF, EG, EF, U
hidden check other.Wait(2) + tau.Loop |= ?alive
hidden not check 0 |= ?alive
hidden not check other.(Wait(60) \ {alarm}) + step.Loop |= ?alive
answer alive = max X. <->tt and [-]X
part possibly points 2
"Some run comes to a state in which alarm is possible."
check step.Loop + step.Wait(2) |= ?possibly
not check Loop |= ?possibly
require ?possibly avoids AG, AF, EG, EF, U
hidden check alarm.0 |= ?possibly
hidden check other.tau.Wait(60) + step.0 |= ?possibly
hidden not check other.0 |= ?possibly
answer possibly = min X. <alarm>tt or <->X
part inevitably points 3
"Every run comes to a state in which alarm is possible."
check step.Wait(1) + step.Wait(2) |= ?surely
not check step.Loop + step.Wait(2) |= ?surely
require ?surely avoids AG, AF, EG, EF, U
hidden check alarm.0 + step.0 |= ?surely
hidden check other.tau.Wait(60) |= ?surely
hidden not check other.0 + step.Wait(2) |= ?surely
hidden not check (rec x. step.x + step.Wait(0)) |= ?surely
answer surely = min X. <alarm>tt or (<->tt and [-]X)
end

exercise possible-but-not-sure points 2
"Define Gambler, for whom a win always stays possible, and yet is not bound to become possible."
hint "Let the gambler be free to wait for ever, in a state from which playing leads to a win."
define ?gambler Gambler
check Gambler |= AG EF <win>tt
not check Gambler |= AF <win>tt
answer gambler = Gambler = wait.Gambler + play.win.Gambler
end

exercise livelock points 2
"Say that the process can reach a state from which it can do tau for ever."
hint "First say it of the present state. Is an endless run a least or a greatest fixed point?"
Spin = tau.Spin
check step.Spin |= ?livelock
not check tau.tau.Loop |= ?livelock
hidden check other.step.(rec x. tau.(tau.x + step.0)) + step.0 |= ?livelock
hidden check Spin |= ?livelock
hidden not check (rec x. tau.step.x) |= ?livelock
hidden not check Wait(60)[tau/step] |= ?livelock
answer livelock = EF (max X. <tau>X)
end

exercise response points 3
"Say that after every request, every run comes to a state in which grant is possible."
hint "Three operators: always, after a request, inevitably."
Prompt = request.think.grant.Prompt
Dither = request.Thinking
Thinking = think.Thinking + think.grant.Dither
check Prompt |= ?response
not check Dither |= ?response
hidden check Loop |= ?response
hidden check (rec x. step.x + request.Wait(60)[grant/alarm]) |= ?response
hidden not check request.grant.step.Dither |= ?response
hidden not check request.grant.0 + request.0 |= ?response
answer response = AG [request] AF <grant>tt
end

exercise taking-turns points 3
"Say that lock and unlock take turns, starting with lock. Any other actions may come in between, and
the process may stop."
hint "Use two greatest fixed points, one inside the other: one for open, one for locked."
hint "While it is open: unlock is impossible, lock leads to locked, and anything else leaves it open."
Careful = look.lock.work.work.unlock.Careful
check Careful |= ?turns
not check lock.unlock.unlock.0 |= ?turns
hidden check lock.tau.0 + other.Loop |= ?turns
hidden not check step.unlock.0 |= ?turns
hidden not check lock.unlock.lock.other.tau.lock.0 |= ?turns
hidden not check lock.Wait(60)[lock/alarm] |= ?turns
hidden not check lock.unlock.lock.unlock.lock.unlock.step.unlock.0 |= ?turns
answer turns =
  max Open. [unlock]ff and [-lock]Open
    and [lock](max Locked. [lock]ff and [unlock]Open and [-unlock]Locked)
end

exercise infinitely-often points 4
"Say that some run does alarm infinitely often. No CTL formula says this."
hint "Nest a least fixed point in a greatest one."
hint "Finitely many moves lead to an alarm (min), after which it all holds again (max)."
Once = step.Once + alarm.Loop
check Wait(3) |= ?often
not check Once |= ?often
hidden check (rec x. step.x + other.tau.alarm.x + step.0) |= ?often
hidden check (rec x. step.alarm.x) |= ?often
hidden not check (rec x. step.x + alarm.alarm.0) |= ?often
hidden not check Wait(60)[alarm/step, step/alarm] |= ?often
answer often = max X. min Y. <alarm>X or <->Y
end

exercise order-matters points 3
"The two formulas differ only in the order of their fixed points. Define Witness, which satisfies
the first and not the second."
hint "The first: some endless run of a and b has b infinitely often."
hint "The second: some endless run has, from some point on, nothing but b."
define ?witness Witness
check Witness |= max X. min Y. <b>X or <a>Y
not check Witness |= min Y. max X. <b>X or <a>Y
answer witness = Witness = a.b.Witness
end
