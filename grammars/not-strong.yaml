title: LL(2) but not strong LL(2)
rules:
  S: a A a a | b A b a
  A: b | ε
examples:
  - a b a a
  - b b a
