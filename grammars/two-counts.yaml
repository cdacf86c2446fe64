title: Two ways to count
# The language is aⁿ 0 bⁿ together with aⁿ 1 b²ⁿ.
rules:
  S: A | B
  A: a A b | 0
  B: a B b b | 1
epsilon: none
examples:
  - a a 0 b b
  - a 1 b b
