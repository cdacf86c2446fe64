title: Expressions, left recursive
rules:
  E: E + T | T
  T: T * F | F
  F: ( E ) | id
examples:
  - id + id * id
