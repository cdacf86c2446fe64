// Package plan lowers a grammar to the statements of a recursive-descent
// parser, so that writing it in a language takes only a template.
//
// There is one procedure for each rule. It is entered with its first token
// read, and left with the token after it read.
package plan

import (
	"errors"
	"fmt"
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/parse"
	"lookahead/analyze/sets"
)

// Options say what the parser does.
type Options struct {
	Recognize  bool     // build no tree
	Structural sets.Set // tokens that the tree leaves out
	Recover    bool     // go on after an error, in panic mode
}

// A Plan is a parser.
type Plan struct {
	Options
	G          *grammar.Grammar
	Start      Statement // the call of the start symbol
	Procedures []Procedure
	Choosers   []*Chooser
	Sets       [][]grammar.Terminal // synchronising sets
	// Contexts are tables that map the context of a caller to that of its callee.
	Contexts [][]int
	K        int
	Settled  []*ll.Decision // those that take their first branch
}

// A Procedure parses a rule.
type Procedure struct {
	Rule       *grammar.Rule
	Contextual bool // it takes the number of its context
	Body       []Statement
}

// Kind is the kind of a statement.
type Kind string

// The kinds, as the templates name them.
const (
	Match   Kind = "match"   // read Token
	Call    Kind = "call"    // run the procedure of Rule
	Switch  Kind = "switch"  // run one of Cases
	If      Kind = "if"      // run Body once if the next token is in Tokens
	While   Kind = "while"   // run Body while it is
	DoWhile Kind = "dowhile" // run Body, and again while it is
	Sync    Kind = "sync"    // unless the next token is in Tokens, report it and skip
)

// A Statement is one step of a procedure. Which fields count depends on its Kind.
type Statement struct {
	Kind   Kind
	Token  grammar.Terminal
	Keep   bool // the token or the rule's node goes into the tree
	Rule   *grammar.Rule
	Tokens []grammar.Terminal
	Cases  []Case
	Body   []Statement
	// Chooser, if not nil, takes the decision instead of Tokens: its result is
	// the Branch of a case, or 0 to enter and 1 to leave.
	Chooser *Chooser
	Guard   int // if above 0, the loop is left after a round that reads nothing; unique in its procedure
	Later   int // in Plan.Sets: what can come later in the rule
	// A call of a contextual procedure passes Context or, if that is −1, looks
	// its own context up in Plan.Contexts[Table].
	Contextual     bool
	Context, Table int
}

// A Case is a branch of a Switch.
type Case struct {
	Branch int
	Tokens []grammar.Terminal
	Body   []Statement
}

// ErrTooLarge says that the lookahead tables of a grammar cannot be built within the limits.
var ErrTooLarge = errors.New("the lookahead tables of this grammar are too large to generate")

type lowerer struct {
	*Plan
	sets      *sets.Sets
	conflicts map[*grammar.Node]*ll.Decision
	setIndex  map[string]int
	guards    int
	laterAt   func(grammar.Point) sets.Set
	*chooserMaker
}

// Lower plans the parser of the first start symbol. The sets must be Useful,
// and the grammar not left recursive. A decision that no k settles takes its
// first branch.
func Lower(useful *sets.Sets, lookahead *ll.Result, opts Options) (*Plan, error) {
	g := useful.G
	l := &lowerer{Plan: &Plan{Options: opts, G: g, K: 1}, sets: useful, conflicts: map[*grammar.Node]*ll.Decision{}, setIndex: map[string]int{}}
	l.laterAt = parse.Later(useful)
	var finite []*ll.Decision
	for _, d := range lookahead.Decisions {
		if l.conflicts[d.Node] = d; d.Verdict == ll.Finite {
			l.K, finite = max(l.K, d.K), append(finite, d)
		} else {
			l.Settled = append(l.Settled, d)
		}
	}
	l.chooserMaker = newChooserMaker(useful, l.K, finite)
	l.Start = Statement{Kind: Call, Rule: g.Starts[0], Keep: !opts.Recognize, Later: l.set(nil), Contextual: l.contextual[g.Starts[0]]}
	for _, r := range g.Rules {
		if l.guards = 0; useful.Reached(r.Root) {
			l.Procedures = append(l.Procedures, Procedure{r, l.contextual[r], l.lower(r.Root)})
		}
	}
	if l.Choosers = l.choosers; l.exhausted() {
		return nil, ErrTooLarge
	}
	return l.Plan, nil
}

