// Package grammar is the model of a context-free grammar with regular right sides.
//
// A reader or a rewrite builds a [Draft], whose right sides are trees of [Expr]
// over names. [Draft.Freeze] turns it into a [Grammar], which is never changed:
// there each occurrence of anything is a numbered [Node].
//
// Glossary:
//
//	rule      a nonterminal X with its one right side p(X)
//	decision  a choice, option or loop: a node at which a parser must choose
//	branch    one way on from a decision; for options and loops, 0 enters and 1 leaves
//	site      an occurrence of a nonterminal
//	point     a dot in a rule, before or after a node
package grammar

import (
	"slices"

	"lookahead/analyze/source"
)

// A Terminal is an index into [Grammar.Terminals].
type Terminal int

// Assoc is the associativity of a level of precedence.
type Assoc uint8

// The associativities that yacc and Bison can declare.
const (
	Left Assoc = iota
	Right
	NonAssoc
	Unordered // %precedence
)

// A Level is a set of terminals of equal precedence.
type Level struct {
	Assoc     Assoc
	Terminals []string
}

// An Example is an input that the grammar's author wants to see parsed.
type Example struct {
	Text string
	Span source.Span
}

// An Accepted conflict is one that the author knows of: in Rule, on these
// Tokens, or on any if there are none.
type Accepted struct {
	Rule   string
	Tokens []string
	Span   source.Span
}

// Info is what a grammar file says beside its rules.
type Info struct {
	File       *source.File
	Notation   string
	Title      string
	Examples   []Example
	Accepted   []Accepted
	Precedence []Level                // from the loosest
	Expect     [2]int                 // shift/reduce and reduce/reduce conflicts that are declared
	Classes    map[string]Class       // the characters of each terminal that stands for several
	Undefined  map[string]source.Span // terminals that are only names without a rule, with their first use
}

// A Definition is a rule of a Draft.
type Definition struct {
	Name string
	Body *Expr
	Span source.Span // of the name
}

// A Draft is a grammar under construction. It has at least one rule, one rule
// for each name, and a rule for every nonterminal and start symbol. No
// terminal shares its name with a rule.
type Draft struct {
	Info
	Rules  []Definition
	Starts []string // the first rule if empty
	End    string   // the end marker; chosen by Freeze if empty or in use
}

// A Rule is a nonterminal with its right side.
type Rule struct {
	Index int
	Name  string
	Root  *Node
	Sites []*Node
	Span  source.Span // of the name
	Body  *Expr       // the right side that Root was made from
}

// A Node is one occurrence of a part of a right side.
type Node struct {
	ID     int // dense over the grammar, in preorder
	Op     Op
	Sub    []*Node
	Parent *Node    // nil at the root of a right side
	Index  int      // among Parent.Sub
	Rule   *Rule    // the rule that the node is part of
	Callee *Rule    // of a Nonterm
	Term   Terminal // of a Term
	Expr   *Expr    // the node's name and place in the source
	last   int      // the largest ID at or below the node
}

// A Grammar is a frozen Draft.
type Grammar struct {
	Info
	Rules     []*Rule
	Starts    []*Rule
	Nodes     []*Node
	Terminals []string // in order of first use, then the end marker

	rules     map[string]*Rule
	terminals map[string]Terminal
}

// Freeze numbers the rules, nodes and terminals of a draft.
func (d *Draft) Freeze() *Grammar {
	g := &Grammar{Info: d.Info, rules: make(map[string]*Rule, len(d.Rules)), terminals: map[string]Terminal{}}
	size := 0
	for i, def := range d.Rules {
		r := &Rule{Index: i, Name: def.Name, Span: def.Span, Body: def.Body}
		g.Rules, g.rules[def.Name] = append(g.Rules, r), r
		def.Body.Walk(func(*Expr) { size++ })
	}
	nodes, links := make([]Node, size), make([]*Node, size)
	g.Nodes = make([]*Node, 0, size)
	var build func(e *Expr, r *Rule) *Node
	build = func(e *Expr, r *Rule) *Node {
		n := &nodes[len(g.Nodes)]
		*n = Node{ID: len(g.Nodes), Op: e.Op, Rule: r, Expr: e}
		g.Nodes = append(g.Nodes, n)
		switch e.Op {
		case Term:
			n.Term = g.intern(e.Name)
		case Nonterm:
			n.Callee = g.rules[e.Name]
			n.Callee.Sites = append(n.Callee.Sites, n)
		}
		n.Sub, links = links[:len(e.Sub):len(e.Sub)], links[len(e.Sub):]
		for i, s := range e.Sub {
			n.Sub[i] = build(s, r)
			n.Sub[i].Parent, n.Sub[i].Index = n, i
		}
		n.last = len(g.Nodes) - 1
		return n
	}
	for _, r := range g.Rules {
		r.Root = build(r.Body, r)
	}
	for _, name := range d.Starts {
		if r := g.rules[name]; !slices.Contains(g.Starts, r) {
			g.Starts = append(g.Starts, r)
		}
	}
	if len(g.Starts) == 0 {
		g.Starts = g.Rules[:1:1]
	}
	g.Terminals = append(g.Terminals, g.freeEndMarker(d.End))
	return g
}

