// Package compare decides, where it can, whether two grammars have the same language.
//
// The question is undecidable, so there are three answers: a sentence that
// tells the languages apart, a proof that they are equal, or the length up to
// which they agree. docs/compare.md describes the methods.
package compare

import (
	"math/rand/v2"
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/parse"
	"lookahead/analyze/sets"
	"lookahead/analyze/transform"
	"lookahead/analyze/words"
)

// A Verdict is the answer of a comparison.
type Verdict string

// The verdicts.
const (
	Equal     Verdict = "equal"
	Different Verdict = "different"
	Undecided Verdict = "undecided"
)

// A Method is how equality was proved.
type Method string

// The methods, from the simplest.
const (
	Renaming  Method = "renaming"
	Automata  Method = "finite automata"
	Counting  Method = "counting"
	Induction Method = "induction on derivations"
)

// A Result is the outcome of a comparison.
type Result struct {
	Verdict Verdict
	Method  Method
	// Grammars are the two that were compared: those given, unless their classes
	// of characters had to be cut alike.
	Grammars [2]*grammar.Grammar

	Side       int // whose language alone has the sentence
	Sentence   derive.Word
	Derivation *derive.Derivation // nil if it is too long to find
	Shortest   bool

	CheckedTo int // all sentences of up to this many tokens agree
}

// The effort of a comparison, in the steps of each method.
const (
	quickSteps, quickLength       = 300_000, 8
	thoroughSteps, thoroughLength = 6_000_000, 40
	samples, longestSample        = 300, 60
)

type comparison struct {
	Result
	names    []string              // the terminals of both
	alphabet [2][]grammar.Terminal // each side's terminals in names
	shortest [2]*derive.Shortest
	useful   [2]*sets.Sets
}

func newComparison(left, right *grammar.Grammar) *comparison {
	c := &comparison{Result: Result{Verdict: Undecided, Grammars: alignClasses(left, right), CheckedTo: -1}}
	for side, g := range c.Grammars {
		c.alphabet[side], c.shortest[side], c.useful[side] = c.number(g), derive.NewShortest(g), sets.Of(g).Useful()
	}
	return c
}

// Languages compares the languages of two grammars.
func Languages(left, right *grammar.Grammar) Result {
	c := newComparison(left, right)
	for _, method := range []func(){
		func() { c.enumerate(quickSteps, quickLength) }, c.cover, c.prove,
		func() { c.enumerate(thoroughSteps, thoroughLength) }, c.sample,
	} {
		if method(); c.Verdict != Undecided {
			break
		}
	}
	if c.Verdict == Different && !c.Shortest {
		c.enumerate(thoroughSteps, len(c.Sentence)-1)
		c.Shortest = len(c.Sentence) == c.CheckedTo+1
	}
	return c.Result
}

func (c *comparison) number(g *grammar.Grammar) []grammar.Terminal {
	index := map[string]int{}
	for i, name := range c.names {
		index[name] = i
	}
	numbers := make([]grammar.Terminal, g.End())
	for t, name := range g.Terminals[:g.End()] {
		// A terminal keeps its quotes where a rule has its name, which the other grammar need not have.
		if last := len(name) - 1; last > 1 && name[0] == '\'' && name[last] == '\'' && g.Rule(name[1:last]) != nil {
			name = name[1:last]
		}
		i, known := index[name]
		if !known {
			i, c.names = len(c.names), append(c.names, name)
		}
		numbers[t] = grammar.Terminal(i)
	}
	return numbers
}

// own spells a word of the common alphabet in one side's terminals; one that the side lacks is −1.
func (c *comparison) own(side int, word derive.Word) derive.Word {
	own := make(derive.Word, len(word))
	for i, t := range word {
		own[i] = grammar.Terminal(slices.Index(c.alphabet[side], t))
	}
	return own
}

func (c *comparison) differ(side int, word derive.Word, shortest bool) {
	c.Verdict, c.Side, c.Sentence, c.Shortest, c.Derivation = Different, side, c.own(side, word), shortest, nil
	if result, err := parse.General(c.useful[side], c.Sentence); err == nil && result.Accepted() {
		c.Derivation = &result.Derivations[0]
	}
}

