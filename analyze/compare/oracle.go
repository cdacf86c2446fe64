package compare

import (
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/words"
)

// An oracle tests inclusions on short strings. It only guides the search for a
// proof: no proof rests on its word.
type oracle struct {
	*pair
	store   *words.Store
	strings map[int][2][]words.Set // by length: the strings of each node of each side
	unions  map[[2]int]words.Set
	longest int // of the strings that it looks at
}

const (
	oracleSteps  = 1_500_000
	oracleSlack  = 5 // tokens beyond the shortest string
	oracleLength = 18
)

func newOracle(p *pair, longest int) *oracle {
	return &oracle{p, words.NewStore(oracleSteps), map[int][2][]words.Set{}, map[[2]int]words.Set{}, longest}
}

func (o *oracle) of(f form, length int) words.Set {
	set := words.Epsilon
	for _, s := range slices.Backward(f) {
		set = o.store.ConcatWithin(o.ofSymbol(s, length), set, length)
	}
	return set
}

func (o *oracle) ofSymbol(s symbol, length int) words.Set {
	key := [2]int{int(s), length}
	set, known := o.unions[key]
	if known {
		return set
	}
	switch side, r := o.rule(s); {
	case o.isTerminal(s):
		set = o.store.Single(grammar.Terminal(s))
	case r == nil:
		for _, f := range o.alternatives[s] {
			set = o.store.Union(set, o.of(f, length))
		}
	default:
		if _, known := o.strings[length]; !known {
			o.strings[length] = [2][]words.Set{o.store.Strings(o.grammars[0], length, o.alphabet[0]), o.store.Strings(o.grammars[1], length, o.alphabet[1])}
		}
		set = o.strings[length][side][r.Root.ID]
	}
	o.unions[key] = set
	return set
}

// horizon returns the length up to which the strings of a form are looked at.
func (o *oracle) horizon(f form) int { return min((o.length(f)+oracleSlack+1)/2*2, o.longest) }

// within reports whether the short strings of a are strings of b.
func (o *oracle) within(a, b form) bool {
	if o.length(a) < o.length(b) {
		return false
	}
	length := o.horizon(a)
	return o.store.Minus(o.of(a, length), o.of(b, length)) == words.None && !o.store.Exhausted()
}

// meets reports whether some short string of a is one of b.
func (o *oracle) meets(a, b form) bool {
	length := o.horizon(a)
	return o.store.Intersect(o.of(a, length), o.of(b, length)) != words.None
}
