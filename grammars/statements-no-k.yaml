title: Statements with indexed variables, LL(k) for no k
rules:
  STAT:
    - if id then STAT else STAT fi
    - while id do STAT od
    - begin STAT end
    - VAR := VAR
    - id ( IDLIST )
  VAR: id | id ( IDLIST )
  IDLIST: id | id , IDLIST
examples:
  - id ( id , id ) := id
