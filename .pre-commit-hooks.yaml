- id: lookahead-check
  name: check grammars
  entry: lookahead check --quiet
  language: golang
  files: '\.(ebnf|bnf|abnf|y|g4)$'
- id: lookahead-docs
  name: refresh grammar documents
  description: Runs on every commit, since a grammar's change can make a document stale. Name the documents in args.
  entry: lookahead docs
  language: golang
  pass_filenames: false
  always_run: true
  args: [README.md]
