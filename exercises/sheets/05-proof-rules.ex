// Derivations. An answer is a list of `rule` lines, one on each line. Find them at the prompt: type
// the `proof` line there, and it shows the open goals after each step. `rule` alone lists the rules.
hoare

exercise axiom-and-consequence points 1
"Prove the triple."
hint "`rule assign` needs exactly the postcondition with x + 2 put for x. Get there by `rule pre`."
proof { x > 0 } x := x + 2 { x > 2 }
steps ?proof
qed
answer proof =
  rule pre { x + 2 > 2 }
  rule assign
end

exercise in-the-middle points 2
"Give the assertions that complete this proof. There is no consequence step, so they have to fit
the assignment axiom to the letter."
hint "`rule seq` splits off the last command, so the first assertion stands before `y := t`."
proof { y = B and x = A } t := x; x := y; y := t { x = B and y = A }
rule seq { ?before_last }
rule seq { ?before_second }
rule assign
rule assign
rule assign
qed
answer before_last = x = B and t = A
answer before_second = y = B and t = A
end

exercise a-missing-else points 2
"Prove the triple."
hint "`rule if` leaves two goals. The program of the second is `skip`."
proof { true } if x < 0 then x := -x fi { x >= 0 }
steps ?proof
qed
answer proof =
  rule if
  rule pre { -x >= 0 }
  rule assign
  rule pre { x >= 0 }
  rule skip
end

exercise by-cases points 2
"Prove the triple with the rule `or`."
hint "`rule or` leaves a goal for each side of the precondition."
proof { x = 3 or x = -3 } y := x * x { y = 9 }
steps ?proof
qed
require ?proof uses or
answer proof =
  rule or
  rule pre { x * x = 9 }
  rule assign
  rule pre { x * x = 9 }
  rule assign
end

exercise tempting-rules
"Each of these rules looks right, and is not."
hint "For the first, let the expression mention the variable. For the second, let C change the guard."
part forwards points 1
"`{ true } x := E { x = E }`. Give an E, with no division, for which it is false."
not { true } x := ?e { x = ?e }
require ?e avoids /, %, ^, !
answer e = x + 1
part guard-stays points 2
"`From { P and B } C { Q }, conclude { P and B } C { Q and B }`. Give a C that shows it wrong."
total { y > 0 and x > 0 } ?c { y > 0 }

not { y > 0 and x > 0 } ?c { y > 0 and x > 0 }
answer c = x := 0
end

exercise ruling-out-a-fault points 2
"Prove the triple. The rule for an assignment that can fault also needs the precondition to rule
that out."
hint "Carry `d != 0` in the middle assertion, beside what the axiom gives."
proof { n >= 0 } d := n + 1; r := x % d { r >= 0 }
steps ?proof
qed
answer proof =
  rule seq { d != 0 and x % d >= 0 }
  rule pre { n + 1 != 0 and x % (n + 1) >= 0 }
  rule assign
  rule assign
end

exercise a-loop points 3
"Prove the triple. The loop rule keeps nothing but its invariant."
hint "Start with `rule conseq { I } { I and not (x > 0) }`, for a good I."
hint "x + y never changes."
proof { x = n and n >= 0 and y = 0 } while x > 0 do x := x - 1; y := y + 1 od { y = n }
steps ?proof
qed
answer proof =
  rule conseq { x + y = n and x >= 0 } { x + y = n and x >= 0 and not (x > 0) }
  rule while
  rule seq { x + (y + 1) = n and x >= 0 }
  rule pre { x - 1 + (y + 1) = n and x - 1 >= 0 }
  rule assign
  rule assign
end

exercise a-loop-that-ends points 3
"Prove the triple total. After `rule while variant E`, the variable K stands for the value of E
before the pass."
hint "The variant falls only because d > 0, so the invariant has to say that."
proof total { r >= 0 and d > 0 } while r >= d do r := r - d od { 0 <= r < d }
steps ?proof
qed
answer proof =
  rule post { r >= 0 and d > 0 and not (r >= d) }
  rule while variant r
  rule pre { r - d >= 0 and d > 0 and r - d < K }
  rule assign
end

exercise the-whole-way points 4
"Prove the triple total. You may close a goal that has no loop with `auto`."
hint "Split off the loop first, with its invariant in the middle."
hint "p * 2^k is 2^n before every pass."
allow auto
proof total { n >= 0 } p := 1; k := n; while k != 0 do p := 2 * p; k := k - 1 od { p = 2^n }
steps ?proof
qed
answer proof =
  rule seq { p * 2^k = 2^n and k >= 0 }
  auto
  rule post { p * 2^k = 2^n and k >= 0 and not (k != 0) }
  rule while variant k
  auto
end
