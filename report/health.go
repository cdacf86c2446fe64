package report

import (
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
	"lookahead/report/doc"
)

func (w *writer) grammar() {
	rules := w.chosenRules()
	shown := w.limit(len(rules), 2000)
	w.fold("The "+Count(shown, "rule"), func() { w.Add(w.Rules(rules[:shown])) })
	w.leftOut(len(rules)-shown, "rule")
	if w.regular {
		w.Say("Brackets group; ", doc.M("?"), " marks an option, ", doc.M("*"), " any number of rounds and ", doc.M("+"), " at least one.")
	}
}

func (w *writer) health() {
	h := w.f.Health()
	if len(h.Unreachable)+len(h.Unproductive)+len(h.LeftRecursive) == 0 {
		w.Say("Every rule is reachable and productive, and none is left recursive.")
		return
	}
	list := func(label string, rules []*grammar.Rule, meaning string) doc.Text {
		if len(rules) == 0 {
			return doc.T(doc.T(label+":").Bold(), " none.")
		}
		return doc.T(doc.T(label+":").Bold(), " ", w.RuleList(rules, w.limit(len(rules), 60)), ". ", meaning)
	}
	w.Add(doc.List{Items: []doc.Text{
		list("Unreachable", h.Unreachable, "No start symbol leads to such a rule, so its FOLLOW is empty."),
		list("Unproductive", h.Unproductive, "Such a rule derives no string of terminals."),
		list("Left recursive", h.LeftRecursive, "Such a rule can begin with itself."),
	}})
	table, all := doc.Table{Head: doc.Cells("Left recursion", "Kind", "Through")}, 0
	for _, group := range h.Recursions {
		for _, cycle := range group.Cycles {
			if all++; w.limit(all, 60) == all {
				table.Row(w.cycle(cycle), recursionKind(cycle), w.cycleRules(cycle))
			}
		}
	}
	if all > 0 {
		w.fold(Count(all, "cycle"), func() { w.Add(table) })
		w.leftOut(all-len(table.Rows), "cycle")
	}
}

// cycle writes the rules that a left recursion goes round.
func (s Speller) cycle(sites []*grammar.Node) doc.Text {
	words := []doc.Text{{s.Rule(sites[0].Rule)}}
	for _, site := range sites {
		words = append(words, doc.T(doc.M("⇒ "), s.Rule(site.Callee), doc.M(" …")))
	}
	if len(words) > 12 {
		words = slices.Concat(words[:6], []doc.Text{{doc.M("⇒ ⋯")}}, words[len(words)-2:])
	}
	return doc.Join(words, blank)
}

func (s Speller) cycleRules(sites []*grammar.Node) doc.Text {
	const shown = 6
	var items []doc.Text
	for _, site := range sites[:min(len(sites), shown)] {
		items = append(items, s.Item(site))
	}
	if len(sites) > shown {
		items = append(items, doc.T(len(sites)-shown, " more"))
	}
	return doc.Join(items, ", ")
}

func recursionKind(sites []*grammar.Node) string {
	kind := agree(len(sites), "direct", "indirect")
	if slices.ContainsFunc(sites, sets.Hidden) {
		kind += ", behind a nullable part"
	}
	return kind
}
