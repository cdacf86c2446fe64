title: Assignments through pointers, LALR(1) but not SLR(1)
rules:
  S: L = R | R
  L: "* R | id"
  R: L
examples:
  - "* id = id"
