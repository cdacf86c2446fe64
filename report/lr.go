package report

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
	"lookahead/analyze/lr"
	"lookahead/report/doc"
)

// An LRSpeller writes the symbols, productions and items of an LR table.
type LRSpeller struct {
	Speller
	*lr.BNF
}

// LR returns the speller for the expansion of the grammar.
func (s Speller) LR(b *lr.BNF) LRSpeller { return LRSpeller{s, b} }

// Symbol writes a terminal, a rule or a helper.
func (s LRSpeller) Symbol(symbol lr.Symbol) doc.Span {
	if s.IsTerminal(symbol) {
		return s.Terminal(grammar.Terminal(symbol))
	}
	if r := s.BNF.Rule(symbol); r != nil {
		return s.Speller.Rule(r)
	}
	return doc.Span{Text: s.Names[symbol], Style: doc.Nonterminal}
}

// Dotted writes a production with a dot after some symbols, or with none if dot is negative.
func (s LRSpeller) Dotted(production, at int) doc.Text {
	p := s.Productions[production]
	var words []doc.Text
	for _, symbol := range p.Right {
		words = append(words, doc.Text{s.Symbol(symbol)})
	}
	if at >= 0 {
		words = slices.Insert(words, at, doc.Text{dot})
	}
	if len(words) == 0 {
		words = []doc.Text{{epsilon}}
	}
	return doc.T(s.Symbol(p.Left), arrow, window(words, max(at, 0), 12, 24))
}

// Action words what a parser does.
func (s LRSpeller) Action(action int32) doc.Text {
	if action == lr.Shift {
		return doc.T("shift")
	}
	return doc.T("reduce ", s.Dotted(int(action), -1))
}

// StateNumbers numbers the states that a parser can be in; any other gets −1.
func StateNumbers(t *lr.Table) (numbers []int, count int) {
	for state := range t.States {
		if numbers = append(numbers, -1); !t.Accepting(int32(state)) {
			numbers[state] = count
			count++
		}
	}
	return numbers, count
}

// ProductionList writes the numbered productions.
func (s LRSpeller) ProductionList(limit int) doc.Listing {
	var listing doc.Listing
	for i := range min(limit, len(s.Productions)) {
		listing.Lines = append(listing.Lines, doc.T(doc.M(fmt.Sprintf("%*d  ", len(fmt.Sprint(len(s.Productions))), i)), s.Dotted(i, -1)))
	}
	return listing
}

