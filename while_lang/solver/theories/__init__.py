"""What Z3 is told about powers, factorials, gcd, division, sums and functions."""
