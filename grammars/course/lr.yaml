title: Derivations and LR parsing
grammar: |
  S -> S + T | T
  T -> ( S ) | n
deduction: 0.5
questions:
  - {id: 1, ask: derivation, input: n + ( n ), order: rightmost, points: 2}
  - {id: 2, ask: follow, points: 2}
  - {id: 3, ask: lr-table, class: slr1, points: 6}
  - {id: 4, ask: trace, method: shift-reduce, input: n + n, points: 3}
  - {id: 5, ask: min-k, points: 1}
  - id: 6
    ask: design
    text: The language has the strings of a's followed by more b's than there are a's.
    solution: |
      S -> a S b | B
      B -> b B | b
    points: 4
