package assignment

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lr"
	"lookahead/analyze/parse"
)

// A Variant names one version of an assignment.
type Variant struct {
	Number int // from 1
	Seed   uint64
	// Check sums up its grammars and inputs, so that a sheet is never marked
	// against another version than it was written for.
	Check string
}

// MaxVariants is the most that can be made of one assignment.
const MaxVariants = 2000

// Variants makes n versions of an assignment. The first n of a seed are the
// same whatever n is.
//
// A version moves, changes, adds and drops terminals in the given grammars,
// and keeps their nonterminals and alternatives. It is kept only if it is as
// hard as the original, and if its sets are not those of an earlier version
// under other names. An input becomes the sentence with the same derivation.
func (a *Assignment) Variants(n int, seed uint64) ([]*Assignment, error) {
	const tries = 4000
	random := rand.New(rand.NewPCG(seed, 0x6c6f6f6b))
	var given []*analyze.Facts
	for _, q := range a.Questions {
		if q.Of == nil && q.Ask != Design && !slices.Contains(given, q.Facts) {
			given = append(given, q.Facts)
		}
	}
	if given == nil {
		return nil, errors.New("the assignment gives no grammar to make variants of")
	}
	seen := map[*analyze.Facts]map[string]bool{}
	var variants []*Assignment
	for failures := 0; len(variants) < n; failures++ {
		if failures > tries/100 {
			return variants, fmt.Errorf("found only %d variants as hard as the original; a grammar with more rules or terminals gives more", len(variants))
		}
		changed, fresh := map[*analyze.Facts]*analyze.Facts{}, false
		for _, f := range given {
			if seen[f] == nil {
				seen[f] = map[string]bool{}
			}
			other, isNew := sibling(f, random, seen[f], tries/len(given))
			changed[f], fresh = other, fresh || isNew
		}
		if v := a.with(changed); v != nil && fresh {
			v.Variant = Variant{len(variants) + 1, seed, v.check()}
			variants, failures = append(variants, v), 0
		}
	}
	return variants, nil
}

// sibling returns a grammar as hard as f, if possible one with a key not seen before.
func sibling(f *analyze.Facts, random *rand.Rand, seen map[string]bool, tries int) (*analyze.Facts, bool) {
	fallback, size, kind := f, weight(f), difficulty(f)
	for try := range tries {
		d := f.G.Draft()
		d.Examples = nil
		for range 1 + random.IntN(2+try/40) {
			mutate(d, f.G, random)
		}
		other := analyze.New(d.Freeze(), f.Limits)
		if gap := weight(other) - size; len(other.G.Terminals) != len(f.G.Terminals) || 5*max(gap, -gap) > size+5 {
			continue
		}
		key := fingerprint(other)
		if seen[key] && fallback != f || difficulty(other) != kind {
			continue
		}
		if fallback = other; !seen[key] {
			seen[key] = true
			return other, true
		}
	}
	return fallback, false
}

// mutate makes one change to the terminals of one alternative.
func mutate(d *grammar.Draft, g *grammar.Grammar, random *rand.Rand) {
	rule := &d.Rules[random.IntN(len(d.Rules))]
	alternatives := slices.Clone(rule.Body.Alternatives())
	i := random.IntN(len(alternatives))
	parts := slices.Clone(alternatives[i].Factors())
	if len(parts) == 0 || g.End() == 0 {
		return
	}
	at, terminal := random.IntN(len(parts)), grammar.Symbol(grammar.Term, g.Terminals[random.IntN(int(g.End()))])
	switch kind := random.IntN(4); {
	case parts[at].Op != grammar.Term || kind == 0:
		parts = slices.Insert(parts, at+random.IntN(2), terminal)
	case kind == 1 && len(parts) > 1:
		parts = slices.Delete(parts, at, at+1)
	case kind == 2 && len(parts) > 1:
		moved := parts[at]
		parts = slices.Insert(slices.Delete(parts, at, at+1), random.IntN(len(parts)), moved)
	default:
		parts[at] = terminal
	}
	alternatives[i] = grammar.Sequence(parts...)
	rule.Body = grammar.Choice(alternatives...)
}

