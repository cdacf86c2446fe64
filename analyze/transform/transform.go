// Package transform rewrites grammars. Every step keeps the language, works on
// regular right sides, and leaves the rules that it does not need as they were.
package transform

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

// A Step is a rewriting, as "left-factor" or "inline=NAME".
type Step string

// The steps. Inline takes the name of a rule after "=".
const (
	Useless       Step = "useless"
	Epsilon       Step = "epsilon"
	Unit          Step = "unit"
	LeftRecursion Step = "left-recursion"
	LeftFactor    Step = "left-factor"
	Inline        Step = "inline"
	Iterate       Step = "iterate"
	BNF           Step = "bnf"
	CNF           Step = "cnf"
	LL1           Step = "ll1"
)

// StepNames lists the steps.
func StepNames() []string {
	return []string{"useless", "epsilon", "unit", "left-recursion", "left-factor", "inline=NAME", "iterate", "bnf", "cnf", "ll1"}
}

// Style says how new parts are written.
type Style int

// The styles.
const (
	AsWritten Style = iota // Plain for a grammar in BNF, and Regular for one in EBNF
	Plain                  // new rules with primed names
	Regular                // groups, options and loops
)

// A Reason says why a rule was changed.
type Reason int

// The reasons.
const (
	DerivesNothing Reason = iota
	NotReached
	DropEmpty    // its uses make up for the ε that it loses
	SplitEmpty   // it is left recursive and nullable, so its ε is set apart
	NewStart     // the start symbol derives ε and is used in a rule
	UnitRule     // an alternative is a lone nonterminal
	Exposed      // what it can begin with is brought to the front
	Substituted  // Change.Other is put in its place
	DirectLeft   // it begins with itself
	CommonPrefix // some branches begin alike
	HiddenPrefix // some branches begin alike once rules are put in their places
	Loop         // its recursion is a loop
	NoLoop       // a group, option or loop gets a rule
	ChomskyPairs // its alternatives become pairs of nonterminals
)

// A Change is one rewriting of one rule.
type Change struct {
	Step   Step
	Reason Reason
	Rule   string
	Other  string
	Before []grammar.Definition
	After  []grammar.Definition // the rule and those made for it; none if it was removed
}

// A Result is a rewritten grammar.
type Result struct {
	G       *grammar.Grammar
	Steps   []Step // with LL1 replaced by those that it chose, where those have names
	Changes []Change
	// Conflicts are the decisions of G that are not LL(1), if LL1 was asked for.
	Conflicts []*grammar.Node

	origin map[string]string
}

// Origin returns the user's rule that a rule was made for.
func (r *Result) Origin(name string) string {
	if from, made := r.origin[name]; made {
		return from
	}
	return name
}

// ErrTooLarge says that a step was stopped because its result grew past the limit.
var ErrTooLarge = errors.New("the result grows too large")

// An EmptyLanguage is a grammar that no step can rewrite, since its start symbol derives nothing.
type EmptyLanguage struct{ Start *grammar.Rule }

func (e *EmptyLanguage) Error() string { return e.Start.Name + " derives nothing" }

// Apply runs steps in turn.
func Apply(g *grammar.Grammar, steps []Step, style Style) (*Result, error) {
	w := newRewriter(g, style)
	searched := false
	for _, step := range steps {
		name, argument, _ := strings.Cut(string(step), "=")
		run := map[Step]func(){
			Useless: w.removeUseless, Epsilon: w.removeEpsilon, Unit: w.removeUnits, LeftRecursion: w.removeLeftRecursion,
			LeftFactor: w.leftFactor, Inline: func() { w.inline(argument) }, Iterate: w.iterate, BNF: w.toBNF, CNF: w.toCNF, LL1: w.searchLL1,
		}[Step(name)]
		if run == nil || (Step(name) == Inline) != (argument != "") {
			return nil, fmt.Errorf("unknown step %q: choose from %s", step, strings.Join(StepNames(), ", "))
		}
		if w.run(step, run); w.err != nil {
			return nil, fmt.Errorf("%s: %w", step, w.err)
		}
		searched = searched || step == LL1
	}
	result := &Result{G: w.freeze(), Steps: w.steps, Changes: w.changes, origin: w.origin}
	if searched {
		result.Conflicts = conflictsOf(result.G)
	}
	if len(steps) == 0 {
		result.G = g
	}
	return result, nil
}

// run carries a step out, and drops the rules that it leaves unused.
func (w *rewriter) run(step Step, do func()) {
	reached := w.reached()
	if w.step = step; step != LL1 {
		w.steps = append(slices.Clip(w.steps), step)
	}
	if do(); w.err == nil {
		w.step = step
		w.dropAbandoned(reached)
	}
}
