title: Left recursion, indirect and hidden
rules:
  Path: Step name | name
  Step: Root Path /
  Root: disk | ε
  Unused: Path Path
examples:
  - name / name
