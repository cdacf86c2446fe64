package course

import (
	"fmt"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/report"
	"lookahead/report/doc"
)

// blankTable returns the table to fill in, or nil.
func blankTable(q *assignment.Question) *doc.Table {
	if q.Source() != nil {
		return nil
	}
	s, g := report.NewSpeller(q.Facts.G), q.Facts.G
	var table doc.Table
	var names []doc.Text
	switch q.Ask {
	case assignment.First, assignment.Follow, assignment.Predict:
		corner := "Nonterminal"
		if q.Ask == assignment.Predict {
			corner = "Production"
		}
		table.Head = doc.Cells(corner, setNames[q.Ask])
		for _, n := range subjects(q.Ask, g) {
			names = append(names, subjectName(s, q.Ask, n))
		}
	case assignment.Table:
		table.Head = answer(q, q.Facts)[0].(doc.Table).Head
		for _, r := range g.Rules {
			names = append(names, doc.T(s.Rule(r)))
		}
	case assignment.LRTable: // a fixed number of rows, which gives away nothing
		table.Head, names = answer(q, q.Facts)[1].(doc.Table).Head, doc.Cells("0", "1", "2")
	case assignment.Trace:
		if q.Method == analyze.Regular {
			return nil
		}
		table.Head, names = doc.Cells("Step", "Stack", "Input", "Action"), doc.Cells("1", "2", "3")
	default:
		return nil
	}
	table.Blank = true
	for _, name := range names {
		table.Rows = append(table.Rows, append([]doc.Text{name}, make([]doc.Text, len(table.Head)-1)...))
	}
	return &table
}

var formHints = map[assignment.Ask]string{
	assignment.Nullable:   `List them, as in "Nullable: X, Y", or write "none".`,
	assignment.First:      "One line for each nonterminal, as in FIRST(X) = { p, q, ε }. You may type eps for ε.",
	assignment.Follow:     "One line for each nonterminal, as in FOLLOW(X) = { p, $ }.",
	assignment.Predict:    "One line for each production, as in PREDICT(X → p Y) = { p }. You may type -> for the arrow.",
	assignment.Table:      "A table with a production in each cell that has one, or one line for each such cell, as in M[X, p] = X → p Y.",
	assignment.Classify:   `Begin with "yes" or "no". Name a conflict as in "M[X, p]", or for LR as in "shift/reduce on p".`,
	assignment.MinK:       `A number, as in "k = 7", or "none".`,
	assignment.Witness:    "Two sentences, each on a line of its own.",
	assignment.Derivation: "The sentential forms in order, each on a line of its own or with => between them.",
	assignment.Trace:      `A table with the columns Step, Stack, Input and Action. Actions read "X → p Y", "match p", "shift", "reduce X → p Y" or "accept".`,
	assignment.LRTable:    "A table with a row for each state and a column for each symbol. Entries read s4, r2 or acc, and a state's number under GOTO.",
	assignment.Rewrite:    "One rule to a line, with the start symbol first, as in X -> p Y | eps.",
	assignment.Design:     "One rule to a line, with the start symbol first, as in X -> p Y | eps.",
}

func answerSheet(a *assignment.Assignment, kind string, fill func(*assignment.Question) []doc.Block) *doc.Document {
	d := &doc.Document{Title: a.Title + ": " + kind}
	if v := a.Variant; v.Number > 0 {
		d.Say(fmt.Sprintf("Variant %d, seed %d, check %s", v.Number, v.Seed, v.Check))
	}
	d.Add(doc.Comment("Write each answer under its heading, and keep the headings and all above them. Hand this file in as plain text."))
	for _, q := range a.Questions {
		d.Add(doc.Heading{Level: 2, Text: doc.T("Question ", q.ID)})
		d.Add(fill(q)...)
	}
	return d
}

// Sheet writes the blank answer sheet, which shows the form of each answer.
func Sheet(a *assignment.Assignment) *doc.Document {
	return answerSheet(a, "answer sheet", func(q *assignment.Question) []doc.Block {
		hint := formHints[q.Ask]
		if q.Method == analyze.Regular {
			hint = formHints[assignment.Derivation]
		}
		blocks := []doc.Block{doc.Comment(task(q).String() + "\n" + hint)}
		switch table := blankTable(q); {
		case table != nil && q.Ask.ListsSets():
			var blanks []doc.Text
			for _, n := range subjects(q.Ask, q.Facts.G) {
				blanks = append(blanks, doc.T(setName(report.NewSpeller(q.Facts.G), q.Ask, n), doc.M(" =")))
			}
			return append(blocks, lines(blanks...)...)
		case table != nil:
			return append(blocks, *table)
		}
		return blocks
	})
}

// Key writes an answer sheet that earns full marks.
func Key(a *assignment.Assignment) *doc.Document {
	return answerSheet(a, "key", func(q *assignment.Question) []doc.Block { return answer(q, q.Facts) })
}
