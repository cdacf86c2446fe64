package plan

import (
	"fmt"
	"maps"
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/sets"
	"lookahead/analyze/words"
)

// A Chooser is a function that takes a decision by looking at one token ahead,
// or at the number of its context, and then returns a branch or asks another.
type Chooser struct {
	Number    int
	Decision  *grammar.Node
	OnContext bool
	Depth     int // the tokens before the one that it looks at
	Arms      []Arm
	// Otherwise is the branch for any other token: one that fits the tokens
	// before it, so that the error is found in its place, or −1 at the first.
	Otherwise int
}

// An Arm is what a Chooser does on some tokens or contexts.
type Arm struct {
	Tokens   []grammar.Terminal
	Contexts []int
	Outcome
}

// An Outcome is a branch or, if Next is not nil, another Chooser.
type Outcome struct {
	Branch int
	Next   *Chooser
}

const (
	maxContexts = 5000
	maxChoosers = 20_000
)

type chooserMaker struct {
	lookahead *ll.Lookahead
	follow    []words.Set
	end       grammar.Terminal
	choosers  []*Chooser
	known     map[string]*Chooser

	// A decision that is not strong LL(k) needs its context. So does each rule
	// that leads to one, in order to hand it down.
	weak       map[*grammar.Node]bool
	contextual map[*grammar.Rule]bool
	contexts   map[*grammar.Rule][]words.Set
	called     map[*grammar.Node][]int // by site and the caller's context
	overflow   bool
}

func newChooserMaker(useful *sets.Sets, k int, finite []*ll.Decision) *chooserMaker {
	m := &chooserMaker{
		end: useful.G.End(), known: map[string]*Chooser{}, weak: map[*grammar.Node]bool{},
		contextual: map[*grammar.Rule]bool{}, contexts: map[*grammar.Rule][]words.Set{}, called: map[*grammar.Node][]int{},
	}
	if len(finite) == 0 {
		return m
	}
	m.lookahead = ll.NewLookahead(useful, k)
	m.follow = m.lookahead.Follow()
	var todo []*grammar.Rule
	for _, d := range finite {
		if m.weak[d.Node] = m.lookahead.Contested(d.Node, m.follow[d.Node.Rule.Index]) != words.None; m.weak[d.Node] {
			todo = append(todo, d.Node.Rule)
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		if !m.contextual[todo[0]] {
			m.contextual[todo[0]] = true
			for _, site := range todo[0].Sites {
				if useful.Reached(site) {
					todo = append(todo, site.Rule)
				}
			}
		}
	}
	m.numberContexts(useful.G)
	return m
}

func (m *chooserMaker) numberContexts(g *grammar.Grammar) {
	numbers := map[ll.Context]int{}
	var all []ll.Context
	number := func(c ll.Context) int {
		if _, known := numbers[c]; !known {
			numbers[c], m.contexts[c.Rule], all = len(m.contexts[c.Rule]), append(m.contexts[c.Rule], c.After), append(all, c)
		}
		return numbers[c]
	}
	for _, r := range g.Starts {
		if m.contextual[r] {
			number(ll.Context{Rule: r, After: words.Epsilon})
		}
	}
	for i := 0; i < len(all); i++ {
		m.overflow = m.overflow || len(all) > maxContexts
		m.lookahead.Calls(all[i], func(site *grammar.Node, called ll.Context) {
			if m.overflow {
				called.After = words.None // the plan is void; this only ends the search
			}
			if m.contextual[called.Rule] {
				m.called[site] = append(m.called[site], number(called))
			}
		})
	}
}

func (m *chooserMaker) exhausted() bool {
	return m.overflow || m.lookahead != nil && m.lookahead.Store.Exhausted()
}

// chooser returns the Chooser of a decision that needs more than one token, or nil.
func (m *chooserMaker) chooser(d *ll.Decision) *Chooser {
	if d == nil || d.Verdict != ll.Finite {
		return nil
	}
	n := d.Node
	inContext := func(after words.Set) *Chooser {
		rests := make([]words.Set, n.Branches())
		for b := range rests {
			rests[b] = m.lookahead.Branch(n, b, after)
		}
		return m.onToken(n, rests, 0).Next
	}
	if !m.weak[n] {
		return inContext(m.follow[n.Rule.Index])
	}
	c := m.add(&Chooser{Decision: n, OnContext: true, Otherwise: -1})
	for i, after := range m.contexts[n.Rule] {
		arm := c.arm(Outcome{Next: inContext(after)})
		arm.Contexts = append(arm.Contexts, i)
	}
	return c
}

func (m *chooserMaker) add(c *Chooser) *Chooser {
	m.choosers = append(m.choosers, c)
	c.Number, m.overflow = len(m.choosers), m.overflow || len(m.choosers) > maxChoosers
	return c
}

func (c *Chooser) arm(o Outcome) *Arm {
	i := slices.IndexFunc(c.Arms, func(a Arm) bool { return a.Outcome == o })
	if i < 0 {
		i, c.Arms = len(c.Arms), append(c.Arms, Arm{Outcome: o})
	}
	return &c.Arms[i]
}

// onToken decides between branches, given what each can read after depth tokens.
func (m *chooserMaker) onToken(n *grammar.Node, rests []words.Set, depth int) Outcome {
	alive := func(set words.Set) bool { return set != words.None }
	first := slices.IndexFunc(rests, alive)
	if depth > 0 && (!slices.ContainsFunc(rests[first+1:], alive) || depth == m.lookahead.K || m.overflow) {
		return Outcome{Branch: first}
	}
	key := fmt.Sprint(n.ID, depth, rests)
	if m.known[key] != nil {
		return Outcome{Next: m.known[key]}
	}
	c := m.add(&Chooser{Decision: n, Depth: depth, Otherwise: first})
	if m.known[key] = c; depth == 0 {
		c.Otherwise = -1
	}
	after := map[grammar.Terminal][]words.Set{}
	for b, set := range rests {
		if m.lookahead.Store.HasEmpty(set) {
			arm := c.arm(Outcome{Branch: b})
			arm.Tokens = append(arm.Tokens, m.end)
		}
		for _, e := range m.lookahead.Store.Edges(set) {
			if after[e.Token] == nil {
				after[e.Token] = make([]words.Set, len(rests))
			}
			after[e.Token][b] = e.Rest
		}
	}
	for _, t := range slices.Sorted(maps.Keys(after)) {
		arm := c.arm(m.onToken(n, after[t], depth+1))
		arm.Tokens = append(arm.Tokens, t)
	}
	return Outcome{Next: c}
}
