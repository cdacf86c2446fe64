title: Left recursion, indirect and hidden
rules:
  Path: Step name | name
  Step: Root Path /
  Root: disk | ε
  Unused: name name
examples:
  - name / name
