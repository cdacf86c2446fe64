title: The dangling else
rules:
  S: if c then S Else | other
  Else: else S | ε
examples:
  - if c then if c then other else other
