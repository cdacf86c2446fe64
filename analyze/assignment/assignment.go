// Package assignment reads an instructor's assignment file, checks that each
// question can be answered, and makes variants of it.
package assignment

import (
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/lint"
	"lookahead/analyze/source"
	"lookahead/analyze/transform"
)

// An Ask is a kind of question.
type Ask string

// The kinds of question.
const (
	Nullable   Ask = "nullable"
	First      Ask = "first"
	Follow     Ask = "follow"
	Predict    Ask = "predict"
	Table      Ask = "table"
	Classify   Ask = "classify"
	MinK       Ask = "min-k"
	Witness    Ask = "witness"
	Derivation Ask = "derivation"
	Trace      Ask = "trace"
	LRTable    Ask = "lr-table"
	Rewrite    Ask = "rewrite"
	Design     Ask = "design"
)

var asks = []Ask{Nullable, First, Follow, Predict, Table, Classify, MinK, Witness, Derivation, Trace, LRTable, Rewrite, Design}

// WritesGrammar reports whether the answer is a grammar.
func (a Ask) WritesGrammar() bool { return a == Rewrite || a == Design }

// ListsSets reports whether the answer is a set for each rule or production.
func (a Ask) ListsSets() bool { return a == First || a == Follow || a == Predict }

// The properties that a grammar may be required to have, beside the classes of package lint.
const (
	NoLeftRecursion = "no-left-recursion"
	LeftFactored    = "left-factored"
)

// Scoring says how mistakes cost points.
type Scoring struct {
	// Deduction is the cost of each mistake. If it is 0, credit is in proportion to what is right.
	Deduction float64
	Cap       float64 // the most that mistakes can cost; 0 for all the points
}

// An Assignment is questions on grammars.
type Assignment struct {
	File      *source.File
	Title     string
	Text      string
	Questions []*Question
	// Withhold keeps solutions out of the feedback, so that students can hand in again.
	Withhold bool
	Files    []string // the grammar files that it names, as written
	Variant  Variant  // zero for the assignment as written
}

// A Question is one task with its key.
type Question struct {
	ID     string
	Ask    Ask
	Points float64
	Text   string
	Span   source.Span
	Scoring

	// Facts is the grammar that the key is about: the given one or, if Of is
	// set, the key's answer to that. For Design it is the solution.
	Facts *analyze.Facts
	Of    *Question

	Require  []string
	Solution *analyze.Facts    // of Rewrite and Design
	Working  *transform.Result // how Solution was found, unless the file gives it
	Class    lint.Requirement  // of Classify and LRTable
	Justify  bool              // a "no" to Classify needs a conflict
	// EndMarker, if not nil, picks the convention for LR(0): with or without one.
	EndMarker *bool
	K         int      // of Witness
	Input     []string // of Derivation and Trace
	Method    analyze.Method
	Order     string // leftmost, rightmost or any
}

// Points returns the sum of the questions' points.
func (a *Assignment) Points() float64 {
	sum := 0.0
	for _, q := range a.Questions {
		sum += q.Points
	}
	return sum
}

// Asks reports whether some question is of a kind.
func (a *Assignment) Asks(ask Ask) bool {
	return slices.ContainsFunc(a.Questions, func(q *Question) bool { return q.Ask == ask })
}

// Source returns the question whose answer is this one's grammar, or nil if the grammar is given.
func (q *Question) Source() *Question {
	for q = q.Of; q != nil && !q.Ask.WritesGrammar(); {
		q = q.Of
	}
	return q
}

// Word returns the question's input in the terminals of a grammar; one that it lacks is −1.
func (q *Question) Word(f *analyze.Facts) derive.Word {
	word := make(derive.Word, len(q.Input))
	for i, name := range q.Input {
		if t, ok := f.G.Terminal(name); ok {
			word[i] = t
		} else {
			word[i] = -1
		}
	}
	return word
}
