package judge

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sheet"
)

func nonterminal(r *grammar.Rule) sheet.Symbol { return sheet.Symbol{Kind: sheet.Nonterminal, Rule: r} }

func isRule(s sheet.Symbol) bool { return s.Kind == sheet.Nonterminal }

func symbolsOf(word derive.Word) []sheet.Symbol {
	symbols := make([]sheet.Symbol, len(word))
	for i, t := range word {
		symbols[i] = terminal(t)
	}
	return symbols
}

// ends returns where a right side can end in a string of symbols, given where it can begin.
func ends(n *grammar.Node, symbols []sheet.Symbol, starts []int) []int {
	var found []int
	add := func(more []int) (grew bool) {
		for _, at := range more {
			if !slices.Contains(found, at) {
				found, grew = append(found, at), true
			}
		}
		return grew
	}
	switch n.Op {
	case grammar.Term, grammar.Nonterm:
		for _, at := range starts {
			if at < len(symbols) && symbols[at] == sheet.SymbolsOf(n)[0] {
				found = append(found, at+1)
			}
		}
	case grammar.Eps, grammar.Seq:
		for _, sub := range n.Sub {
			starts = ends(sub, symbols, starts)
		}
		return starts
	default:
		for _, sub := range n.Sub {
			add(ends(sub, symbols, starts))
		}
		for n.Op.IsLoop() && add(ends(n.Sub[0], symbols, found)) {
		}
		if n.Op == grammar.Opt || n.Op == grammar.Star {
			add(starts)
		}
	}
	return found
}

// rewrites reports whether one form becomes another by rewriting its symbol at an index.
func rewrites(from, to []sheet.Symbol, at int) bool {
	after := len(from) - at - 1
	if !isRule(from[at]) || len(to) < at+after || !slices.Equal(from[:at], to[:at]) || !slices.Equal(from[at+1:], to[len(to)-after:]) {
		return false
	}
	middle := to[at : len(to)-after]
	return slices.Contains(ends(from[at].Rule.Root, middle, []int{0}), len(middle))
}

func (a *answer) derivation() Judgement {
	const longest = 300 // symbols of a form
	written := a.Derivation(a.text)
	if len(written.Broken) > 0 || len(written.Forms) == 0 {
		return unreadable(append(written.Broken, a.text)[0])
	}
	run, _ := a.q.Run(a.f)
	needed := 0
	run.Derivations[0].Tree().Walk(func(t *derive.Tree) {
		if t.Rule != nil {
			needed++
		}
	}, nil)
	j, form, goal := Judgement{Parts: needed}, []sheet.Symbol{nonterminal(run.Derivations[0].Start)}, symbolsOf(run.Input)
	fail := func(m Mistake) Judgement {
		if written.Other != nil && len(written.Forms) < needed {
			return unreadable(written.Other[len(written.Other)-1])
		}
		j.Right, j.Mistakes = min(j.Right, needed-1), []Mistake{m}
		return j
	}
	for i, next := range written.Forms {
		if slices.Equal(next, form) || j.Right == 0 && i == 0 && slices.Equal(next, goal) && len(written.Forms) > 2 { // the task restated
			continue
		}
		due, valid := slices.IndexFunc(form, isRule), false
		for at := 0; at < len(form) && len(next) <= longest; at++ {
			valid = valid || rewrites(form, next, at)
			if isRule(form[at]) && a.q.Order == "rightmost" {
				due = at
			}
		}
		switch m := (Mistake{Kind: BadStep, Step: j.Right + 1, Text: written.Texts[i]}); {
		case !valid:
			return fail(m)
		case a.q.Order != "any" && !rewrites(form, next, due):
			m.Kind, m.Symbol = WrongOrder, form[due]
			return fail(m)
		case !onTrack(next, goal):
			m.Kind = OffTrack
			return fail(m)
		}
		form, j.Right = next, j.Right+1
	}
	if !slices.Equal(form, goal) {
		return fail(Mistake{Kind: Unfinished, Step: j.Right})
	}
	j.Right = j.Parts
	return j
}

// onTrack reports whether the terminals at both ends of a form are those of the goal.
func onTrack(form, goal []sheet.Symbol) bool {
	first := slices.IndexFunc(form, isRule)
	if first < 0 {
		return slices.Equal(form, goal)
	}
	last := len(form)
	for !isRule(form[last-1]) {
		last--
	}
	tail := len(form) - last
	return first+tail <= len(goal) && slices.Equal(form[:first], goal[:first]) && slices.Equal(form[last:], goal[len(goal)-tail:])
}