// weight is the amount of writing in a grammar and its sets.
func weight(f *analyze.Facts) int {
	n := len(f.G.Nodes)
	for _, r := range f.G.Rules {
		n += f.Sets().First(r.Root).Len() + f.Sets().Follow(r.Root).Len()
	}
	return n
}

// difficulty is what must not change between variants.
func difficulty(f *analyze.Facts) string {
	h := f.Health()
	profile := fmt.Sprint(len(h.Unreachable), len(h.Unproductive), len(h.LeftRecursive), Unfactored(f.G) == nil, f.LL().Verdict, f.LL().K, len(f.LL().Decisions))
	for _, r := range f.G.Rules {
		profile += fmt.Sprint(f.Sets().Eps(r.Root), r.Root.Branches())
	}
	for class := range lr.LR1 + 1 {
		is, _ := f.LR().Is(class)
		profile += fmt.Sprint(is)
	}
	return profile
}

// fingerprint sums up the sets of a grammar in a way that no renaming changes.
func fingerprint(f *analyze.Facts) string {
	s, terminals := f.Sets(), make([][]string, len(f.G.Terminals))
	for _, r := range f.G.Rules {
		label := fmt.Sprint(s.Eps(r.Root), s.First(r.Root).Len(), s.Follow(r.Root).Len(), r.Root.Branches())
		for t := range grammar.Terminal(len(terminals)) {
			terminals[t] = append(terminals[t], fmt.Sprint(label, s.First(r.Root).Has(t), s.Follow(r.Root).Has(t)))
		}
	}
	labels := make([]string, len(terminals))
	for t, roles := range terminals {
		labels[t] = strings.Join(slices.Sorted(slices.Values(roles)), ",")
	}
	slices.Sort(labels)
	return strings.Join(labels, ";")
}

// with returns the assignment on other grammars, or nil if a question then has no answer.
func (a *Assignment) with(changed map[*analyze.Facts]*analyze.Facts) *Assignment {
	v, copies := *a, map[*Question]*Question{}
	v.Questions = nil
	for _, old := range a.Questions {
		q := *old
		switch q.Of = copies[old.Of]; {
		case q.Ask == Design:
		case q.Of == nil:
			q.Facts = changed[old.Facts]
		case q.Of.Ask.WritesGrammar():
			q.Facts = q.Of.Solution
		default:
			q.Facts = q.Of.Facts
		}
		if q.Ask == Rewrite && q.Facts != old.Facts {
			q.Solution, q.Working = nil, nil
		}
		if old.Input != nil && q.Facts != old.Facts && !carryInput(old, &q) || q.prepare() != "" {
			return nil
		}
		copies[old], v.Questions = &q, append(v.Questions, &q)
	}
	return &v
}

// carryInput gives a question the sentence that the old one's derivation has in the new grammar.
func carryInput(old, q *Question) bool {
	from, to := old, q
	for from.Of != nil && from.Of.Ask != Design {
		from, to = from.Of, to.Of
	}
	result, err := parse.General(from.Facts.Useful(), old.Word(from.Facts))
	if err != nil {
		return false
	}
	if !result.Accepted() { // a trace that ends in an error stays one
		again, err := parse.General(to.Facts.Useful(), q.Word(to.Facts))
		return err == nil && !again.Accepted()
	}
	d := result.Derivations[0]
	word, err := derive.Derivation{Start: to.Facts.G.Rules[d.Start.Index], Choices: d.Choices}.Replay(nil)
	q.Input = to.Facts.G.Names(word)
	return err == nil && len(word) <= len(old.Input)*3/2+2
}

func (a *Assignment) check() string {
	sum := crc32.NewIEEE()
	for _, q := range a.Questions {
		_, _ = fmt.Fprintln(sum, q.Input) // a hash takes any write
		for _, r := range q.Facts.G.Rules {
			if q.Of == nil {
				_, _ = fmt.Fprintln(sum, r.Name, r.Body.Key())
			}
		}
	}
	return fmt.Sprintf("%06x", sum.Sum32()&0xffffff)
}
