package report

import (
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/words"
	"lookahead/report/doc"
)

// wordSet writes a set of lookahead words, counted and cut if it is large. If
// ended is set, a word shorter than k is followed by the end marker.
func (w *writer) wordSet(l *ll.Lookahead, set words.Set, ended bool) doc.Text {
	count, limit := l.Store.Count(set), w.limit(2000, 16)
	if count == 0 {
		return doc.T("∅")
	}
	var members []doc.Text
	for _, word := range l.Store.List(set, limit) {
		if ended {
			members = append(members, w.Ahead(word, l.K))
		} else {
			members = append(members, w.Word(word))
		}
	}
	if count > int64(limit) {
		return doc.T(doc.Join(members[:limit/2], ", "), ", … (", thousands(count), " in all)")
	}
	return doc.Join(members, ", ")
}

func (w *writer) lookahead() {
	useful, k := w.f.Useful(), max(1, w.opts.K)
	l := ll.NewLookahead(useful, k)
	follow := l.Follow()
	var pooled []ll.Context
	strong := true
	for _, r := range w.G.Rules {
		if useful.Reached(r.Root) {
			pooled = append(pooled, ll.Context{Rule: r, After: follow[r.Index]})
		}
	}
	for _, n := range useful.Rows() {
		strong = strong && l.Contested(n, follow[n.Rule.Index]) == words.None
	}
	mark := len(w.Blocks)
	defer func() {
		if l.Store.Exhausted() {
			w.Blocks = w.Blocks[:mark]
			w.Say("The lookahead sets for k = ", k, " are too large to compute. The verdict does not depend on them.")
		}
	}()
	first, after := "FIRST"+subscript(k), "FOLLOW"+subscript(k)
	w.Say(first, " holds the first ", tokenCount(k), " of each string that a rule derives, and ", after, " those of what can follow it. Only parts of sentences count.")
	table := doc.Table{Head: doc.Cells("Rule", first, after)}
	for _, r := range w.G.Rules[:w.limit(len(w.G.Rules), 1000)] {
		table.Row(w.Rule(r), w.wordSet(l, l.First(r.Root), false), w.wordSet(l, follow[r.Index], true))
	}
	w.Add(table)
	w.leftOut(len(w.G.Rules)-len(table.Rows), "rule")
	w.heading("Lookahead sets of the branches")
	if strong {
		w.Say("The sets of each decision are disjoint, so the grammar is strong ", llOf(k), ", and one table serves every context.")
	} else {
		w.Say("Some sets of one decision overlap, so the grammar is not strong ", llOf(k), ".")
	}
	w.branchSets(l, pooled, false)
	if strong {
		w.lookaheadGrid(l, pooled, false)
		return
	}
	w.heading("By context")
	contexts, ok := l.Contexts(w.limit(20000, 500))
	if !ok {
		w.Say("The rules have too many contexts to list.")
		return
	}
	slices.SortStableFunc(contexts, func(a, b ll.Context) int { return a.Rule.Index - b.Rule.Index })
	w.Say("A full ", llOf(k), " parser knows its context: ", first, " of what follows the rule at this place in the derivation.")
	w.branchSets(l, contexts, true)
	w.lookaheadGrid(l, contexts, true)
}

func (w *writer) visitRows(contexts []ll.Context, visit func(n *grammar.Node, c ll.Context)) {
	for _, c := range contexts {
		for _, n := range w.G.Below(c.Rule.Root) {
			if w.f.Useful().Reached(n) && (n.Parent == nil || n.Op.IsDecision()) {
				visit(n, c)
			}
		}
	}
}

func (w *writer) rowName(l *ll.Lookahead, n *grammar.Node, c ll.Context, byContext bool) doc.Text {
	if byContext {
		return doc.T(w.Decision(n), " before ", w.wordSet(l, c.After, true))
	}
	return w.Decision(n)
}

func (w *writer) branchSets(l *ll.Lookahead, contexts []ll.Context, byContext bool) {
	table, all := doc.Table{Head: doc.Cells("Decision", "No.", "Branch", "Lookahead")}, 0
	w.visitRows(contexts, func(n *grammar.Node, c ll.Context) {
		if all += n.Branches(); w.limit(all, 600) < all {
			return
		}
		name, contested := w.rowName(l, n, c, byContext), l.Contested(n, c.After)
		for b := range n.Branches() {
			set := l.Branch(n, b, c.After)
			text := w.wordSet(l, set, true)
			if shared := l.Store.Intersect(set, contested); shared != words.None {
				text = doc.T(text, " — ", doc.T("clash").Bold(), " on ", w.wordSet(l, shared, true))
			}
			table.Row(name, b+1, w.Branch(n, b), text)
			name = nil
		}
	})
	w.Add(table)
	w.leftOut(all-len(table.Rows), "branch")
}

func (w *writer) lookaheadGrid(l *ll.Lookahead, contexts []ll.Context, byContext bool) {
	all := words.None
	w.visitRows(contexts, func(n *grammar.Node, c ll.Context) {
		for b := range n.Branches() {
			all = l.Store.Union(all, l.Branch(n, b, c.After))
		}
	})
	if count := l.Store.Count(all); count > int64(w.limit(10*maxColumns, maxColumns)) || count == 0 {
		w.Say("As a grid the ", llOf(l.K), " table would have ", thousands(count), " columns, so the list above stands for it.")
		return
	}
	w.Say("The ", llOf(l.K), " table; each cell holds the number of the branch to choose.")
	grid, column := doc.Table{Head: doc.Cells("M")}, map[string]int{}
	for word := range l.Store.All(all) {
		column[w.Word(word).String()] = len(grid.Head)
		grid.Head = append(grid.Head, w.Ahead(word, l.K))
	}
	w.visitRows(contexts, func(n *grammar.Node, c ll.Context) {
		row := make([]doc.Text, len(grid.Head))
		for b := range n.Branches() {
			for word := range l.Store.All(l.Branch(n, b, c.After)) {
				if cell := &row[column[w.Word(word).String()]]; *cell == nil {
					*cell = doc.T(b + 1)
				} else {
					*cell = doc.T(*cell, " / ", b+1).Bold()
				}
			}
		}
		row[0] = w.rowName(l, n, c, byContext)
		grid.Rows = append(grid.Rows, row)
	})
	w.Add(SplitWide(grid)...)
}
