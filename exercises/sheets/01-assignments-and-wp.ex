// Programs without loops. { P } C { Q } says: from any state where P holds, C ends in one where Q
// does. Work on paper first; then `wp C { Q }` and `run C with x = 3` check your reasoning.
hoare

exercise valid-or-not points 2
"Answer yes or no: is the triple valid?

1. { x > 0 } x := x + 1 { x > 1 }

2. { true } x := x + 1 { x = x + 1 }

3. { false } x := 0 { x = 1 }

4. { x = y } x := 0 { y = 0 }"
hint "The postcondition speaks of the final state alone. A triple says nothing about a state in
which its precondition is false."
hidden decide ?first { x > 0 } x := x + 1 { x > 1 }
hidden decide ?second { true } x := x + 1 { x = x + 1 }
hidden decide ?third { false } x := 0 { x = 1 }
hidden decide ?fourth { x = y } x := 0 { y = 0 }
answer first = yes
answer second = no
answer third = yes
answer fourth = no
end

exercise counterexamples
"Each triple is false. Give a state, such as `x = 3, y = 0`, from which the run breaks it."
hint "Try the smallest values that the precondition allows."
part square points 1
refute { x > 0 } y := x * x { y > x } with ?square
answer square = x = 1
part halves points 1
refute { x >= 10 } h := x / 2; y := h + h { y = x } with ?halves
answer halves = x = 11
part swap points 1
refute { x = X and y = Y } x := y; y := x { x = Y and y = X } with ?swap
answer swap = x = 1, X = 1, y = 2, Y = 2
end

exercise any-precondition points 1
"Give a precondition that makes the triple valid, and that some state satisfies."
hint "Pick a final state that you like, and ask where the run came from."
{ ?p } x := x + y; y := x - 3 * y { x = 7 and y = 1 }
require ?p satisfiable
answer p = x = 5 and y = 2
end

exercise one-assignment
"Give the weakest precondition."
hint "Put the right-hand side for the variable, everywhere in the postcondition."
part shift points 1
{ ?shift } x := x + 3 { x > 10 }
require ?shift weakest
answer shift = x > 7
part everywhere points 1
{ ?everywhere } x := x - y { x >= 0 and x < y }
require ?everywhere weakest
answer everywhere = y <= x and x < 2 * y
end

exercise backwards points 2
"Give the weakest precondition, in at most five symbols."
hint "Start from the last assignment. Then simplify: the y cancels."
{ ?p } x := x + y; y := 2 * y; z := 2 * x - y { z >= 8 }
require ?p weakest
require ?p length <= 5
answer p = x >= 4
end

exercise forwards points 2
"Give the strongest postcondition: all that is known of x and y at the end."
hint "Call the old value of x by another name, and then solve for it."
{ 0 <= x and x < y } x := x + 2; y := y - x { ?q }
hidden valid ?q ==> x >= 2 and y >= -1
answer q = x >= 2 and y >= -1
end

exercise two-branches points 2
"Give the weakest precondition."
hint "Treat each branch alone, under its guard. An `if` with no `else` has `skip` there."
{ ?p } if x < y then x := y - x fi; x := x - 1 { x >= 2 }
require ?p weakest
answer p = (x < y and y - x >= 3) or (x >= y and x >= 3)
end

exercise no-faults points 2
"Give the weakest precondition. A division by zero breaks a triple, and so does a false `assert`."
hint "Each command that can fault adds a condition, about the state in which it is run."
{ ?p } d := y - 1; assert x >= d; q := x / d { true }
require ?p weakest
answer p = y != 1 and x >= y - 1
end

exercise fill-the-outline points 2
"This program swaps x and y with no third variable. Fill in the outline that proves it."
hint "Work upwards from the postcondition, one substitution at a time."
{ x = X and y = Y }
x := x + y;
{ ?after_first }
y := x - y;
{ ?after_second }
x := x - y
{ x = Y and y = X }
answer after_first = y = Y and x - y = X
answer after_second = x - y = Y and y = X
end

exercise find-the-expression points 2
"Here s is the square of n. Keep it so, without multiplying."
hint "Write down the precondition that the assignment axiom gives, and solve it for the unknown."
{ s = n * n } s := s + ?step; n := n + 1 { s = n * n }
require ?step avoids *, ^, sum, product
answer step = n + n + 1
end

exercise the-middle-one points 3
"Write a program that puts the middle one of x, y and z into m. It may not change them, nor call
min or max."
hint "First put the smaller of x and y into one variable, and the larger into another."
total { true } ?program { m = x + y + z - min(x, y, z) - max(x, y, z) }
require ?program keeps x, y, z
require ?program avoids min, max
answer program =
  if x < y then low, high := x, y else low, high := y, x fi;
  if z < low then m := low else if z > high then m := high else m := z fi fi
end
