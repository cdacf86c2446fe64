title: Expressions, with regular right sides
rules: |
  E -> T (('+' | '-') T)*
  T -> F (('*' | '/') F)*
  F -> '(' E ')' | id
examples:
  - id + id * id
  - (id - id) / id
