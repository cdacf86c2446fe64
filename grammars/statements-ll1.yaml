title: Statements, LL(1)
rules:
  STAT:
    - if id then STAT else STAT fi
    - while id do STAT od
    - begin STAT end
    - id := id
examples:
  - while id do id := id od
