package report

import (
	"fmt"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
	"lookahead/report/doc"
)

// setNames gives each long set a short name, so that it is written out once.
type setNames struct {
	number map[string]int
	sets   []sets.Set
	listed int
}

// longSet is the size above which a set of a large grammar goes by a name.
const longSet = 10

func setName(number int) string { return "Σ" + subscript(number) }

// set writes a set for a cell of a table.
func (w *writer) set(set sets.Set) doc.Text {
	size := set.Len()
	if size <= longSet || !w.large() && size <= 3*longSet {
		return w.Members(set)
	}
	if w.named == nil {
		w.named = &setNames{number: map[string]int{}}
	}
	for set[len(set)-1] == 0 {
		set = set[:len(set)-1]
	}
	key := fmt.Sprint([]uint64(set))
	if w.named.number[key] == 0 {
		w.named.sets = append(w.named.sets, set)
		w.named.number[key] = len(w.named.sets)
	}
	return doc.T(setName(w.named.number[key]), " (", size, ")")
}

// explained is set, with each member's chain of inclusions as its tip.
func (w *writer) explained(ref sets.Ref) doc.Text {
	set := w.f.Sets().Value(ref)
	text := w.set(set)
	if !w.opts.Browsed || len(w.G.Rules) > 10*largeGrammar || text[0].Style != doc.Terminal {
		return text
	}
	for i, t := range set.Members() {
		text[2*i].Tip = w.Chain(w.f.Sets().Why(ref, t), t)
	}
	return text
}

// legend lists the sets that were named since it was last called.
func (w *writer) legend() {
	if w.named == nil || w.named.listed == len(w.named.sets) {
		return
	}
	table, cut := doc.Table{Head: doc.Cells("Set", "Members")}, false
	fresh := w.named.sets[w.named.listed:]
	for i, set := range fresh[:w.limit(len(fresh), 1000)] {
		members := set.Members()
		shown := w.limit(len(members), 150)
		text := doc.Join(w.tokens(members[:shown]), " ")
		if shown < len(members) {
			text, cut = doc.T(text, " and ", len(members)-shown, " more"), true
		}
		table.Row(setName(w.named.listed+i+1), text)
	}
	w.named.listed = len(w.named.sets)
	w.Say("A long set goes by a name, with its size in brackets.")
	w.fold(Count(len(table.Rows), "long set"), func() { w.Add(table) })
	if cut || len(table.Rows) < len(fresh) {
		w.Say("The longest lists are cut; ", doc.C("--full"), " shows them whole.")
	}
}

func (w *writer) sets() {
	s := w.f.Sets()
	w.Say("eps says whether a rule can derive ε. ε-ffi is FIRST without ε: the terminals that the rule can begin with. ",
		"FOLLOW holds the terminals that can come directly after it.")
	table := doc.Table{Head: doc.Cells("Rule", "eps", "ε-ffi", "FOLLOW", "Least k")}
	for _, r := range w.G.Rules {
		k := w.f.LL().Rules[r.Index]
		table.Row(w.Rule(r), yesNo(s.Eps(r.Root)), w.explained(sets.Ref{Kind: sets.FirstOf, Rule: r}),
			w.explained(sets.Ref{Kind: sets.FollowOf, Rule: r}), need(k.Verdict, k.K))
	}
	w.Add(table)
	if follows := s.TerminalFollow(); len(follows) > 0 {
		table = doc.Table{Head: doc.Cells("Terminals", "FOLLOW")}
		row := map[string]int{} // terminals with one FOLLOW share a row
		for t, follow := range follows {
			text := w.set(follow)
			if i, seen := row[text.String()]; seen {
				table.Rows[i][0] = append(table.Rows[i][0], doc.Span{Text: " "}, w.Terminal(grammar.Terminal(t)))
				continue
			}
			row[text.String()] = len(table.Rows)
			table.Row(w.Terminal(grammar.Terminal(t)), text)
		}
		w.fold("FOLLOW of the "+Count(len(follows), "terminal"), func() { w.Add(table) })
	}
	w.legend()
}

