package judge

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/analyze/compare"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lint"
	"lookahead/analyze/parse"
	"lookahead/analyze/sheet"
)

func keyOf(g *grammar.Grammar) string {
	var b strings.Builder
	for _, r := range g.Rules {
		fmt.Fprint(&b, len(r.Name), r.Name, r.Body.Key())
	}
	return g.Starts[0].Name + " " + b.String()
}

func (a *answer) grammar() Judgement {
	readings, problem := a.Grammars(a.text)
	switch {
	case len(readings) == 0:
		return review("no grammar could be read: %s", problem)
	case readings[0].Strangers != nil:
		return review("the grammar has the symbol %q, which is none of the question's terminals and has no rule", readings[0].Strangers[0])
	}
	var j Judgement
	for i, reading := range readings {
		if reading.Strangers != nil {
			break
		}
		type key struct {
			q      *assignment.Question
			given  *analyze.Facts
			answer string
		}
		judge, _ := a.grammars.LoadOrStore(key{a.q, a.f, keyOf(reading.G)}, sync.OnceValue(func() Judgement { return a.judgeGrammar(reading) }))
		if other := judge.(func() Judgement)(); i == 0 || other.Right > j.Right {
			j, j.ended = other, reading.Ended
		}
	}
	return j
}

// judgeGrammar gives half the credit for the language and half for the properties.
func (a *answer) judgeGrammar(reading sheet.Grammar) Judgement {
	f := analyze.New(reading.G, studentLimits)
	j := Judgement{Facts: f}
	comparison := compare.Languages(a.f.G, f.G)
	for _, property := range a.q.Require {
		outcome := assignment.Has(f, property)
		if j.count(outcome == lint.Met, Mistake{Kind: Lacks, Text: property}); outcome == lint.Unknown {
			return Judgement{Facts: f, Review: "whether the grammar meets the requirement " + property + " is undecided"}
		}
	}
	weight := max(1, j.Parts)
	j.Parts += weight
	switch {
	case comparison.Verdict == compare.Different:
		// A property is no achievement in a grammar for quite another language.
		if j.Mistakes = slices.Insert(j.Mistakes, 0, Mistake{Kind: OtherLanguage, Comparison: &comparison}); !a.near(f) {
			j.Right = 0
		}
	case a.q.Ask == assignment.Rewrite && j.Right == 0 && j.Mistakes != nil && comparison.Method == compare.Renaming:
		j.Mistakes = slices.Insert(j.Mistakes, 0, Mistake{Kind: Unchanged})
	case comparison.Verdict == compare.Undecided && comparison.CheckedTo < leastTested:
		return Judgement{Facts: f, Review: "the languages could be compared only on very short sentences"}
	case comparison.Verdict == compare.Undecided:
		j.Unproved = comparison.CheckedTo
		fallthrough
	default:
		j.Right += weight
	}
	return j
}

// leastTested is the length up to which languages must agree to count as tested equal.
const leastTested = 6

// near reports whether a grammar has at least two of the four shortest sentences of the language.
func (a *answer) near(f *analyze.Facts) bool {
	sentences, _ := a.f.ShortestSentences(4)
	shared := 0
	for _, sentence := range sentences {
		word := (&assignment.Question{Input: a.f.G.Names(sentence)}).Word(f)
		if result, err := parse.General(f.Useful(), word); err == nil && result.Accepted() {
			shared++
		}
	}
	return shared >= min(2, len(sentences))
}
