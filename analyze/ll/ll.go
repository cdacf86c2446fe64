// Package ll decides how much lookahead each decision of a grammar needs, and
// finds the evidence.
//
// A grammar is LL(k) if any two leftmost derivations
//
//	S ⇒* u Y α ⇒ u β α ⇒* u x        S ⇒* u Y α ⇒ u γ α ⇒* u y
//
// with k:x = k:y have β = γ. A witness is such a pair with β ≠ γ. The grammar
// is strong LL(k) if the same holds when u and α may differ between the two.
// All verdicts speak of sentences, so useless parts do not count.
//
// docs/proofs.md describes the search and why its proofs are sound.
package ll

import (
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// Limits bound the search. Zero values stand for the defaults.
type Limits struct {
	MaxK  int // the longest lookahead that is looked at
	Steps int // the work spent on one decision
}

// The default limits.
const (
	DefaultMaxK  = 32
	DefaultSteps = 1_000_000
)

// A Verdict says whether some k is enough.
type Verdict int

// The verdicts. That of a grammar is the last in this order that a decision has.
const (
	Finite  Verdict = iota // K is the least k that is enough
	Unknown                // K is not enough, and nothing is known beyond
	Never                  // no k is enough
)

func (v Verdict) String() string { return [...]string{"k", "unknown", "never"}[v] }

// A Reason says why no k is enough.
type Reason string

// The reasons for the verdict Never.
const (
	LeftRecursion Reason = "left-recursion"
	Ambiguous     Reason = "ambiguous"
	Unbounded     Reason = "unbounded"
)

// A Bound is the limit that ended a search.
type Bound string

// The bounds behind the verdict Unknown.
const (
	BoundMaxK  Bound = "max-k"
	BoundSteps Bound = "steps"
	BoundSize  Bound = "size" // the evidence would exceed derive.MaxSteps
)

// A Decision is the analysis of a decision that is not LL(1).
type Decision struct {
	Node     *grammar.Node
	Tokens   sets.Set // the terminals that select more than one branch
	Branches []int    // the branches that share a terminal
	Clashes  []sets.Clash

	Verdict Verdict
	K       int
	Reason  Reason
	Bound   Bound
	// Witnesses show each of Branches at least once, the deepest first. One is
	// missing only where its sentences are too long to write down.
	Witnesses []Witness
	Proof     *Proof          // if the verdict is Never
	Cycle     []*grammar.Node // of a left recursion: its sites, from the decision round to it

	// StrongK is the least k for strong LL(k), or 0 if none was found. It is
	// sought only if the grammar's verdict is Finite.
	StrongK int
	Pooled  *Pooled // why K is not enough for strong LL(k), if it is not
}

// Pooled is two derivations that reach a decision in different contexts, take
// different branches there, and go on with the same lookahead.
type Pooled struct {
	Derivations [2]derive.Derivation
	Branches    [2]int
	Prefixes    [2]int // the number of tokens before the decision
	Lookahead   derive.Word
}

// A Result is the analysis of a grammar.
type Result struct {
	Limits    Limits
	Verdict   Verdict
	K         int // as for a decision; 0 if nothing is ever decided
	StrongK   int // the least k for strong LL(k), or −1 if none was found
	Decisions []*Decision
	Rules     []Need // by rule
}

// A Need is the verdict on all the decisions of a rule.
type Need struct {
	Verdict Verdict
	K       int
}

func (n *Need) raise(v Verdict, k int) { n.Verdict, n.K = max(n.Verdict, v), max(n.K, k) }

// Conflicts returns the decisions that are not LL(1). The sets must be Useful.
func Conflicts(useful *sets.Sets) []*grammar.Node {
	var found []*grammar.Node
	for _, n := range useful.G.Nodes {
		if n.Op.IsDecision() && useful.Reached(n) && useful.Contested(n) != nil {
			found = append(found, n)
		}
	}
	return found
}

// generousSearches is how many whole budgets a grammar may use up. Decisions
// after that get a hundredth, so that many hard ones cannot stall a run.
const generousSearches = 20

// Analyze examines every decision. The sets must be Useful. It asks for the
// shortest yields only if there is a conflict.
func Analyze(useful *sets.Sets, shortest func() *derive.Shortest, limits Limits) *Result {
	if limits.MaxK <= 0 {
		limits.MaxK = DefaultMaxK
	}
	if limits.Steps <= 0 {
		limits.Steps = DefaultSteps
	}
	result := &Result{Limits: limits, StrongK: -1, Rules: make([]Need, len(useful.G.Rules))}
	for _, n := range useful.G.Nodes {
		if n.Op.IsDecision() && useful.Reached(n) && len(liveBranches(useful, n)) > 1 {
			result.Rules[n.Rule.Index].K = 1
		}
	}
	var m *machine
	if conflicts := Conflicts(useful); conflicts != nil {
		m = newMachine(useful, shortest(), limits)
		for _, n := range conflicts {
			d := m.decide(n)
			result.Decisions = append(result.Decisions, d)
			result.Rules[n.Rule.Index].raise(d.Verdict, d.K)
		}
	}
	var whole Need
	for _, need := range result.Rules {
		whole.raise(need.Verdict, need.K)
	}
	result.Verdict, result.K = whole.Verdict, whole.K
	if whole.Verdict != Finite {
		return result
	}
	result.StrongK = whole.K
	for _, d := range result.Decisions {
		if m.pool(d); d.StrongK == 0 {
			result.StrongK = -1
		} else if result.StrongK >= 0 {
			result.StrongK = max(result.StrongK, d.StrongK)
		}
	}
	return result
}

func liveBranches(useful *sets.Sets, n *grammar.Node) []int {
	live := make([]int, 0, 4)
	for b := range n.Branches() {
		if part := sets.Part(n, b); part == nil || useful.Productive(part) {
			live = append(live, b)
		}
	}
	return live
}
