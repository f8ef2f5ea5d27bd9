// One exercise for each kind of hole.
function square(n) = n * n

exercise assertion points 2
"Give the weakest precondition."
hint "Substitute."
hint "Put x + 1 for x."
{ ?p } x := x + 1 { x > 5 }
require ?p satisfiable
require ?p weakest
answer p = x + 1 > 5
end

exercise expression points 1
{ true } y := 2 * ?e { y = 2 * x + 2 }
answer e = x + 1
end

exercise loop points 3
total { x >= 0 } y := 1; z := 0;
while z != x invariant ?inv variant ?var do z := z + 1; y := y * z od { y = x! }
answer inv = y = z! and 0 <= z <= x
answer var = x - z
end

exercise program points 2
total { n >= 0 } ?c { s = square(n) }
require ?c keeps n
require ?c avoids square
answer c = s := n * n
end

exercise state points 1
refute { x > 0 } y := x * x { y > x } with ?s
hidden refute { x > -7777 } y := x * x { y > x } with ?s
answer s = x = 1
end

exercise script points 2
proof { x >= 0 } y := x; y := y + 1 { y > 0 }
steps ?proof
qed
answer proof =
rule seq { y + 1 > 0 }
rule pre { x + 1 > 0 }
rule assign
rule assign
end

ccs
Cell = in.'out.Cell
Spec = in.Half
Half = in.'out.Half + 'out.Spec

exercise process points 2
wbisim Spec ?impl
require ?impl states <= 4
answer impl = Cell >> Cell
end

exercise definitions points 2
Target = a | b
define ?defs Mine
isomorphic Mine Target
require ?defs avoids |
answer defs =
  Mine = a.Second + b.First
  First = a.0
  Second = b.0
end

exercise formula points 2
P = a.(b.0 + c.0)
Q = a.b.0 + a.c.0
check P |= ?f
not check Q |= ?f
require ?f depth <= 2
answer f = <a>(<b>tt and <c>tt)
end

exercise relation points 1
A = a.A
B = a.a.B
relation ?r proves A ~ B
answer r = {(A, B), (A, a.B)}
end

exercise parts
part trace points 0.5
performs Spec ?t
not performs Cell ?t
answer t = in in
part question points 1.5
decide ?same bisim Spec Cell
answer same = no
end