func (g *Grammar) intern(name string) Terminal {
	t, ok := g.terminals[name]
	if !ok {
		t = Terminal(len(g.Terminals))
		g.Terminals, g.terminals[name] = append(g.Terminals, name), t
	}
	return t
}

func (g *Grammar) freeEndMarker(wanted string) string {
	for candidates := []string{wanted, "$", "#", "⊣"}; ; candidates = []string{candidates[len(candidates)-1] + "⊣"} {
		for _, name := range candidates {
			if _, used := g.terminals[name]; name != "" && !used && g.rules[name] == nil {
				return name
			}
		}
	}
}

// Draft returns a draft that freezes to an equal grammar.
func (g *Grammar) Draft() *Draft {
	d := &Draft{Info: g.Info, End: g.Terminals[g.End()]}
	for _, r := range g.Rules {
		d.Rules = append(d.Rules, Definition{r.Name, r.Body, r.Span})
	}
	for _, r := range g.Starts {
		d.Starts = append(d.Starts, r.Name)
	}
	return d
}

// End returns the end marker.
func (g *Grammar) End() Terminal { return Terminal(len(g.Terminals) - 1) }

// Rule returns the rule of this name, or nil.
func (g *Grammar) Rule(name string) *Rule { return g.rules[name] }

// Terminal looks up a terminal that the rules use.
func (g *Grammar) Terminal(name string) (Terminal, bool) {
	t, ok := g.terminals[name]
	return t, ok
}

// Names returns the names of some terminals; it is never nil.
func (g *Grammar) Names(word []Terminal) []string {
	names := make([]string, len(word))
	for i, t := range word {
		names[i] = g.Terminals[t]
	}
	return names
}

// IsStart reports whether r is a start symbol.
func (g *Grammar) IsStart(r *Rule) bool { return slices.Contains(g.Starts, r) }

// IsBNF reports whether every rule is a plain choice between strings of symbols.
func (g *Grammar) IsBNF() bool {
	return !slices.ContainsFunc(g.Nodes, func(n *Node) bool {
		return n.Op.IsDecision() && (n.Op != Alt || n.Parent != nil)
	})
}

// Below returns n and all the nodes below it, in preorder.
func (g *Grammar) Below(n *Node) []*Node { return g.Nodes[n.ID : n.last+1] }

// Contains reports whether m is n or lies below it.
func (n *Node) Contains(m *Node) bool { return n.ID <= m.ID && m.ID <= n.last }

// Branches returns the number of ways on from n: 1 unless it is a decision.
func (n *Node) Branches() int {
	switch {
	case n.Op == Alt:
		return len(n.Sub)
	case n.Op.IsDecision():
		return 2
	}
	return 1
}

// Alternatives returns the branches of a choice; any other node is its own only one.
func (n *Node) Alternatives() []*Node {
	if n.Op == Alt {
		return n.Sub
	}
	return []*Node{n}
}

// Factors returns the parts of a sequence; ε has none, and any other node is its own only one.
func (n *Node) Factors() []*Node {
	switch n.Op {
	case Seq:
		return n.Sub
	case Eps:
		return nil
	}
	return []*Node{n}
}

// Alternative returns the alternative of its rule that n is part of. For the
// choice at the root of a rule it is that choice.
func (n *Node) Alternative() *Node {
	for n.Parent != nil && (n.Parent.Parent != nil || n.Parent.Op != Alt) {
		n = n.Parent
	}
	return n
}