// itemNodes returns the nodes that get a row: all but the choice that is a
// whole rule, whose sets are those of the rule.
func (w *writer) itemNodes() []*grammar.Node {
	var nodes []*grammar.Node
	for _, n := range w.G.Nodes {
		if n.Op != grammar.Alt || n.Parent != nil {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func (w *writer) items() {
	s, nodes := w.f.Sets(), w.itemNodes()
	if len(nodes) > 300 && !w.opts.Full {
		w.Say("The ", Count(len(nodes), "dotted item"), " are left out; ", doc.C("--full"), " shows them.")
		return
	}
	w.Say("Each row is about the part after the dot. Its FOLLOW comes from the part around it, and belongs to this place in the rule alone.")
	table := doc.Table{Head: doc.Cells("Item", "Part", "eps", "ε-ffi", "FOLLOW")}
	for _, n := range nodes {
		table.Row(w.Item(n), w.Part(n), yesNo(s.Eps(n)), w.set(s.First(n)), w.set(s.Follow(n)))
	}
	if len(nodes) > 24 {
		w.Add(doc.Details{Summary: doc.T(Count(len(nodes), "item")), Blocks: []doc.Block{table}})
	} else {
		w.Add(table)
	}
	w.legend()
}

// SetWorking shows how the nullable, first or follow sets are found by hand.
func SetWorking(f *analyze.Facts, kind string, level int) []doc.Block {
	w := newWriter(f, Options{Sections: []string{"constraints"}})
	if w.level = level; kind != "nullable" {
		w.Say("ε-ffi is FIRST without ε.")
		w.constraints()
	}
	w.someRounds(kind != "follow", map[string][]sets.RefKind{"first": {sets.FirstOf}, "follow": {sets.FollowOf}}[kind]...)
	return w.Blocks
}

func (w *writer) rounds() { w.someRounds(true, sets.FirstOf, sets.FollowOf) }

func (w *writer) someRounds(withEps bool, kinds ...sets.RefKind) {
	const most = 40
	s := w.f.Sets()
	w.Say("Every set starts empty. Each round applies all the subset constraints to the sets of the round before, ",
		"until a round adds nothing. A cell shows what its round adds.")
	write := func(title string, rounds int, complete bool, added func(round, rule int) doc.Text) {
		w.heading(title)
		if rounds == 0 {
			w.Say("The first round adds nothing.")
			return
		}
		table := doc.Table{Head: doc.Cells("Rule")}
		for round := range rounds {
			table.Head = append(table.Head, doc.T("Round ", round+1))
		}
		for _, r := range w.G.Rules[:w.limit(len(w.G.Rules), 300)] {
			row := []doc.Text{{w.Rule(r)}}
			for round := range rounds {
				row = append(row, added(round, r.Index))
			}
			table.Rows = append(table.Rows, row)
		}
		w.Add(SplitWide(table)...)
		w.leftOut(len(w.G.Rules)-len(table.Rows), "rule")
		if !complete {
			w.Say("The iteration goes on; only its first ", most, " rounds are shown.")
		}
	}
	if eps, complete := s.EpsRounds(most); withEps {
		write("eps", len(eps), complete, func(round, rule int) doc.Text {
			if eps[round][rule] && (round == 0 || !eps[round-1][rule]) {
				return doc.T("yes")
			}
			return nil
		})
	}
	for _, kind := range kinds {
		rounds, complete := s.Rounds(kind, most)
		write(map[sets.RefKind]string{sets.FirstOf: "ε-ffi", sets.FollowOf: "FOLLOW"}[kind], len(rounds), complete, func(round, rule int) doc.Text {
			added := rounds[round][rule]
			if round > 0 {
				added = added.Minus(rounds[round-1][rule])
			}
			if added.Len() == 0 {
				return nil
			}
			return w.set(added)
		})
	}
	w.legend()
}
