// Package parse runs parsers on an input and records what they do.
//
// Stacks are linked lists that are never changed, so recording a step, going
// back to a choice and trying a branch ahead all cost nothing. No parser
// recurses on the depth of its input.
package parse

import (
	"errors"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// ErrLimit says that a parser gave up before it knew the answer.
var ErrLimit = errors.New("the parser reached its step limit")

// Options say how a deterministic parser behaves.
type Options struct {
	Recover bool // go on after an error, in panic mode
	Trace   int  // how many steps to record
}

// An Error is a place where the input stops being the beginning of a sentence.
type Error struct {
	At       int      // the number of tokens before the first that cannot fit
	Expected sets.Set // exactly what could have come
	Skipped  int      // the tokens that recovery passed over
}

// Action is what a step does.
type Action uint8

// The actions.
const (
	Expand Action = iota // enter Rule, by Branch if its right side is a choice
	Choose               // take Branch of the decision Node
	Match                // read a token; bottom-up, shift it
	Return               // leave a rule
	Reduce               // by the production Branch
	Accept
	Fail    // the next token does not fit
	Skip    // pass over a token, to recover
	Abandon // give up Node or, bottom-up, the top of the stack, to recover
	Retreat // go back to the last choice with a branch left
)

// A Step is an action with the parser's configuration before it.
type Step struct {
	Action Action
	At     int    // the tokens read
	Place  Place  // top-down
	Stack  *Stack // bottom-up

	Rule    *grammar.Rule
	Node    *grammar.Node
	Branch  int
	Settled bool // a conflict was settled by taking the first action
}

// A Result is what a parser made of an input.
type Result struct {
	Input       derive.Word
	Derivations []derive.Derivation // none if rejected; two if found ambiguous
	Errors      []Error

	Start   *grammar.Rule // of the trace
	Steps   []Step        // the first Options.Trace of them
	Total   int           // the number of steps
	Settled int           // the number of conflicts settled
	Moves   []int32       // of an accepting bottom-up parse, as in package lr

	trace int
}

// Accepted reports whether the input is a sentence.
func (r *Result) Accepted() bool { return len(r.Errors) == 0 }

func (r *Result) record(s Step) {
	if r.Total++; len(r.Steps) < r.trace {
		r.Steps = append(r.Steps, s)
	}
	if s.Settled {
		r.Settled++
	}
}

// token returns the token after at others, or the end marker.
func (r *Result) token(g *grammar.Grammar, at int) grammar.Terminal {
	if at < len(r.Input) {
		return r.Input[at]
	}
	return g.End()
}

// fromEachStart runs a parser from each start symbol until one accepts.
// Otherwise it returns the run that got furthest.
func fromEachStart(useful *sets.Sets, input derive.Word, run func(i int, start *grammar.Rule) (*Result, error)) (*Result, error) {
	best, i := &Result{Input: input, Errors: []Error{{}}}, 0
	for _, start := range useful.G.Starts {
		if !useful.Reached(start.Root) {
			continue
		}
		r, err := run(i, start)
		switch i++; {
		case err != nil || r.Accepted():
			return r, err
		case i == 1 || r.Errors[0].At > best.Errors[0].At:
			best = r
		case r.Errors[0].At == best.Errors[0].At:
			best.Errors[0].Expected = best.Errors[0].Expected.Union(r.Errors[0].Expected)
		}
	}
	return best, nil
}
