title: Predictive parsing
text: The grammar describes calls with a list of arguments, such as f ( x , f ( x ) ).
grammar: calls.txt
questions:
  - {id: 1, ask: classify, justify: true, points: 2}
  - {id: 2, ask: rewrite, require: [ll1], points: 6}
  - {id: 3, ask: first, of: 2, points: 3}
  - {id: 4, ask: follow, of: 3, points: 3}
  - {id: 5, ask: table, of: 4, points: 4}
  - {id: 6, ask: trace, of: 5, input: "f ( x , x )", points: 2}
