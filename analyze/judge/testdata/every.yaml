title: Everything
grammar: |
  E -> T E'
  E' -> + T E' | ε
  T -> F T'
  T' -> * F T' | ε
  F -> ( E ) | id
questions:
  - {id: 1, ask: nullable, points: 2}
  - {id: 2, ask: first, points: 5}
  - {id: 3, ask: follow, points: 5, deduction: 1, cap: 2}
  - {id: 4, ask: predict, points: 4}
  - {id: 5, ask: table, points: 4}
  - {id: 6, ask: classify, class: ll1, points: 2, grammar: "S -> a b | a c"}
  - {id: 7, ask: min-k, points: 2, grammar: "S -> a b | a c"}
  - {id: 8, ask: witness, points: 2, grammar: "E -> E + E | id"}
  - {id: 9, ask: derivation, input: id + id, points: 2}
  - {id: 10, ask: derivation, input: id + id, order: rightmost, points: 2}
  - {id: 11, ask: trace, input: id, points: 2}
  - {id: 12, ask: trace, method: shift-reduce, input: n + n, points: 2, grammar: "E -> E + n | n"}
  - {id: 13, ask: lr-table, class: slr1, points: 2, grammar: "E -> E + n | n"}
  - {id: 14, ask: rewrite, require: [ll1], points: 2, grammar: "E -> E + n | n"}
  - {id: 15, ask: first, of: 14, points: 2}
  - {id: 16, ask: table, of: 14, points: 2}
  - {id: 17, ask: design, text: "a^n b^n", solution: "S -> a S b | ε", points: 2}
  - {id: 18, ask: classify, class: slr1, points: 2, grammar: "S -> L = R | R\nL -> * R | id\nR -> L"}
  - {id: 19, ask: follow, points: 3, grammar: "B -> '{' L '}'\nL -> I R | ε\nR -> ',' I R | ε\nI -> x | B"}
  - {id: 20, ask: classify, points: 2, grammar: "E -> E + n | n"}
  - {id: 21, ask: trace, method: lr, input: n + n, points: 2, grammar: "E -> E + n | n"}
  - {id: 22, ask: trace, method: items, input: a b, points: 2, grammar: "S -> a T\nT -> b | ε"}
  - {id: 23, ask: trace, method: descent, input: a b, points: 2, grammar: "S -> a T\nT -> b | ε"}
  - {id: 24, ask: trace, method: regular, input: a b, points: 2, grammar: "S -> a T\nT -> b | ε"}
  - {id: 25, ask: trace, method: backtrack, input: a b, points: 2, grammar: "S -> a T\nT -> b | ε"}
  - {id: 26, ask: lr-table, class: lr0, points: 2, grammar: "S -> a S | b"}
  - {id: 27, ask: lr-table, class: lalr1, points: 2, grammar: "S -> C C\nC -> c C | d"}
  - {id: 28, ask: lr-table, class: lr1, points: 2, grammar: "S -> C C\nC -> c C | d"}
  - {id: 29, ask: classify, justify: true, points: 2, grammar: "S -> a b | a c | d"}
  - {id: 30, ask: classify, class: slr1, justify: true, points: 2, grammar: "S -> L = R | R\nL -> * R | id\nR -> L"}
  - {id: 31, ask: classify, points: 2}
  - {id: 32, ask: min-k, points: 2, grammar: "S -> A b | A c\nA -> a A | a"}
  - {id: 33, ask: first, points: 2, grammar: "S -> i S R | a\nR -> e S | ε"}
  - {id: 34, ask: first, points: 2, grammar: "<stmt_list> ::= <stmt> <stmt_list> | ε\n<stmt> ::= \"{\" <stmt_list> \"}\" | \"x\" \";\""}
  - {id: 35, ask: trace, of: 16, input: n + n, points: 2}
  - {id: 36, ask: follow, of: 15, points: 2}
