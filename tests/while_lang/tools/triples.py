"""True triples that between them need every rule, and every way of making a frame explicit."""

TRUE_TRIPLES = {
    "branches": "{ true } if x < 0 then x := -x fi; if * then y := x else y := 1 fi { y >= 0 }",
    "choice": "{ true } a[i] := *; assume a[i] > 0; assert a[i] != 0; y := 8 / a[i] { y >= 0 }",
    "old": "{ true } x := x + 1; while x < 9 invariant x > old(x) do x := x + 1 od { x > old(x) }",
    "frame": """total { m > 0 } k := m; m := 0;
        while m < n invariant m >= 0 variant n - m do m := m + k od { m >= 0 and k > 0 }""",
    "loop in a branch": """{ k = 1 } if x > 0 then y := 2;
        while x > 0 invariant x >= 0 do x := x - k od else y := 3; x := 0 fi { x = 0 and y > 1 }""",
    "nested": """total { K > 0 } while i < n invariant true variant n - i do
        j := 0; while j < i invariant true variant i - j do j := j + K od; i := i + 1 od
        { i >= n }""",
    "lexicographic": """total { x >= 0 and y >= 0 }
        while x > 0 or y > 0 invariant x >= 0 and y >= 0 variant (x, y) do
        if y > 0 then y := y - 1 else x := x - 1; y := *; assume y >= 0 fi od { x = 0 }""",
    "for": """total { n >= 0 } s := 0; d := 2;
        for i := 1 to n invariant s = 2 * (i - 1) do s := s + d od { s = 2 * n }""",
    "repeat": """total { n > 0 } k := 2;
        repeat n := n - 1; s := k until n = 0 invariant n > 0 variant n { s = 2 }""",
    "repeat, with a variant that fails in the last pass": """total { true }
        repeat x := x - 1 until x <= 0 invariant true variant x - 2 { x <= 0 }""",
    "inferred": "total { n > 0 } i := 0; repeat i := i + 1; skip until i = n { i = n }",
    "outline": "{ x = 1 } { x > 0 } y := x; { y > 0 } y := y + 1 { y > 1 }",
}