// enumerate lists both languages by length.
func (c *comparison) enumerate(steps, longest int) {
	store := words.NewStore(steps)
	for length := c.CheckedTo + 1; length <= longest; length++ {
		var language [2]words.Set
		for side, g := range c.Grammars {
			language[side] = store.Language(g, length, c.alphabet[side])
		}
		for side := range 2 {
			if only := store.Minus(language[side], language[1-side]); only != words.None && !store.Exhausted() {
				c.differ(side, store.List(only, 1)[0], true)
				return
			}
		}
		if store.Exhausted() {
			return
		}
		c.CheckedTo = length
	}
}

// try keeps a sentence of one side if the other rejects it, and it is the shortest such so far.
func (c *comparison) try(side int, sentence derive.Word) {
	if len(sentence) <= c.CheckedTo || len(sentence) > 4*longestSample || c.Verdict == Different && len(sentence) >= len(c.Sentence) {
		return
	}
	word := make(derive.Word, len(sentence))
	for i, t := range sentence {
		word[i] = c.alphabet[side][t]
	}
	if result, err := parse.General(c.useful[1-side], c.own(1-side, word)); err == nil && !result.Accepted() {
		c.differ(side, word, false)
	}
}

// cover tries a sentence for every branch.
func (c *comparison) cover() {
	for side, s := range c.shortest {
		cover, _ := s.Cover(20 * samples)
		for _, d := range cover {
			c.try(side, d.Sentence())
		}
	}
}

// sample tries random sentences, the same in every run.
func (c *comparison) sample() {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range samples {
		for side, s := range c.shortest {
			if d, ok := s.Random(random, 4+i*longestSample/samples); ok {
				c.try(side, d.Sentence())
			}
		}
	}
}

// prove shows each language to be part of the other.
func (c *comparison) prove() {
	empty := [2]bool{}
	for side, s := range c.useful {
		empty[side] = !slices.ContainsFunc(s.G.Starts, func(r *grammar.Rule) bool { return s.Productive(r.Root) })
	}
	if empty[0] && empty[1] {
		c.Verdict, c.Method = Equal, Automata
		return
	}
	plain := c.pair(transform.Useless, transform.BNF)
	if plain == nil {
		return
	}
	if plain.renamed() {
		c.Verdict, c.Method = Equal, Renaming
		return
	}
	var included, decided [2]bool
	var odd [2]derive.Word
	for side := range 2 {
		if automaton := plain.automaton(1 - side); automaton != nil {
			odd[side], included[side], decided[side] = plain.within(side, automaton)
		}
	}
	for side := range 2 {
		if decided[side] && !included[side] && (c.Verdict != Different || len(odd[side]) < len(c.Sentence)) {
			c.differ(side, odd[side], decided[1-side])
		}
	}
	if c.Verdict == Different {
		return
	}
	if included[0] && included[1] {
		c.Verdict, c.Method = Equal, Automata
		return
	}
	switch verdict, side, sentence := plain.count(); {
	case verdict == Different:
		c.differ(side, sentence, false)
	case verdict == Equal:
		c.Verdict, c.Method = Equal, Counting
	case c.induce(plain, included):
		c.Verdict, c.Method = Equal, Induction
	}
}

// induce reports whether induction proves the inclusions that are not known yet.
func (c *comparison) induce(plain *pair, included [2]bool) bool {
	// Grammars that differ by unit rules match derivation by derivation, however dense their language.
	if p := c.pair(transform.Useless, transform.BNF, transform.Unit, transform.Useless); p != nil && p.renamed() {
		return true
	}
	proves := func(p *pair) bool {
		for side := 0; side < 2 && p != nil; side++ {
			included[side] = included[side] || newProver(p).includes(p.starts[side], p.starts[1-side])
		}
		return included[0] && included[1]
	}
	return proves(plain) ||
		proves(c.pair(transform.Useless, transform.LeftRecursion, transform.BNF)) ||
		proves(c.pair(transform.Useless, transform.LL1, transform.BNF))
}
