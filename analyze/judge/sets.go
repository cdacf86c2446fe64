package judge

import (
	"slices"

	"lookahead/analyze/assignment"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sheet"
)

var epsilon = sheet.Symbol{Kind: sheet.Empty}

func terminal(t grammar.Terminal) sheet.Symbol { return sheet.Symbol{Kind: sheet.Terminal, Term: t} }

// A theory is the FIRST and FOLLOW sets that an answer is held against, by
// right side: the true ones, or those that the student has given earlier.
type theory struct {
	first, follow map[*grammar.Node][]sheet.Symbol
}

// theories returns the true theory and, if the question is chained to sets that have mistakes, the student's.
func (a *answer) theories() []theory {
	truth := theory{map[*grammar.Node][]sheet.Symbol{}, map[*grammar.Node][]sheet.Symbol{}}
	s := a.f.Sets()
	for _, r := range a.f.G.Rules {
		for t := range s.First(r.Root).All() {
			truth.first[r.Root] = append(truth.first[r.Root], terminal(t))
		}
		if s.Eps(r.Root) {
			truth.first[r.Root] = append(truth.first[r.Root], epsilon)
		}
		for t := range s.Follow(r.Root).All() {
			truth.follow[r.Root] = append(truth.follow[r.Root], terminal(t))
		}
	}
	own, slipped := truth, false
	for q := a.q.Of; q != nil && !q.Ask.WritesGrammar() && a.f.G.IsBNF(); q = q.Of {
		// Sets that are mostly wrong would make the later question another, easier one.
		if earlier := a.earlier[q]; earlier.sets != nil && 2*earlier.Right >= earlier.Parts && (earlier.Mistakes != nil || earlier.Carried) {
			switch q.Ask {
			case assignment.First:
				own.first, slipped = earlier.sets, true
			case assignment.Follow:
				own.follow, slipped = earlier.sets, true
			}
		}
	}
	if !slipped {
		return []theory{truth}
	}
	if a.q.Ask == assignment.Follow {
		own.follow = own.solveFollow(a)
	}
	return []theory{truth, own}
}

// begins returns what some parts can begin with, followed by after.
func (t theory) begins(parts []*grammar.Node, after []sheet.Symbol) []sheet.Symbol {
	var set []sheet.Symbol
	for _, n := range parts {
		if n.Op == grammar.Term {
			return union(set, []sheet.Symbol{terminal(n.Term)})
		}
		if set = union(set, t.first[n.Callee.Root]); !slices.Contains(t.first[n.Callee.Root], epsilon) {
			return set
		}
	}
	return union(set, after)
}

// union adds the terminals of more to a set.
func union(set, more []sheet.Symbol) []sheet.Symbol {
	for _, s := range more {
		if s.Kind == sheet.Terminal && !slices.Contains(set, s) {
			set = append(slices.Clip(set), s)
		}
	}
	return set
}

func (t theory) solveFollow(a *answer) map[*grammar.Node][]sheet.Symbol {
	g := a.f.G
	follow := map[*grammar.Node][]sheet.Symbol{g.Starts[0].Root: {terminal(g.End())}}
	for changed := true; changed; {
		changed = false
		for _, p := range sheet.Productions(g) {
			for i, n := range p.Factors() {
				if n.Op == grammar.Nonterm && a.f.Sets().Reached(n) {
					more := union(follow[n.Callee.Root], t.begins(p.Factors()[i+1:], follow[p.Rule.Root]))
					changed, follow[n.Callee.Root] = changed || len(more) > len(follow[n.Callee.Root]), more
				}
			}
		}
	}
	return follow
}

func (t theory) predict(production *grammar.Node) []sheet.Symbol {
	return t.begins(production.Factors(), t.follow[production.Rule.Root])
}

func (t theory) set(ask assignment.Ask, subject *grammar.Node) []sheet.Symbol {
	switch ask {
	case assignment.First:
		return t.first[subject]
	case assignment.Follow:
		return t.follow[subject]
	}
	return t.predict(subject)
}

// best judges under each theory, and keeps the judgement with fewest mistakes.
func best(theories []theory, judge func(theory) Judgement) Judgement {
	j := judge(theories[0])
	for _, own := range theories[1:] {
		if other := judge(own); len(other.Mistakes) < len(j.Mistakes) {
			j, j.Carried = other, true
		}
	}
	return j
}

// optional reports whether a member may be written or left out: where the start
// rule has an end marker of its own, nothing follows the start symbol.
func (a *answer) optional(subject *grammar.Node, s sheet.Symbol) bool {
	start := a.f.G.Starts[0]
	if a.q.Ask != assignment.Follow || subject != start.Root || s.Kind != sheet.Terminal {
		return false
	}
	marker, marked := ownEndMarker(start)
	if s.Term == a.f.G.End() {
		return marked || a.ended
	}
	return marked && s.Term == marker
}

