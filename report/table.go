package report

import (
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
	"lookahead/report/doc"
)

// pageWidth is the number of characters across that a table may take.
const pageWidth = 100

// SplitWide cuts a table that is wider than a page into several, each of which
// repeats the first column.
func SplitWide(t doc.Table) []doc.Block {
	widths := make([]int, len(t.Head))
	for _, row := range append([][]doc.Text{t.Head}, t.Rows...) {
		for i, cell := range row {
			widths[i] = max(widths[i], min(len([]rune(cell.String())), 30)+3)
		}
	}
	var parts []doc.Block
	for from := 1; from < len(widths); {
		to, used := from, widths[0]
		for ; to < len(widths) && (to == from || used+widths[to] <= pageWidth); to++ {
			used += widths[to]
		}
		pick := func(row []doc.Text) []doc.Text { return append([]doc.Text{row[0]}, row[from:to]...) }
		part := doc.Table{Head: pick(t.Head)}
		for _, row := range t.Rows {
			part.Rows = append(part.Rows, pick(row))
		}
		parts, from = append(parts, part), to
	}
	return parts
}

// maxColumns is the number of terminals up to which the table is drawn as a grid.
const maxColumns = 40

func (w *writer) table() {
	s := w.f.Sets()
	rows := s.Rows()
	var clashing []*grammar.Node
	cells, branches := 0, 0
	for _, n := range rows {
		if branches += n.Branches(); s.Contested(n) != nil {
			clashing, cells = append(clashing, n), cells+s.Contested(n).Len()
		}
	}
	w.Say("A branch is chosen on its FiFo set: its ε-ffi, with its FOLLOW if it can be empty. An option or a loop is left on its own FOLLOW. ",
		"The table has ", Count(len(rows), "row"), ", and ", agree(min(cells, 1), Count(cells, "cell"), "no cell"),
		agree(max(cells, 1), " holds", " hold"), " more than one branch.")
	if w.limit(branches, 1500) < branches {
		w.Say("Only rows with a clash are listed; ", doc.C("--full"), " shows all.")
		rows = clashing
	}
	table, listed := doc.Table{Head: doc.Cells("Decision", "No.", "Branch", "FiFo")}, 0
	for _, n := range rows {
		if w.limit(len(table.Rows), 1500) < len(table.Rows) {
			break
		}
		listed++
		for b, contested := 0, s.Contested(n); b < n.Branches(); b++ {
			fifo := s.FiFo(n, b)
			name, text := doc.Text(nil), w.set(fifo)
			if b == 0 {
				name = w.Decision(n)
			}
			if fifo.Meets(contested) {
				text = doc.T(text, " — ", doc.T("clash").Bold(), " on ", w.Few(fifo.Intersect(contested), "and"))
			}
			table.Row(name, b+1, w.Branch(n, b), text)
		}
	}
	if len(table.Rows) > 0 {
		w.fold("The FiFo sets of "+Count(len(table.Rows), "branch"), func() { w.Add(table) })
	}
	w.leftOut(len(rows)-listed, "row")
	w.legend()
	if w.opts.Full || !w.large() && len(w.G.Terminals) <= maxColumns {
		w.grid(s.Rows())
	} else {
		w.Say("As a grid the table would have ", Count(len(w.G.Terminals), "column"), "; ", doc.C("--full"), " draws it.")
	}
	for _, n := range clashing[:min(len(clashing), 20)] {
		if useful := w.f.Useful(); !useful.Reached(n) || useful.Contested(n) == nil {
			w.Say("The clash at ", w.Decision(n), " is only due to parts that are in no sentence, so it is no conflict.")
		}
	}
}

// Grid returns the table M, a column for each terminal. A cell holds the right
// side to choose or, if numbered is set, the numbers of the branches.
func (s Speller) Grid(table *sets.Sets, rows []*grammar.Node, numbered bool) doc.Table {
	grid := doc.Table{Head: doc.Cells("M")}
	for t := range s.G.Terminals {
		grid.Head = append(grid.Head, doc.T(s.Terminal(grammar.Terminal(t))))
	}
	for _, n := range rows {
		row := make([]doc.Text, len(grid.Head))
		row[0] = s.Decision(n)
		for t, branches := range table.Row(n) {
			entries := make([]doc.Text, len(branches))
			for i, b := range branches {
				if entries[i] = doc.T(b + 1); numbered {
					continue
				}
				if entries[i] = doc.T(epsilon); sets.Part(n, b) != nil {
					entries[i] = s.Part(sets.Part(n, b))
				}
			}
			if row[t+1] = doc.Join(entries, " / "); len(entries) > 1 {
				row[t+1] = row[t+1].Bold()
			}
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}

func (w *writer) grid(rows []*grammar.Node) {
	grid := w.Grid(w.f.Sets(), rows, false)
	parts := SplitWide(grid)
	if len(parts) == 1 {
		w.Say("Each cell of M holds the right side to choose. An empty cell is a syntax error, and one with several entries is a clash.")
	} else {
		w.Say("Each cell of M holds the number of the branch to choose. An empty cell is a syntax error, and one with several numbers is a clash.")
		parts = SplitWide(w.Grid(w.f.Sets(), rows, true))
	}
	w.Add(parts...)
}
