// Package parse runs parsers on an input and records what they do.
package parse

import (
	"errors"

	"lookahead/analyze/derive"
	"lookahead/analyze/sets"
)

// ErrLimit says that a parser gave up before it knew the answer.
var ErrLimit = errors.New("the parser reached its step limit")

// An Error is a place where the input stops being the beginning of a sentence.
type Error struct {
	At       int      // the number of tokens before the first that cannot fit
	Expected sets.Set // exactly what could have come
}

// A Result is what a parser made of an input.
type Result struct {
	Input       derive.Word
	Derivations []derive.Derivation // none if rejected; two if found ambiguous
	Errors      []Error
}

// Accepted reports whether the input is a sentence.
func (r *Result) Accepted() bool { return len(r.Errors) == 0 }