// ownEndMarker returns the terminal with which a start rule marks the end of the input itself.
func ownEndMarker(start *grammar.Rule) (grammar.Terminal, bool) {
	parts := start.Root.Factors()
	if len(parts) < 2 || len(start.Sites) > 0 {
		return 0, false
	}
	last := parts[len(parts)-1]
	return last.Term, last.Op == grammar.Term && slices.Contains([]string{"$", "#", "⊣", "EOF"}, last.Expr.Name)
}

func (a *answer) sets() Judgement {
	written := a.Sets(a.text, a.q.Ask)
	subjects := sheet.Productions(a.f.G)
	if a.q.Ask != assignment.Predict {
		subjects = nil
		for _, r := range a.f.G.Rules {
			subjects = append(subjects, r.Root)
		}
	}
	switch {
	case len(written.Broken) > 0:
		return unreadable(written.Broken[0])
	case len(written.Of) == 0:
		return unreadable(a.text)
	}
	if a.ended && a.q.Ask == assignment.First {
		// S → α $ begins with the end marker exactly where S → α is nullable.
		for _, reading := range written.Of[a.f.G.Starts[0].Root] {
			if i := slices.Index(reading, terminal(a.f.G.End())); i >= 0 {
				reading[i] = epsilon
			}
		}
	}
	j := best(a.theories(), func(t theory) Judgement { return a.judgeSets(written, subjects, t) })
	// What seems to be left out may stand in a line that was not understood.
	for _, m := range j.Mistakes {
		if line := written.Amended[m.Node]; line != "" {
			return unreadable(line)
		}
		if len(written.Other) > 0 && (m.Kind == MissingSet || m.Kind == NoEmpty) {
			return unreadable(written.Other[len(written.Other)-1])
		}
	}
	return j
}

func (a *answer) judgeSets(written sheet.Sets, subjects []*grammar.Node, t theory) Judgement {
	j := Judgement{sets: map[*grammar.Node][]sheet.Symbol{}}
	// ε may stand in the FIRST sets or be listed apart. With neither, it is one omission.
	inside := false
	for _, readings := range written.Of {
		inside = inside || slices.ContainsFunc(readings, func(r sheet.Reading) bool { return slices.Contains(r, epsilon) })
	}
	unsaid, omitted := a.q.Ask == assignment.First && !inside && written.Nullable == nil, false
	for _, subject := range subjects {
		want := slices.DeleteFunc(slices.Clone(t.set(a.q.Ask, subject)), func(s sheet.Symbol) bool { return a.optional(subject, s) })
		readings, given := written.Of[subject]
		if !given {
			readings = []sheet.Reading{{}}
		}
		var closest Judgement
		for i, reading := range readings {
			reading = slices.Clone(reading)
			if a.q.Ask == assignment.First && (written.Nullable[subject.Rule] || unsaid && slices.Contains(want, epsilon)) {
				reading, omitted = append(reading, epsilon), omitted || unsaid
			}
			if one := a.judgeSet(subject, reading, want); i == 0 || len(one.Mistakes) < len(closest.Mistakes) {
				closest, j.sets[subject] = one, reading
			}
		}
		if !given && closest.Mistakes != nil {
			closest.Mistakes = []Mistake{{Kind: MissingSet, Node: subject}}
		}
		j.Right, j.Parts, j.Mistakes = j.Right+closest.Right, j.Parts+closest.Parts, append(j.Mistakes, closest.Mistakes...)
	}
	if omitted && !written.EpsFree && !a.assignment.Asks(assignment.Nullable) {
		j.count(false, Mistake{Kind: NoEmpty})
	}
	return j
}

func (a *answer) judgeSet(subject *grammar.Node, have, want []sheet.Symbol) Judgement {
	var j Judgement
	for _, s := range want {
		j.count(slices.Contains(have, s), Mistake{Kind: MissingMember, Node: subject, Symbol: s})
	}
	for i, s := range have {
		if !slices.Contains(want, s) && !a.optional(subject, s) && slices.Index(have, s) == i {
			j.count(false, Mistake{Kind: ExtraMember, Node: subject, Symbol: s})
		}
	}
	return j
}

func (a *answer) nullable() Judgement {
	written := a.Sets(a.text, assignment.Nullable)
	if len(written.Broken) > 0 || written.Nullable == nil {
		return unreadable(append(written.Broken, a.text)[0])
	}
	var j Judgement
	for _, r := range a.f.G.Rules {
		kind := ExtraMember
		if a.f.Sets().Eps(r.Root) {
			kind = MissingMember
		}
		j.count(written.Nullable[r] == a.f.Sets().Eps(r.Root), Mistake{Kind: kind, Node: r.Root, Symbol: epsilon})
	}
	if j.Mistakes != nil && written.Other != nil {
		return unreadable(written.Other[0])
	}
	return j
}
