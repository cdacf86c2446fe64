title: Statements with labels and calls, LL(2)
rules:
  STAT:
    - if id then STAT else STAT fi
    - while id do STAT od
    - begin STAT end
    - id := id
    - "id : STAT"
    - id ( id )
examples:
  - "id : id ( id )"
