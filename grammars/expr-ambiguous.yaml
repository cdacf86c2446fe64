title: Expressions, ambiguous
rules:
  E: E + E | E * E | id
examples:
  - id + id * id
