// A total triple also says that every run ends. A variant shows that: a number that is not negative
// when a pass starts, and that each pass lowers. A tuple (a, b) is ordered by a first, then by b.
hoare

exercise partial-or-total points 2
"Let W be `while x != 0 do x := x - 2 od`. Answer yes or no: is the triple valid?

1. { true } W { x = 0 }

2. total { x >= 0 } W { x = 0 }

3. { x = 1 } W { false }

4. total { x = 6 } W { x = 0 }"
hint "A partial triple says nothing about a run that never ends."
hidden decide ?first { true } while x != 0 invariant true do x := x - 2 od { x = 0 }
hidden decide ?second total { x >= 0 } while x != 0 do x := x - 2 od { x = 0 }
hidden decide ?third { x = 1 } while x != 0 invariant x % 2 = 1 do x := x - 2 od { false }
hidden decide ?fourth total { x = 6 }
  while x != 0 invariant x >= 0 and x % 2 = 0 variant x do x := x - 2 od { x = 0 }
answer first = yes
answer second = no
answer third = yes
answer fourth = yes
end

exercise closing-in points 1
"Give a variant."
hint "Neither i nor j alone is bounded. Their distance is."
total { true }
while i < j invariant true variant ?var do
  if * then i := i + 1 else j := j - 1 fi
od
{ i >= j }
answer var = j - i
end

exercise stuck-bisection points 2
"This bisection does not always end. Give a state from which it runs for ever."
hint "What is the middle of two neighbours?"
refute total { 0 <= low <= high and n >= 0 }
while low < high do
  m := (low + high) / 2;
  if m * m <= n then low := m else high := m - 1 fi
od
{ true } with ?state
answer state = low = 0, high = 1, n = 0
end

exercise when-does-it-end points 3
"Give the weakest precondition under which this loop ends. It also serves as the invariant. Then
give a variant."
hint "x must meet y exactly: it may neither start above y nor jump over it."
total { ?p } while x != y invariant ?p variant ?var do x := x + 2; y := y - 1 od { x = y }
hidden valid x <= y and (y - x) % 3 = 0 ==> ?p
answer p = x <= y and (y - x) % 3 = 0
answer var = y - x
end

exercise euclid points 3
"Give an invariant and a variant."
hint "Subtracting one number from the other keeps their gcd."
hint "Neither a nor b falls in every pass, and the variant falls only if both stay positive."
total { x > 0 and y > 0 }
a := x; b := y;
while a != b invariant ?inv variant ?var do
  if a > b then a := a - b else b := b - a fi
od
{ a = gcd(x, y) }
answer inv = a > 0 and b > 0 and gcd(a, b) = gcd(x, y)
answer var = a + b
end

exercise changing-coins points 3
"Each pass spends a small coin, or changes a big one into five small ones. Give an invariant, and a
variant that is one number and no tuple."
hint "Give a big coin a weight, so that changing it makes the purse lighter."
total { big >= 0 and small >= 0 }
while big + small > 0 invariant ?inv variant ?weight do
  if small > 0 then small := small - 1 else big := big - 1; small := small + 5 fi
od
{ big = 0 and small = 0 }
valid big > 0 and small >= 0 ==> ?weight >= 0
answer inv = big >= 0 and small >= 0
answer weight = 6 * big + small
end

exercise any-rate-of-exchange points 3
"Now a big coin buys any number of small ones, so no weight will do. Give a variant."
hint "A tuple falls if its first part falls, whatever happens to the second."
total { big >= 0 and small >= 0 }
while big + small > 0 invariant big >= 0 and small >= 0 variant ?var do
  if small > 0 then small := small - 1 else big := big - 1; small := *; small := abs(small) fi
od
{ big = 0 and small = 0 }
answer var = (big, small)
end

exercise write-a-loop points 4
"Write a program that puts into k the least exponent with 2^k >= n. The program may not use `^`,
but its invariant may. Give the loop an invariant and a variant."
hint "Keep p = 2^k in a variable of its own, and double it until it reaches n."
hint "The second half of the postcondition can stay true all along."
total { n >= 1 } ?program { k >= 0 and 2^k >= n and (k > 0 ==> 2^(k - 1) < n) }
require ?program keeps n
require ?program avoids ^, product
answer program =
  k := 0; p := 1;
  while p < n invariant k >= 0 and p = 2^k and p >= 1 and (k > 0 ==> 2^(k - 1) < n) variant n - p do
    p := 2 * p; k := k + 1
  od
end