func (l *lowerer) set(set sets.Set) int {
	key := fmt.Sprint(set.Members())
	if _, known := l.setIndex[key]; !known && l.Recover {
		l.setIndex[key], l.Sets = len(l.Sets), append(l.Sets, set.Members())
	}
	return l.setIndex[key]
}

// later returns the set of what any part after n in its rule can begin with.
func (l *lowerer) later(n *grammar.Node) int {
	if !l.Recover {
		return 0
	}
	return l.set(l.laterAt(grammar.After(n)))
}

func (l *lowerer) lower(n *grammar.Node) []Statement {
	switch n.Op {
	case grammar.Term:
		return []Statement{{Kind: Match, Token: n.Term, Keep: !l.Recognize && !l.Structural.Has(n.Term), Later: l.later(n)}}
	case grammar.Nonterm:
		return []Statement{l.call(n)}
	case grammar.Eps, grammar.Seq:
		var body []Statement
		for _, sub := range n.Sub {
			body = append(body, l.lower(sub)...)
		}
		return body
	}
	var sync []Statement
	var all sets.Set
	for b := range n.Branches() {
		all = all.Union(l.sets.FiFo(n, b))
	}
	if l.Recover {
		sync = []Statement{{Kind: Sync, Tokens: all.Members(), Later: l.later(n)}}
	}
	s := Statement{Tokens: all.Members(), Chooser: l.chooser(l.conflicts[n])}
	if n.Op == grammar.Alt {
		s.Kind, s.Cases = Switch, l.cases(n, s.Chooser != nil)
		return append(sync, s)
	}
	body := n.Sub[0]
	if !l.sets.Productive(body) {
		return nil
	}
	s.Kind, s.Tokens, s.Body = map[grammar.Op]Kind{grammar.Opt: If, grammar.Star: While, grammar.Plus: DoWhile}[n.Op], l.sets.First(body).Members(), l.lower(body)
	switch {
	case len(s.Tokens) == 0 || n.Op == grammar.Opt && l.sets.Eps(body): // entering is always right
		return s.Body
	case n.Op == grammar.Opt:
		return append(sync, s)
	case l.sets.Eps(body):
		l.guards++
		s.Guard = l.guards
	}
	if s.Body = append(s.Body, sync...); n.Op == grammar.Plus {
		return []Statement{s}
	}
	return append(sync, s)
}

func (l *lowerer) cases(n *grammar.Node, chosen bool) []Case {
	var cases []Case
	var claimed sets.Set
	for b, sub := range n.Sub {
		tokens := l.sets.FiFo(n, b).Minus(claimed)
		if claimed = claimed.Union(tokens); l.sets.Productive(sub) && (chosen || tokens.Len() > 0) {
			cases = append(cases, Case{b, tokens.Members(), l.lower(sub)})
		}
	}
	return cases
}

func (l *lowerer) call(site *grammar.Node) Statement {
	s := Statement{Kind: Call, Rule: site.Callee, Keep: !l.Recognize, Later: l.later(site), Contextual: l.contextual[site.Callee]}
	if !s.Contextual {
		return s
	}
	table := l.called[site]
	if s.Context = table[0]; slices.Min(table) != slices.Max(table) {
		s.Context, s.Table, l.Contexts = -1, len(l.Contexts), append(l.Contexts, table)
	}
	return s
}
