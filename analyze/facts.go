// Package analyze gathers what is true of a grammar. Its subpackages do the
// work; [Facts] runs each analysis when it is first asked for, and once.
package analyze

import (
	"sync"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/parse"
	"lookahead/analyze/sets"
	"lookahead/analyze/source"
	"lookahead/analyze/transform"
)

// Facts are the analyses of one grammar. They are safe for concurrent use.
type Facts struct {
	G *grammar.Grammar
	// Notes say how the file was read: its guesses and simplifications.
	Notes  []source.Diagnostic
	Limits ll.Limits

	Sets     func() *sets.Sets // of the grammar as written
	Useful   func() *sets.Sets // without the parts that are in no sentence
	Health   func() sets.Health
	Shortest func() *derive.Shortest
	LL       func() *ll.Result
	LR       func() *lr.Analysis
	// Repair is what the search for an LL(1) form makes of the grammar, or nil
	// if the grammar is too large for that to be quick.
	Repair   func() *transform.Result
	Splitter func() *parse.Splitter
	Examples func() []Example
}

// New returns the facts of a grammar, none of them computed yet.
func New(g *grammar.Grammar, limits ll.Limits) *Facts {
	f := &Facts{G: g, Limits: limits}
	f.Sets = sync.OnceValue(func() *sets.Sets { return sets.Of(g) })
	f.Useful = sync.OnceValue(func() *sets.Sets { return f.Sets().Useful() })
	f.Health = sync.OnceValue(func() sets.Health { return f.Sets().Health() })
	f.Shortest = sync.OnceValue(func() *derive.Shortest { return derive.NewShortest(g) })
	f.LL = sync.OnceValue(func() *ll.Result { return ll.Analyze(f.Useful(), f.Shortest, limits) })
	f.LR = sync.OnceValue(func() *lr.Analysis { return lr.Analyze(f.Useful()) })
	f.Repair = sync.OnceValue(f.repair)
	f.Splitter = sync.OnceValue(func() *parse.Splitter { return parse.NewSplitter(g) })
	f.Examples = sync.OnceValue(f.examples)
	return f
}

func (f *Facts) repair() *transform.Result {
	const largest = 20_000 // nodes; PostgreSQL has about half as many
	if len(f.G.Nodes) > largest {
		return nil
	}
	result, _ := transform.Apply(f.G, []transform.Step{transform.LL1}, transform.AsWritten)
	return result
}

// An Example is an input with what the general parser made of it.
type Example struct {
	grammar.Example
	Chosen bool          // the file gives no examples, and this one was made up
	Result *parse.Result // nil if Err is not
	Err    error
}

func (f *Facts) examples() []Example {
	var examples []Example
	for _, given := range f.G.Examples {
		e := Example{Example: given}
		var input derive.Word
		if input, e.Err = f.Splitter().Split(given.Text); e.Err == nil {
			e.Result, e.Err = parse.General(f.Useful(), input)
		}
		examples = append(examples, e)
	}
	if examples != nil {
		return examples
	}
	d, ok := f.Shortest().Showcase()
	if !ok {
		return nil
	}
	result, err := parse.General(f.Useful(), d.Sentence())
	if err != nil {
		result = &parse.Result{Input: d.Sentence(), Derivations: []derive.Derivation{d}}
	}
	return []Example{{Chosen: true, Result: result}}
}
