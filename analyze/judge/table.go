package judge

import (
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sheet"
)

func (a *answer) table() Judgement {
	written := a.Table(a.text)
	switch {
	case len(written.Broken) > 0:
		return unreadable(written.Broken[0])
	case len(written.Cells) == 0:
		return unreadable(a.text)
	}
	predicts := []func(*grammar.Node) []sheet.Symbol{}
	for _, t := range a.theories() {
		predicts = append(predicts, t.predict)
	}
	if own := a.earlier[a.q.Of]; own.sets != nil && a.q.Of.Ask == assignment.Predict && 2*own.Right >= own.Parts {
		predicts = append(predicts, func(p *grammar.Node) []sheet.Symbol { return own.sets[p] })
	}
	var j Judgement
	for i, predict := range predicts {
		if other := a.judgeTable(written, predict); i == 0 || len(other.Mistakes) < len(j.Mistakes) {
			j, j.Carried = other, i > 0
		}
	}
	// A whole row that is missing may be among the lines that were not understood.
	for _, r := range a.f.G.Rules {
		filled := false
		for cell := range written.Cells {
			filled = filled || cell.Rule == r
		}
		if i := slices.IndexFunc(written.Other, func(line string) bool { return strings.ContainsAny(line, "→|=") }); i >= 0 && !filled && j.Mistakes != nil {
			return unreadable(written.Other[i])
		}
	}
	const explained = 10
	for i, m := range j.Mistakes[:min(len(j.Mistakes), explained)] {
		if m.Want != nil && !j.Carried {
			j.Mistakes[i].Sentence = a.needing(m.Want[0], m.Symbol.Term)
		}
	}
	return j
}

func (a *answer) judgeTable(written sheet.Table, predict func(*grammar.Node) []sheet.Symbol) Judgement {
	j, g := Judgement{cells: written.Cells}, a.f.G
	for _, r := range g.Rules {
		row := map[grammar.Terminal][]*grammar.Node{}
		for _, p := range r.Root.Alternatives() {
			for _, s := range predict(p) {
				row[s.Term] = append(row[s.Term], p)
			}
		}
		for t := range g.End() + 1 {
			have, want := written.Cells[sheet.Cell{Rule: r, Token: t}], row[t]
			if len(have)+len(want) == 0 || len(have) == 0 && !a.f.Sets().Reached(r.Root) {
				continue
			}
			var texts []string
			right := len(have) == len(want)
			for _, e := range have {
				texts, right = append(texts, e.Text), right && slices.Contains(want, e.Alternative)
			}
			j.count(right, Mistake{Kind: WrongCell, Node: r.Root, Symbol: terminal(t), Want: want, Text: strings.Join(texts, " / ")})
		}
	}
	return j
}

// needing returns a short sentence whose parse takes a production with a token next, or nil.
func (a *answer) needing(production *grammar.Node, t grammar.Terminal) derive.Word {
	for _, d := range a.samples(a.f) {
		sentence, found := append(d.Sentence(), a.f.G.End()), false
		_, _ = d.Replay(func(s derive.Step) { found = found || s.Node == production && sentence[s.Tokens] == t })
		if found {
			return sentence[:len(sentence)-1]
		}
	}
	return nil
}

// samples returns many short derivations, the shortest first and the same in every run.
func (j *Judge) samples(f *analyze.Facts) []derive.Derivation {
	const count, spare = 400, 10
	made, _ := j.sampled.LoadOrStore(f, sync.OnceValue(func() []derive.Derivation {
		var all []derive.Derivation
		random := rand.New(rand.NewPCG(1, 1))
		for i := range count {
			if d, ok := f.Shortest().Random(random, i*spare/count); ok {
				all = append(all, d)
			}
		}
		slices.SortStableFunc(all, func(a, b derive.Derivation) int { return len(a.Choices) - len(b.Choices) })
		return slices.CompactFunc(all, func(a, b derive.Derivation) bool { return slices.Equal(a.Choices, b.Choices) })
	}))
	return made.(func() []derive.Derivation)()
}
