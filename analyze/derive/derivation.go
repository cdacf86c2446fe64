// Package derive works with regular leftmost derivations.
//
// Such a derivation rewrites the leftmost part that is not a terminal: X to
// p(X), a choice to one branch, r? to r or nothing, r* to r r* or nothing, and
// r⁺ to r r*. Only decisions leave any freedom, so a derivation is the list of
// the branches it takes.
package derive

import (
	"errors"
	"fmt"
	"math"

	"lookahead/analyze/grammar"
)

// A Word is a string of terminals.
type Word = []grammar.Terminal

// A Derivation is a regular leftmost derivation from a start symbol.
type Derivation struct {
	Start   *grammar.Rule
	Choices []int
}

// A Part is an element of a sentential form.
type Part struct {
	Node *grammar.Node
	// Again marks a loop that has been round once; an r⁺ is then an r*.
	Again bool
}

// decides reports whether rewriting p takes a choice.
func (p Part) decides() bool { return p.Node.Op.IsDecision() && (p.Again || p.Node.Op != grammar.Plus) }

// Rewrite pushes what p is rewritten to, last part first. The branch matters
// only if p decides. A terminal and ε push nothing.
func (p Part) Rewrite(branch int, push func(Part)) {
	switch n := p.Node; {
	case n.Op == grammar.Nonterm:
		push(Part{Node: n.Callee.Root})
	case n.Op == grammar.Seq:
		for i := len(n.Sub) - 1; i >= 0; i-- {
			push(Part{Node: n.Sub[i]})
		}
	case n.Op == grammar.Alt:
		push(Part{Node: n.Sub[branch]})
	case n.Op.IsDecision() && (branch == 0 || !p.decides()):
		if n.Op.IsLoop() {
			push(Part{Node: n, Again: true})
		}
		push(Part{Node: n.Sub[0]})
	}
}

// A Step is one rewriting in a replay.
type Step struct {
	Part
	Branch  int // −1 if the part takes no choice
	Choices int // the number of choices taken before the step
	Tokens  int // the number of terminals derived before the step
	// Rest is the sentential form to the right of the part, last part first.
	// It is valid only during the step.
	Rest []Part
}

// Replay runs the derivation, shows each step to visit if that is not nil, and
// returns the sentence. It fails if the choices are not exactly a derivation.
func (d Derivation) Replay(visit func(Step)) (Word, error) {
	word := Word{}
	stack := []Part{{Node: d.Start.Root}}
	push := func(p Part) { stack = append(stack, p) }
	taken := 0
	for len(stack) > 0 {
		step := Step{Part: stack[len(stack)-1], Branch: -1, Choices: taken, Tokens: len(word), Rest: stack[:len(stack)-1]}
		if step.decides() {
			if taken == len(d.Choices) {
				return nil, errors.New("the derivation stops short of a sentence")
			}
			step.Branch = d.Choices[taken]
			if taken++; step.Branch < 0 || step.Branch >= step.Node.Branches() {
				return nil, fmt.Errorf("a decision in %s has no branch %d", step.Node.Rule.Name, step.Branch)
			}
		}
		if visit != nil {
			visit(step)
		}
		if step.Node.Op == grammar.Term {
			word = append(word, step.Node.Term)
		}
		stack = step.Rest
		step.Rewrite(step.Branch, push)
	}
	if taken < len(d.Choices) {
		return nil, errors.New("choices are left over when the derivation ends")
	}
	return word, nil
}

// Sentence returns what a valid derivation derives.
func (d Derivation) Sentence() Word {
	word, _ := d.Replay(nil)
	return word
}

// A Form is a sentential form of a leftmost derivation.
type Form struct {
	Done    Word
	Rest    []Part // first part first; neither a sequence nor ε
	Choices int    // the number of choices that led to it
}

// Forms returns the sentential forms that follow the start symbol, at most
// limit of them, and whether these are all. Replacing a nonterminal and
// choosing among its alternatives count as one step, as in plain BNF.
func (d Derivation) Forms(limit int) (forms []Form, complete bool) {
	return d.NarrowForms(limit, math.MaxInt)
}

// NarrowForms is Forms with only the first width parts of each rest.
func (d Derivation) NarrowForms(limit, width int) (forms []Form, complete bool) {
	var done Word
	complete = true
	word, _ := d.Replay(func(s Step) {
		n := s.Node
		if n.Op == grammar.Term {
			done = append(done, n.Term)
		}
		if n.Op != grammar.Nonterm && (!n.Op.IsDecision() || n.Op == grammar.Alt && n.Parent == nil) {
			return
		}
		if complete = complete && len(forms) < limit; complete {
			form := Form{Done: done[:len(done):len(done)], Rest: []Part{s.Part}, Choices: s.Choices}
			for i := len(s.Rest) - 1; i >= 0 && len(form.Rest) < width; i-- {
				form.Rest = append(form.Rest, s.Rest[i])
			}
			forms = append(forms, form)
		}
	})
	if complete {
		forms = append(forms, Form{Done: word, Choices: len(d.Choices)})
	}
	return forms, complete
}
