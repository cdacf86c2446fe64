// Package course sets questions and awards marks: it words an assignment as
// papers, and judgements as marks and feedback.
package course

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/analyze/lint"
	"lookahead/analyze/sheet"
	"lookahead/report"
	"lookahead/report/doc"
)

// Number writes points without needless digits.
func Number(points float64) string { return strconv.FormatFloat(points, 'f', -1, 64) }

func pointsText(points float64) string {
	if points == 1 {
		return "1 point"
	}
	return Number(points) + " points"
}

func titleOf(a *assignment.Assignment, kind string) string {
	title := a.Title
	if kind != "" {
		title += ": " + kind
	}
	if a.Variant.Number > 0 {
		title += fmt.Sprintf(" (variant %d)", a.Variant.Number)
	}
	return title
}

func propertyName(property string) string {
	switch property {
	case assignment.NoLeftRecursion:
		return "free of left recursion"
	case assignment.LeftFactored:
		return "left factored"
	}
	requirement, _ := lint.Require(property)
	return requirement.String()
}

var methodNames = map[analyze.Method]string{
	analyze.Table: "the table-driven LL(1) parser", analyze.Items: "the item pushdown automaton", analyze.Descent: "a recursive-descent parser",
	analyze.Backtrack: "a backtracking parser that tries the alternatives in order", analyze.ShiftReduce: "a shift-reduce parser",
}

// task words what a question asks.
func task(q *assignment.Question) doc.Text {
	s, subject := report.NewSpeller(q.Facts.G), "the grammar"
	if from := q.Source(); from != nil {
		subject = "your grammar from question " + from.ID
	}
	var properties []doc.Text
	for _, property := range q.Require {
		properties = append(properties, doc.T(propertyName(property)))
	}
	input := s.Word(q.Word(q.Facts))
	switch q.Ask {
	case assignment.Nullable:
		return doc.T("Which nonterminals of ", subject, " can derive ε?")
	case assignment.First:
		return doc.T("Give the FIRST set of each nonterminal of ", subject, ".")
	case assignment.Follow:
		return doc.T("Give the FOLLOW set of each nonterminal of ", subject, ". ", s.Terminal(q.Facts.G.End()), " marks the end of the input.")
	case assignment.Predict:
		return doc.T("Give the predict set of each production of ", subject, ": the tokens on which an LL(1) parser chooses it.")
	case assignment.Table:
		return doc.T("Fill in the LL(1) table of ", subject, ".")
	case assignment.Classify:
		if q.Justify {
			return doc.T("Is ", subject, " ", q.Class, "? If it is not, name a conflict.")
		}
		return doc.T("Is ", subject, " ", q.Class, "?")
	case assignment.MinK:
		return doc.T("What is the least k for which ", subject, " is LL(k)? If there is none, say so.")
	case assignment.Witness:
		return doc.T("Show that ", subject, " is not LL(", q.K, "): give two sentences whose leftmost derivations part at a choice after which both go on with the same ",
			strings.TrimPrefix(report.Count(q.K, "token"), "1 "), ".")
	case assignment.LRTable:
		return doc.T("Build the ", q.Class, " table of ", subject, ", with ACTION and GOTO. Number the states and the productions as you like.")
	case assignment.Rewrite, assignment.Design:
		text := doc.T("Rewrite ", subject, " without changing its language.")
		if q.Ask == assignment.Design {
			text = doc.T("Write a grammar for this language.")
		}
		if properties != nil {
			text = doc.T(text, " The result must be ", doc.Series(properties, "and"), ".")
		}
		return text
	}
	if q.Ask == assignment.Derivation || q.Method == analyze.Regular {
		return doc.T("Give a ", strings.Replace(q.Order+" ", "any ", "", 1), "derivation of ", input, " in ", subject, ".")
	}
	name := methodNames[q.Method]
	if name == "" {
		name = "the " + q.Class.String() + " parser"
	}
	return doc.T("Trace ", name, " for ", subject, " on the input ", input, ". Give the stack, the rest of the input and the action of each step.")
}

func paragraphs(text string) []doc.Block {
	var blocks []doc.Block
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		if paragraph = strings.Join(strings.Fields(paragraph), " "); paragraph != "" {
			blocks = append(blocks, doc.Paragraph(doc.T(paragraph)))
		}
	}
	return blocks
}