// ActionTable writes ACTION and GOTO side by side.
func (s LRSpeller) ActionTable(t *lr.Table) doc.Table {
	numbers, _ := StateNumbers(t)
	table := doc.Table{Head: doc.Cells("State")}
	var columns []lr.Symbol
	for symbol := range lr.Symbol(len(t.Names)) {
		if !slices.ContainsFunc(t.Productions[:len(t.G.Starts)], func(p lr.Production) bool { return p.Origin == nil && p.Left == symbol }) {
			columns, table.Head = append(columns, symbol), append(table.Head, doc.T(s.Symbol(symbol)))
		}
	}
	for state := range int32(len(t.States)) {
		if numbers[state] < 0 {
			continue
		}
		row := []doc.Text{doc.T(numbers[state])}
		for _, symbol := range columns {
			var entries []string
			switch to := t.Goto(state, symbol); {
			case t.IsTerminal(symbol):
				for _, action := range t.Actions(state, grammar.Terminal(symbol), nil) {
					switch {
					case action != lr.Shift:
						entries = append(entries, fmt.Sprint("r", action))
					case numbers[to] < 0:
						entries = append(entries, "acc")
					default:
						entries = append(entries, fmt.Sprint("s", numbers[to]))
					}
				}
			case to >= 0:
				entries = []string{fmt.Sprint(numbers[to])}
			}
			if row = append(row, doc.T(strings.Join(entries, " / "))); len(entries) > 1 {
				row[len(row)-1] = row[len(row)-1].Bold()
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (w *writer) lr() {
	a := w.f.LR()
	if noSentence(w.f) {
		w.Say("The grammar has no sentence, so there is nothing to parse.")
		return
	}
	table, least := doc.Table{Head: doc.Cells("Class", "Is it?", "Conflicts")}, lr.LR1+1
	for class := lr.LR1; class >= lr.LR0; class-- {
		is, known := a.Is(class)
		answer, conflicts := yesNo(is), ""
		switch {
		case !known:
			answer = "undecided: too large"
		case is:
			least = class
		case class != lr.LR1:
			conflicts = conflictCount(a.Table(class).Tally())
		}
		table.Rows = slices.Insert(table.Rows, 0, doc.Cells(class.String(), answer, conflicts))
	}
	w.Say("The classes are those of the grammar as written, extended by ", w.LR(a.BNF).Dotted(0, -1), ".")
	w.Add(table)
	if least == lr.LR0 && !a.WithoutEndMarker() {
		w.Say("Courses that add no end marker count this grammar as not LR(0), since accepting then competes with a shift.")
	}
	if w.regular {
		w.Say("For LR, groups and options are multiplied out, and a loop over r becomes a helper rule ", doc.M("H → r | H r"),
			", named after the rule that it is in. Sentences and trees are still those of the rules as written.")
	}
	class := lr.LALR1
	switch {
	case w.opts.Class != nil:
		class = *w.opts.Class
		w.lrTables(class)
	case w.opts.Sections != nil:
		w.lrTables(class)
	default:
		w.Say(doc.C("--lr CLASS"), " adds the item sets, the automaton and the table of a class.")
	}
	w.lrConflicts(class)
}

func conflictCount(shiftReduce, reduceReduce int) string {
	var parts []string
	if shiftReduce > 0 {
		parts = append(parts, thousands(int64(shiftReduce))+" shift/reduce")
	}
	if reduceReduce > 0 {
		parts = append(parts, thousands(int64(reduceReduce))+" reduce/reduce")
	}
	return strings.Join(parts, " and ")
}

// stateItems writes the items of a state, with their lookaheads if it has any.
func (s LRSpeller) stateItems(t *lr.Table, state int32, kernelOnly bool) []doc.Text {
	items, lookaheads := t.Items(state)
	if kernelOnly {
		items = items[:len(t.States[state].Kernel)]
	}
	lines := make([]doc.Text, len(items))
	for i, it := range items {
		if lines[i] = s.Dotted(t.Dot(it)); lookaheads != nil && lookaheads[i].Len() > 0 {
			members := lookaheads[i].Members()
			lines[i] = doc.T(lines[i], doc.M("  ["), window(s.tokens(members), 0, 0, 12), doc.M("]"))
		}
	}
	return lines
}

func (w *writer) lrTables(class lr.Class) {
	const drawn, listed = 60, 120
	t, s := w.f.LR().Table(class), w.LR(w.f.LR().BNF)
	w.heading("The ", class, " automaton")
	if t == nil {
		w.Say("It is too large to build.")
		return
	}
	numbers, count := StateNumbers(t)
	if w.limit(count, listed) < count {
		w.Say("It has ", Count(count, "state"), " for ", Count(len(t.Productions), "production"), "; ", doc.C("--full"), " lists them and the table.")
		return
	}
	w.Say("It has ", Count(count, "state"), ". The productions are numbered for the table:")
	w.Add(s.ProductionList(len(t.Productions)))
	var listing doc.Listing
	graph, settled := doc.Graph{}, t.Settled()
	troubled := map[int32]bool{}
	for _, c := range settled.Conflicts() {
		troubled[c.State] = true
	}
	for state := range int32(len(t.States)) {
		if numbers[state] < 0 {
			continue
		}
		for i, line := range s.stateItems(t, state, false) {
			label := fmt.Sprintf("%-5s", agree(i+1, fmt.Sprint("I", numbers[state]), ""))
			listing.Lines = append(listing.Lines, doc.T(doc.M(label), line))
		}
		listing.Lines = append(listing.Lines, nil)
		label := fmt.Sprint(numbers[state], "\n", doc.Join(s.stateItems(t, state, true), "\n").String())
		graph.Vertices = append(graph.Vertices, doc.Vertex{Label: label, Role: doc.StateRole, Marked: troubled[state]})
		for _, tr := range t.States[state].Transitions {
			if numbers[tr.To] >= 0 {
				graph.Arcs = append(graph.Arcs, doc.Arc{From: numbers[state], To: numbers[tr.To], Label: s.Symbol(tr.Symbol).Text})
			}
		}
	}
	listing.Lines = listing.Lines[:len(listing.Lines)-1]
	w.Add(doc.Details{Summary: doc.T("The item sets", agree(min(int(class/lr.LALR1), 1), ", with lookaheads in brackets", "")), Blocks: []doc.Block{listing}})
	if count <= drawn {
		w.graph("automaton", graph, "The ", class, " automaton. Each state shows its kernel items, and one with a conflict is marked.")
	} else {
		w.Say("The diagram is left out, since it would have more than ", drawn, " states.")
	}
	w.Say("ACTION and GOTO: s shifts and goes to a state, r reduces by a production, and acc accepts.",
		agree(min(len(w.G.Precedence), 1), " Precedence has settled what it can.", ""))
	w.Add(SplitWide(s.ActionTable(settled))...)
	if class >= lr.LALR1 {
		w.merges()
	}
}

func (w *writer) merges() {
	merges := w.f.LR().Merges()
	if merges == nil {
		return
	}
	small, count := StateNumbers(w.f.LR().Table(lr.LALR1))
	large, all := StateNumbers(w.f.LR().Table(lr.LR1))
	if count == all {
		w.Say("LALR(1) merges no states: LR(1) has just as many.")
		return
	}
	w.Say("LALR(1) merges the ", Count(all, "state"), " of LR(1) into ", count, ", wherever they differ only in lookaheads:")
	table := doc.Table{Head: doc.Cells("LALR(1) state", "LR(1) states")}
	for state, group := range merges {
		var numbers []string
		for _, member := range group {
			numbers = append(numbers, fmt.Sprint(large[member]))
		}
		if len(group) > 1 {
			table.Row(small[state], strings.Join(numbers, ", "))
		}
	}
	w.Add(table)
}

func conflictKind(c lr.Conflict) string {
	if c.ShiftReduce() {
		return "Shift/reduce"
	}
	return "Reduce/reduce"
}

// sentenceOf writes the example of an action.
func (s LRSpeller) sentenceOf(e lr.Example) doc.Text {
	if e.Spurious {
		return doc.T(s.Sentence(e.Sentence, e.At, 0), " (never right before this token)")
	}
	return s.Sentence(e.Sentence, e.At, 1)
}

func (w *writer) lrConflicts(class lr.Class) {
	a := w.f.LR()
	t, conflicts := a.Conflicts(class)
	if t == nil {
		return
	}
	s, states := w.LR(a.BNF), min(class, lr.LALR1)
	if len(w.G.Precedence) > 0 {
		left := conflictCount(lr.Count(conflicts))
		w.Say("After the precedence declarations, ", class, " has ", agree(min(len(left), 1), left, "no"), " conflicts.")
	}
	numbers, _ := StateNumbers(t)
	shown := w.limit(len(conflicts), 10)
	for i, c := range conflicts[:shown] {
		w.heading(conflictKind(c), " conflict on ", w.Terminal(c.Token), " in ", states, " state ", numbers[c.State])
		evidence := a.Evidence(c)
		table := doc.Table{Head: doc.Cells("Action", "Item", "A sentence that needs it (• is the conflict)")}
		for _, e := range evidence.Examples {
			table.Row(strings.Fields(s.Action(e.Action).String())[0], s.Dotted(t.Dot(e.Item)), s.sentenceOf(e))
		}
		if len(table.Rows) < len(c.Actions) {
			w.Say("Some sentences are too long, or too costly to find.")
		}
		if len(table.Rows) > 0 {
			w.Add(table)
		}
		if evidence.Ambiguity != nil {
			e := evidence.Examples[evidence.Ambiguous]
			w.Say(doc.T("The grammar is ambiguous:").Bold(), " ", w.Sentence(e.Sentence, e.At, 0), " can be parsed with either action.")
			w.trees(fmt.Sprint("lr-conflict-", i+1), doc.Trees{w.Tree(evidence.Ambiguity[0].Tree(), nil), w.Tree(evidence.Ambiguity[1].Tree(), nil)},
				"Two parses of ", w.Word(e.Sentence), ".")
		}
	}
	w.leftOut(len(conflicts)-shown, "conflict")
}
