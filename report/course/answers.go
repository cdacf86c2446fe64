package course

import (
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lint"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/sets"
	"lookahead/analyze/sheet"
	"lookahead/report"
	"lookahead/report/doc"
)

var setNames = map[assignment.Ask]string{assignment.First: "FIRST", assignment.Follow: "FOLLOW", assignment.Predict: "PREDICT"}

// subjects returns what has a set in a question on sets.
func subjects(ask assignment.Ask, g *grammar.Grammar) []*grammar.Node {
	if ask == assignment.Predict {
		return sheet.Productions(g)
	}
	var roots []*grammar.Node
	for _, r := range g.Rules {
		roots = append(roots, r.Root)
	}
	return roots
}

func subjectName(s report.Speller, ask assignment.Ask, n *grammar.Node) doc.Text {
	if ask == assignment.Predict {
		return s.Production(n)
	}
	return doc.T(s.Rule(n.Rule))
}

func setName(s report.Speller, ask assignment.Ask, n *grammar.Node) doc.Text {
	return doc.T(doc.M(setNames[ask]+"("), subjectName(s, ask, n), doc.M(")"))
}

func predictSet(s *sets.Sets, production *grammar.Node) sets.Set {
	if production.Parent == nil {
		return s.FiFo(production, 0)
	}
	return s.FiFo(production.Parent, production.Index)
}

// spelt writes a whole string of terminals.
func spelt(s report.Speller, word derive.Word, separator string) doc.Text {
	var words []doc.Text
	for _, t := range word {
		words = append(words, doc.T(s.Terminal(t)))
	}
	return doc.Join(words, doc.M(separator))
}

func sentence(s report.Speller, word derive.Word) doc.Text {
	if len(word) == 0 {
		return doc.T(doc.M("ε"))
	}
	return spelt(s, word, " ")
}

func lines(texts ...doc.Text) []doc.Block { return []doc.Block{doc.Listing{Lines: texts}} }

// answer writes the right answer to a question on a grammar, in a form that a sheet may have.
func answer(q *assignment.Question, f *analyze.Facts) []doc.Block {
	s := report.NewSpeller(f.G)
	switch q.Ask {
	case assignment.Nullable:
		nullable := slices.DeleteFunc(slices.Clone(f.G.Rules), func(r *grammar.Rule) bool { return !f.Sets().Eps(r.Root) })
		if len(nullable) == 0 {
			return lines(doc.T("Nullable: none"))
		}
		return lines(doc.T("Nullable: ", s.RuleList(nullable, len(nullable))))
	case assignment.First, assignment.Follow, assignment.Predict:
		return setLines(q.Ask, f)
	case assignment.Table:
		var rows []*grammar.Node
		for _, r := range f.G.Rules {
			rows = append(rows, r.Root)
		}
		return []doc.Block{s.Grid(f.Sets(), rows, false)}
	case assignment.Classify:
		return lines(verdict(q, f))
	case assignment.MinK:
		if f.LL().Verdict == ll.Never {
			return lines(doc.T("none"))
		}
		return lines(doc.T("k = ", f.LL().K))
	case assignment.Witness:
		_, w, _ := q.Witness(f)
		return lines(sentence(s, w.Sentences[0]), sentence(s, w.Sentences[1]))
	case assignment.LRTable:
		t := f.LR().Table(q.Class.Class)
		return []doc.Block{s.LR(t.BNF).ProductionList(len(t.Productions)), s.LR(t.BNF).ActionTable(t)}
	case assignment.Rewrite, assignment.Design:
		d := q.Solution.G.Draft()
		d.Title, d.Examples, d.Accepted, d.End = "", nil, nil, ""
		return []doc.Block{doc.Source{G: d.Freeze(), Notation: "textbook"}}
	}
	run, _ := q.Run(f)
	if q.Ask == assignment.Derivation || q.Method == analyze.Regular {
		return lines(forms(s, run.Derivations[0].Tree(), q.Order == "rightmost")...)
	}
	table := doc.Table{Head: doc.Cells("Step", "Stack", "Input", "Action"), Steps: true}
	for i, row := range s.Trace(run, len(run.Steps)) {
		table.Row(i+1, doc.Join(row.Stack, doc.M(" ")), spelt(s, append(slices.Clone(run.Input[row.At:]), f.G.End()), " "), row.Action)
	}
	return []doc.Block{table}
}

func setLines(ask assignment.Ask, f *analyze.Facts) []doc.Block {
	s := report.NewSpeller(f.G)
	var all []doc.Text
	for _, n := range subjects(ask, f.G) {
		var set sets.Set
		switch ask {
		case assignment.First:
			set = f.Sets().First(n)
		case assignment.Follow:
			set = f.Sets().Follow(n)
		default:
			set = predictSet(f.Sets(), n)
		}
		var members []doc.Text
		for t := range set.All() {
			if members = append(members, doc.T(s.Terminal(t))); f.G.Terminals[t] == "," {
				members[len(members)-1][0].Text = "','"
			}
		}
		if ask == assignment.First && f.Sets().Eps(n) {
			members = append(members, doc.T(doc.M("ε")))
		}
		all = append(all, doc.T(setName(s, ask, n), doc.M(" = { "), doc.Join(members, doc.M(", ")), doc.M(" }")))
	}
	return lines(all...)
}

func verdict(q *assignment.Question, f *analyze.Facts) doc.Text {
	s, result := report.NewSpeller(f.G), lint.Check(f, q.Class, nil)
	switch {
	case result.Outcome != lint.Met:
	case q.Class.BottomUp && q.Class.Class == lr.LR0 && q.EndMarker != nil && !*q.EndMarker && !f.LR().WithoutEndMarker():
		return doc.T("No: without an end marker, accepting competes with a shift.")
	default:
		return doc.T("Yes.")
	}
	for _, finding := range result.Findings {
		switch {
		case !finding.Fails:
		case finding.Conflicts != nil:
			return doc.T("No: there is a ", string(finding.Code), " conflict on ", s.Terminal(finding.Conflicts[0].Token))
		case finding.Decisions != nil:
			d := finding.Decisions[0]
			return doc.T("No: there is a conflict in ", doc.M("M["), s.Rule(d.Node.Rule), doc.M(", "), s.Terminal(d.Tokens.Members()[0]), doc.M("]"))
		}
	}
	return doc.T("No.")
}

// forms writes the leftmost or rightmost derivation of a tree, a rule to a step.
func forms(s report.Speller, root *derive.Tree, rightmost bool) []doc.Text {
	all := []doc.Text{doc.T(s.Rule(root.Rule))}
	for form := []*derive.Tree{root}; ; {
		at := -1
		for i, t := range form {
			if t.Rule != nil && (at < 0 || rightmost) {
				at = i
			}
		}
		if at < 0 {
			return all
		}
		form = slices.Concat(form[:at], form[at].Children, form[at+1:])
		line := doc.T(doc.M("⇒"))
		for _, t := range form {
			if line = append(line, doc.M(" "), s.Terminal(t.Token)); t.Rule != nil {
				line[len(line)-1] = s.Rule(t.Rule)
			}
		}
		if len(form) == 0 {
			line = append(line, doc.M(" ε"))
		}
		all = append(all, line)
	}
}
