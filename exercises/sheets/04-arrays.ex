// An array has a value at every integer index; its length is kept in a variable such as n.
// `forall k in 0..n-1: ...` includes both ends, and is true if the range is empty.
hoare

exercise the-same-cell
"Two indices with different names may be equal."
hint "What if i = j?"
part refute points 1
"Give a state, such as `i = 2, j = 5, a = [7, 8]`, from which the run breaks this triple."
refute { a[j] = 1 } a[i] := 0 { a[j] = 1 } with ?state
answer state = i = 0, j = 0, a = [1]
part weakest points 2
"Give the weakest precondition."
{ ?p } a[i] := 3; a[j] := a[j] + 1 { a[i] + a[j] = 8 }
require ?p weakest
answer p = i = j or a[j] = 4
end

exercise say-it points 2
"Define `predicate rising(a, n)`: each of a[0], ..., a[n-1] is less than the one after it, if there
is one among them. Say nothing about other cells."
hint "The last pair of neighbours is a[n-2] and a[n-1]."
define ?definition rising
valid rising(a, 0) and rising(a, 1)
valid rising(a, 3) <==> a[0] < a[1] < a[2]
hidden valid rising(a, 2) <==> a[0] < a[1]
hidden valid rising(a, 6) <==> a[0] < a[1] < a[2] < a[3] < a[4] < a[5]
hidden valid n > 20 and rising(a, n) ==> a[n - 2] < a[n - 1]
answer definition = predicate rising(a, n) = forall k in 0..n-2: a[k] < a[k + 1]
end

exercise fill points 2
"Give an invariant."
hint "Replace n by i in the postcondition."
{ n >= 0 }
i := 0;
while i < n invariant ?inv do a[i] := 2 * i; i := i + 1 od
{ forall k in 0..n-1: a[k] = 2 * k }
answer inv = forall k in 0..i-1: a[k] = 2 * k
end

exercise sum-from-the-right points 2
"Give an invariant and a variant."
hint "Which cells have been added when the counter is i?"
total { n >= 0 }
i := n; s := 0;
while i > 0 invariant ?inv variant ?var do i := i - 1; s := s + a[i] od
{ s = sum k in 0..n-1: a[k] }
answer inv = 0 <= i <= n and s = sum k in i..n-1: a[k]
answer var = i
end

exercise first-occurrence points 3
"Give the guard and an invariant, so that i ends at the first place of x, or at n if there is none."
hint "The postcondition has three parts. Two make the invariant, and the third is the negated guard."
total { n >= 0 }
i := 0;
while ?guard invariant ?inv variant n - i do i := i + 1 od
{ 0 <= i <= n and (forall k in 0..i-1: a[k] != x) and (i = n or a[i] = x) }
answer guard = i < n and a[i] != x
answer inv = 0 <= i <= n and forall k in 0..i-1: a[k] != x
end

exercise place-of-the-least points 3
"Write a program that puts into m an index of the least of a[0], ..., a[n-1]. Annotate its loop."
hint "Go from left to right. The invariant is the postcondition, for the cells seen so far."
total { n > 0 } ?program { 0 <= m < n and forall k in 0..n-1: a[m] <= a[k] }
require ?program keeps a, n
answer program =
  m := 0; i := 1;
  while i < n invariant 0 <= m < i <= n and (forall k in 0..i-1: a[m] <= a[k]) variant n - i do
    if a[i] < a[m] then m := i fi;
    i := i + 1
  od
end

exercise shift-left points 3
"Give an invariant. `old(a)` is the array at the start."
hint "Say what has become of the cells before i."
hint "The next pass reads a[i + 1]. You also have to say that the later cells are still as they were."
{ n > 0 }
i := 0;
while i < n - 1 invariant ?inv do a[i] := a[i + 1]; i := i + 1 od
{ forall k in 0..n-2: a[k] = old(a)[k + 1] }
answer inv = (forall k in 0..i-1: a[k] = old(a)[k + 1]) and (forall k in i..n-1: a[k] = old(a)[k])
end

exercise binary-search points 4
"The array is sorted. Give an invariant and a variant."
hint "What is known of the cells before low, and of those from high on?"
total { n >= 0 and forall j in 0..n-1: forall k in j..n-1: a[j] <= a[k] }
low := 0; high := n;
while low < high invariant ?inv variant ?var do
  m := (low + high) / 2;
  if a[m] < x then low := m + 1 else high := m fi
od
{ (forall k in 0..low-1: a[k] < x) and (forall k in low..n-1: a[k] >= x) }
answer inv = 0 <= low <= high <= n
  and (forall k in 0..low-1: a[k] < x) and (forall k in high..n-1: a[k] >= x)
answer var = high - low
end
