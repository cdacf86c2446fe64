title: Expressions, with common prefixes
rules:
  E: T + E | T
  T: int * T | int | ( E )
examples:
  - int * int + int
