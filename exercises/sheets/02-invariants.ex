// An invariant is true before the loop, is kept by each pass, and gives the postcondition once the
// guard is false. What is known of variables that the loop does not assign need not be repeated.
hoare

exercise which-are-kept points 2
"The loop is `while x > 0 do x := x - 1; y := y + 2 od`. Answer yes or no: does a pass keep

1. x >= 0

2. x > 0

3. 2 * x + y = 10

4. y % 2 = 1 ?"
hint "Assume the assertion and the guard, and nothing else. How the loop starts does not matter."
hidden decide ?first { x >= 0 and x > 0 } x := x - 1; y := y + 2 { x >= 0 }
hidden decide ?second { x > 0 } x := x - 1; y := y + 2 { x > 0 }
hidden decide ?third { 2 * x + y = 10 and x > 0 } x := x - 1; y := y + 2 { 2 * x + y = 10 }
hidden decide ?fourth { y % 2 = 1 and x > 0 } x := x - 1; y := y + 2 { y % 2 = 1 }
answer first = yes
answer second = no
answer third = yes
answer fourth = yes
end

exercise count-up points 1
"Give an invariant."
hint "The guard is false when i >= n. What more do you need to conclude i = n?"
{ n >= 0 } i := 0; while i < n invariant ?inv do i := i + 1 od { i = n }
answer inv = i <= n
end

exercise pouring points 2
"Give an invariant."
hint "Whatever x loses, y gains three times."
{ x = X and X >= 0 and y = 0 }
while x > 0 invariant ?inv do x := x - 1; y := y + 3 od
{ y = 3 * X }
answer inv = 3 * x + y = 3 * X and x >= 0
end

exercise division points 2
"Give an invariant for division by repeated subtraction."
hint "One part of the postcondition is the negated guard. Try the rest."
{ x >= 0 and d > 0 }
q := 0; r := x;
while r >= d invariant ?inv do r := r - d; q := q + 1 od
{ x = q * d + r and 0 <= r < d }
answer inv = x = q * d + r and r >= 0
end

exercise true-but-not-kept
"In every run of the loop below, y >= 0 holds before each pass. Yet it is no invariant."
hint "The body is tried from every state that meets the assertion, also those that no run reaches."
part the-state points 1
"Give a state from which a pass destroys it."
refute { y >= 0 and x < n } y := y + x; x := x + 1 { y >= 0 } with ?state
answer state = x = -1, y = 0, n = 0
part the-mend points 1
"Strengthen it into an invariant."
{ true } x := 0; y := 0; while x < n invariant ?inv do y := y + x; x := x + 1 od { y >= 0 }
answer inv = x >= 0 and y >= 0
end

exercise square-root points 3
"Give an invariant."
hint "Run it for n = 20, and write down r, s and t at each pass."
hint "You need three facts: one each for s and t in terms of r, and a part of the postcondition."
{ n >= 0 }
r := 0; s := 1; t := 1;
while s <= n invariant ?inv do r := r + 1; t := t + 2; s := s + t od
{ r^2 <= n < (r + 1)^2 }
answer inv = s = (r + 1)^2 and t = 2 * r + 1 and r^2 <= n
end

exercise define-it points 3
"The loop adds up 1! + 2! + ... + n!. Define a recursive function `facts` for that sum, with
facts(0) = 0, and give an invariant."
hint "A definition reads `function facts(n) = if n <= 0 then ... else ...`."
hint "Replace n by i in the postcondition, and say what f holds."
define ?definition facts
require ?definition avoids sum
{ n >= 0 }
i := 0; f := 1; s := 0;
while i != n invariant ?inv do i := i + 1; f := f * i; s := s + f od
{ s = facts(n) }
answer definition = function facts(n) = if n <= 0 then 0 else facts(n - 1) + n!
answer inv = s = facts(i) and f = i! and i >= 0
end

exercise body-from-invariant points 3
"The invariant is given. Write the rest of the body, with additions only."
hint "Multiply out (i + 1)^3, and then what you have to add to b."
total { n >= 0 }
i := 0; c := 0; a := 1; b := 6;
while i < n
  invariant i <= n and c = i^3 and a = 3 * i^2 + 3 * i + 1 and b = 6 * i + 6
  variant n - i
do
  ?body;
  i := i + 1
od
{ c = n^3 }
require ?body keeps i, n
require ?body avoids *, ^, product, sum, while, for, repeat
answer body = c := c + a; a := a + b; b := b + 6
end

exercise halving-and-doubling points 3
"Give an invariant for this way of multiplying."
hint "What is done so far, plus what is left to do, is always the whole product."
{ y >= 0 }
a := x; b := y; p := 0;
while b > 0 invariant ?inv do
  if b % 2 = 1 then p := p + a fi;
  a := 2 * a; b := b / 2
od
{ p = x * y }
answer inv = p + a * b = x * y and b >= 0
end

exercise two-loops-deep points 4
"Give both invariants. The inner loop assigns c and j, so it forgets what was known of them."
hint "After i rounds of the outer loop, c is 0 + 1 + ... + (i - 1)."
{ n >= 0 }
i := 0; c := 0;
while i < n invariant ?outer do
  j := 0;
  while j < i invariant ?inner do c := c + 1; j := j + 1 od;
  i := i + 1
od
{ 2 * c = n * (n - 1) }
answer outer = 0 <= i <= n and 2 * c = i * (i - 1)
answer inner = j <= i and 2 * (c - j) = i * (i - 1)
end
