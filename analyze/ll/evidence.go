package ll

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
)

// A Fork is two derivations that part at a decision. Path leads from Start to
// the decision; each of Sides begins with its own branch and runs to the end
// of a sentence.
type Fork struct {
	Start *grammar.Rule
	Path  []int
	Sides [2][]int
}

// Derivation returns one of the two derivations.
func (f Fork) Derivation(side int) derive.Derivation {
	return derive.Derivation{Start: f.Start, Choices: slices.Concat(f.Path, f.Sides[side])}
}

// A Witness shows that a decision is not LL(K).
type Witness struct {
	Fork
	K         int
	Prefix    derive.Word    // u
	Lookahead derive.Word    // K:x = K:y; shorter than K only where the input ends
	Sentences [2]derive.Word // u x and u y
}

// Witness replays the fork and returns it as a witness for k. It reports false
// unless the fork parts at the decision and the rests agree on k tokens.
func (f Fork) Witness(decision *grammar.Node, k int) (Witness, bool) {
	w := Witness{Fork: f, K: k}
	if len(f.Sides[0]) == 0 || len(f.Sides[1]) == 0 || f.Sides[0][0] == f.Sides[1][0] {
		return w, false
	}
	var ahead [2]derive.Word
	for side := range 2 {
		at := -1
		word, err := f.Derivation(side).Replay(func(s derive.Step) {
			if s.Branch >= 0 && s.Choices == len(f.Path) && s.Node == decision {
				at = s.Tokens
			}
		})
		if err != nil || at < 0 {
			return w, false
		}
		w.Prefix, w.Sentences[side], ahead[side] = word[:at:at], word, word[at:min(at+k, len(word))]
	}
	w.Lookahead = ahead[0]
	return w, slices.Equal(ahead[0], ahead[1])
}

// A Run is a piece of a pumped list: it stands once, or n times if Repeated.
type Run[T any] struct {
	Items    []T
	Repeated bool
}

// Pumped is a list that depends on a number n.
type Pumped[T any] []Run[T]

// At returns the list for one n.
func (p Pumped[T]) At(n int) []T {
	list := []T{}
	for _, run := range p {
		if run.Repeated {
			list = append(list, slices.Repeat(run.Items, n)...)
		} else {
			list = append(list, run.Items...)
		}
	}
	return list
}

// A Proof is a fork for every n, whose two rests agree on their first n
// tokens. The proof of an ambiguity repeats nothing, and its rests are equal.
type Proof struct {
	Start  *grammar.Rule
	Path   Pumped[int]
	Sides  [2]Pumped[int]
	Prefix Pumped[grammar.Terminal]
	Rests  [2]Pumped[grammar.Terminal]
}

// At returns the fork for one n.
func (p *Proof) At(n int) Fork {
	return Fork{p.Start, p.Path.At(n), [2][]int{p.Sides[0].At(n), p.Sides[1].At(n)}}
}

// Ambiguous reports whether the proof is one sentence derived in two ways.
func (p *Proof) Ambiguous() bool {
	return !slices.ContainsFunc(slices.Concat(p.Rests[0], p.Rests[1]), func(r Run[grammar.Terminal]) bool { return r.Repeated }) &&
		slices.Equal(p.Rests[0].At(0), p.Rests[1].At(0))
}

// replays guards against a fault in the construction of a proof: for a few n
// the choices must derive just the sentences that the proof states.
func (p *Proof) replays(decision *grammar.Node) bool {
	for _, n := range []int{0, 1, 3} {
		w, ok := p.At(n).Witness(decision, n)
		for side := range 2 {
			ok = ok && slices.Equal(w.Sentences[side], append(p.Prefix.At(n), p.Rests[side].At(n)...))
		}
		if !ok {
			return false
		}
	}
	return true
}

// ambiguity returns the proof that a fork is, if it derives one sentence twice.
func ambiguity(decision *grammar.Node, f Fork) *Proof {
	w, ok := f.Witness(decision, 0)
	if !ok || !slices.Equal(w.Sentences[0], w.Sentences[1]) {
		return nil
	}
	rest := Pumped[grammar.Terminal]{{Items: w.Sentences[0][len(w.Prefix):]}}
	return &Proof{
		Start: f.Start, Path: Pumped[int]{{Items: f.Path}},
		Sides:  [2]Pumped[int]{{{Items: f.Sides[0]}}, {{Items: f.Sides[1]}}},
		Prefix: Pumped[grammar.Terminal]{{Items: w.Prefix}}, Rests: [2]Pumped[grammar.Terminal]{rest, rest},
	}
}