// given writes a grammar that questions are about. Its productions are
// numbered if an answer may name them so.
func given(a *assignment.Assignment, f *analyze.Facts) []doc.Block {
	s := report.NewSpeller(f.G)
	listing := s.Rules(f.G.Rules)
	if slices.ContainsFunc(a.Questions, func(q *assignment.Question) bool {
		return q.Facts == f && (q.Ask == assignment.Table || q.Ask == assignment.Predict || q.Ask == assignment.Trace)
	}) {
		listing = doc.Listing{}
		for i, p := range sheet.Productions(f.G) {
			listing.Lines = append(listing.Lines, doc.T(doc.M(fmt.Sprintf("%2d  ", i+1)), s.Production(p)))
		}
	}
	listing.Defines = nil
	return []doc.Block{doc.Paragraph(doc.T("The grammar, with the start symbol ", s.Rule(f.G.Starts[0]), ":")), listing}
}

// paper writes each question with its grammar, followed by what more adds.
func paper(a *assignment.Assignment, kind string, more func(*assignment.Question) []doc.Block) *doc.Document {
	d := &doc.Document{Title: titleOf(a, kind), Blocks: paragraphs(a.Text)}
	d.Say(report.Count(len(a.Questions), "question"), ", for ", pointsText(a.Points()), " in all.")
	var shown *analyze.Facts
	for _, q := range a.Questions {
		d.Add(doc.Heading{Level: 2, Text: doc.T("Question ", q.ID, " (", pointsText(q.Points), ")")})
		if q.Source() == nil && q.Ask != assignment.Design && q.Facts != shown {
			shown = q.Facts
			d.Add(given(a, q.Facts)...)
		}
		d.Add(paragraphs(q.Text)...)
		d.Say(task(q))
		d.Add(more(q)...)
	}
	return d
}

// Questions writes the question paper, with blank tables. A question on the
// student's own grammar has none, since its rows would show the solution's.
func Questions(a *assignment.Assignment) *doc.Document {
	return paper(a, "", func(q *assignment.Question) []doc.Block {
		table := blankTable(q)
		if table == nil {
			return nil
		}
		return report.SplitWide(*table)
	})
}

// Solutions writes each question with its answer and working.
func Solutions(a *assignment.Assignment) *doc.Document {
	return paper(a, "solutions", func(q *assignment.Question) []doc.Block {
		d := &doc.Document{}
		if from := q.Source(); from != nil {
			d.Say("This answer is for the solution to question ", from.ID, ".")
		}
		d.Add(doc.Heading{Level: 3, Text: doc.T("Answer")})
		d.Add(wide(answer(q, q.Facts))...)
		if blocks := working(q); blocks != nil {
			d.Add(doc.Heading{Level: 3, Text: doc.T("Working")})
			d.Add(renamed(blocks, "q"+q.ID+"-")...)
		}
		return d.Blocks
	})
}

// wide splits the tables that are too wide for a page, other than traces.
func wide(blocks []doc.Block) []doc.Block {
	var out []doc.Block
	for _, b := range blocks {
		if t, ok := b.(doc.Table); ok && !t.Steps {
			out = append(out, report.SplitWide(t)...)
		} else {
			out = append(out, b)
		}
	}
	return out
}

// renamed keeps the figures and anchors of several sections apart.
func renamed(blocks []doc.Block, prefix string) []doc.Block {
	for i, b := range blocks {
		switch b := b.(type) {
		case doc.Figure:
			b.Name = prefix + b.Name
			blocks[i] = b
		case doc.Details:
			renamed(b.Blocks, prefix)
		}
	}
	return blocks
}

func working(q *assignment.Question) []doc.Block {
	section := func(names ...string) (blocks []doc.Block) {
		opts := report.Options{Sections: names, Bare: true}
		if q.Class.BottomUp {
			opts.Class = &q.Class.Class
		}
		for _, name := range names {
			blocks = append(blocks, report.Section(q.Facts, name, opts, 4)...)
		}
		return blocks
	}
	switch q.Ask {
	case assignment.Nullable, assignment.First, assignment.Follow:
		return report.SetWorking(q.Facts, string(q.Ask), 4)
	case assignment.Predict, assignment.Table:
		return section("sets", "table")
	case assignment.Classify, assignment.MinK, assignment.Witness, assignment.LRTable:
		if q.Class.BottomUp {
			return section("lr")
		}
		if len(q.Facts.LL().Decisions) == 0 {
			return section("sets", "table")
		}
		return section("ll")
	case assignment.Derivation, assignment.Trace:
		run, _ := q.Run(q.Facts)
		run.Steps = nil // the answer has them
		return report.Parse(q.Facts, run, report.View{}, report.AllPictures).Blocks
	}
	if q.Working != nil {
		return report.Working(q.Facts.G, q.Working, 4)
	}
	return nil
}
