package report

import (
	"fmt"
	"regexp"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
	"lookahead/report/doc"
)

// A Question asks why some terminals are in a set.
type Question struct {
	Set     sets.Ref
	Members []grammar.Terminal
}

var questionForm = regexp.MustCompile(`^\s*(?i:(FIRST|ε-ffi|ffi|FOLLOW))\s*\(\s*(.+?)\s*\)(?:\s+(.+?))?\s*$`)

// Ask reads a question: "FOLLOW(T)" is about every member of the set, and
// "FOLLOW(T) )" about one terminal.
func Ask(f *analyze.Facts, text string) (Question, error) {
	m := questionForm.FindStringSubmatch(text)
	if m == nil {
		return Question{}, fmt.Errorf("cannot read the question %q: write FIRST(A) or FOLLOW(A), and after a blank a terminal if you like", text)
	}
	q := Question{Set: sets.Ref{Kind: sets.FirstOf, Rule: f.G.Rule(strings.Trim(strings.NewReplacer("’", "'", "′", "'").Replace(m[2]), "<>"))}}
	known := q.Set.Rule != nil
	if strings.EqualFold(m[1], "FOLLOW") {
		if q.Set.Kind = sets.FollowOf; !known {
			q.Set.Term, known = f.Splitter().Terminal(m[2])
		}
	}
	if !known {
		return q, fmt.Errorf("the question %q names %q, which is no rule of the grammar", text, m[2])
	}
	q.Members = f.Sets().Value(q.Set).Members()
	if m[3] != "" {
		t, ok := f.Splitter().Terminal(m[3])
		if m[3] == f.G.Terminals[f.G.End()] {
			t, ok = f.G.End(), true
		}
		if !ok {
			return q, fmt.Errorf("the question %q names %q, which is no terminal of the grammar", text, m[3])
		}
		q.Members = []grammar.Terminal{t}
	}
	return q, nil
}

func (s Speller) inclusion(in sets.Inclusion) doc.Text {
	if in.From.Kind == sets.Single {
		return doc.T(s.Terminal(in.From.Term), doc.M(" ∈ "), s.Ref(in.Into))
	}
	return doc.T(s.Ref(in.From), doc.M(" ⊆ "), s.Ref(in.Into))
}

func (s Speller) cause(in sets.Inclusion) doc.Text {
	site := doc.T("it")
	if in.Site != nil && in.Site.Op.IsSymbol() {
		site = doc.T(s.symbol(in.Site))
	}
	switch {
	case in.Site == nil && in.Next == nil:
		return doc.T(s.Rule(in.Into.Rule), " is the start symbol")
	case in.Site == nil:
		return doc.T(s.symbol(in.Next), " can stand first in ", s.Production(in.Next))
	case in.Next == nil:
		return doc.T(site, " can stand last in ", s.Production(in.Site))
	}
	return doc.T(s.symbol(in.Next), " can follow ", site, " in ", s.Production(in.Site))
}

// Chain words a chain of inclusions for a terminal, a line for each link.
func (s Speller) Chain(chain []sets.Inclusion, t grammar.Terminal) []doc.Text {
	const longest = 40
	var lines []doc.Text
	for i, in := range chain {
		switch {
		case i >= longest && i < len(chain)-1:
			if i == longest {
				lines = append(lines, doc.T("… and so on through ", Count(len(chain)-longest-1, "more set")))
			}
		case in.Into.Kind != sets.Single:
			lines = append(lines, doc.T(s.inclusion(in), ", since ", s.cause(in)))
		case in.Site == nil && in.From.Kind == sets.Single:
			lines = append(lines, doc.T("the branch can begin with ", s.Terminal(t)))
		case in.Site == nil:
			lines = append(lines, doc.T("the branch can begin with ", s.symbol(in.Next)))
		case in.Next == nil:
			lines = append(lines, doc.T("the branch can be empty, and end ", s.Rule(in.Site.Rule)))
		default:
			lines = append(lines, doc.T("the branch can be empty, and ", s.symbol(in.Next), " can come next in ", s.Rule(in.Site.Rule)))
		}
	}
	return lines
}

func (w *writer) answers() {
	for _, q := range w.opts.Why {
		if len(q.Members) == 0 {
			w.Say(w.Ref(q.Set), " is empty: no inclusion brings a terminal into it.")
		}
		for _, t := range q.Members {
			chain := w.f.Sets().Why(q.Set, t)
			if chain == nil {
				w.Say(w.Terminal(t), " is not in ", w.Ref(q.Set), ": no chain of inclusions leads there from it. The set holds ", w.Members(w.f.Sets().Value(q.Set)), ".")
				continue
			}
			w.Say("Why ", w.Terminal(t), " is in ", w.Ref(q.Set), ":")
			w.Add(doc.List{Items: w.Chain(chain, t), Numbered: true})
		}
	}
}

func (w *writer) constraints() {
	if w.large() && !w.opts.Full && w.opts.Sections == nil {
		w.Say("The constraints of a grammar this large are left out; ", doc.C("--full"), " shows them, and ",
			doc.C("--why "+shellWord("FOLLOW("+w.G.Rules[len(w.G.Rules)-1].Name+")")), " explains one set.")
		return
	}
	w.Say("The sets are the least that meet these constraints.")
	table, rules := doc.Table{Head: doc.Cells("From the rule for", "On ε-ffi", "On FOLLOW")}, w.G.Rules[:w.limit(len(w.G.Rules), 300)]
	for _, r := range rules {
		var cells [2][]doc.Text
		for _, in := range w.f.Sets().Constraints(r) {
			cells[in.Into.Kind-sets.FirstOf] = append(cells[in.Into.Kind-sets.FirstOf], w.inclusion(in))
		}
		for i, cell := range cells {
			if shown := w.limit(len(cell), 60); shown < len(cell) {
				cells[i] = append(cell[:shown], doc.T("and ", len(cell)-shown, " more"))
			}
		}
		table.Row(w.Rule(r), doc.Join(cells[0], ", "), doc.Join(cells[1], ", "))
	}
	w.Add(table)
	w.leftOut(len(w.G.Rules)-len(rules), "rule")
}
