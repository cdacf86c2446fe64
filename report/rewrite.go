package report

import (
	"path/filepath"
	"slices"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/transform"
	"lookahead/report/doc"
)

// definitions writes rules that are no part of the speller's grammar.
func (s Speller) definitions(definitions []grammar.Definition) doc.Listing {
	d := grammar.Draft{Info: s.G.Info, Rules: slices.Clone(definitions)}
	defined := map[string]bool{}
	for _, def := range definitions {
		defined[def.Name] = true
	}
	for _, def := range definitions {
		def.Body.Walk(func(e *grammar.Expr) {
			if e.Op == grammar.Nonterm && !defined[e.Name] {
				defined[e.Name], d.Rules = true, append(d.Rules, grammar.Definition{Name: e.Name, Body: &grammar.Expr{}})
			}
		})
	}
	g := d.Freeze()
	listing := Speller{G: g, regular: s.regular || !g.IsBNF()}.Rules(g.Rules[:len(definitions)])
	listing.Defines = nil
	return listing
}

// A fix is a rewriting that was tried, and removes a conflict.
type fix struct {
	claim, command string
	rules          []grammar.Definition
}

// repair is the one search for an LL(1) form, arranged by the user's rules.
type repair struct {
	*transform.Result
	troubled map[string]bool // rules that still have a conflict, in themselves or in those made for them
	changed  map[string][]grammar.Definition
}

func (w *writer) fixFor(d *ll.Decision) *fix {
	if w.f.Repair() == nil {
		return nil
	}
	if w.repair == nil {
		w.repair = &repair{w.f.Repair(), map[string]bool{}, map[string][]grammar.Definition{}}
		for _, n := range w.repair.Conflicts {
			w.repair.troubled[w.repair.Origin(n.Rule.Name)] = true
		}
		for _, r := range w.repair.G.Rules {
			if old := w.G.Rule(r.Name); old == nil || old.Body != r.Body {
				origin := w.repair.Origin(r.Name)
				w.repair.changed[origin] = append(w.repair.changed[origin], grammar.Definition{Name: r.Name, Body: r.Body})
			}
		}
	}
	r, rule := w.repair, d.Node.Rule
	if r.troubled[rule.Name] || len(r.Changes) == 0 {
		return nil
	}
	// The conflict may have gone by a change to the rules of its cycle, or to those that use its rule.
	related := []*grammar.Rule{rule}
	for _, site := range d.Cycle {
		related = append(related, site.Rule)
	}
	for i := 0; i < len(related) && i < 100 && r.changed[related[i].Name] == nil && d.Cycle == nil; i++ {
		for _, site := range related[i].Sites {
			related = append(related, site.Rule)
		}
	}
	slices.SortFunc(related, func(a, b *grammar.Rule) int { return a.Index - b.Index })
	f := &fix{claim: "this rewriting makes the grammar LL(1)", command: w.command(stepList(r.Steps))}
	for _, related := range slices.Compact(related) {
		if r.troubled[related.Name] && r.changed[related.Name] != nil {
			return nil
		}
		f.rules = append(f.rules, r.changed[related.Name]...)
	}
	if len(r.Conflicts) > 0 {
		f.claim = "this rewriting removes the conflict, though others remain"
	}
	const most = 12
	if f.rules = f.rules[:min(len(f.rules), most)]; f.rules == nil {
		return nil
	}
	return f
}

func stepList(steps []transform.Step) string {
	names := make([]string, len(steps))
	for i, step := range steps {
		names[i] = string(step)
	}
	return strings.Join(names, ",")
}

// Fix returns the rewriting that removes a conflict, as a command and rules, or "" and nil.
func Fix(f *analyze.Facts) func(*ll.Decision) (command string, rules []string) {
	w := newWriter(f, Options{})
	return func(d *ll.Decision) (command string, rules []string) {
		found := w.fixFor(d)
		if found == nil {
			return "", nil
		}
		for _, line := range w.definitions(found.rules).Lines {
			rules = append(rules, line.String())
		}
		return w.portable(found.command), rules
	}
}

// portable names the file without its folder, so that a report is the same wherever it is made.
func (w *writer) portable(command string) string {
	return strings.Replace(command, shellWord(w.G.File.Name), shellWord(filepath.Base(w.G.File.Name)), 1)
}

func (w *writer) whatToDo(d *ll.Decision) {
	f := w.fixFor(d)
	if f == nil {
		text := w.unfixed(d)
		for i := range text {
			text[i].Text = w.portable(text[i].Text)
		}
		w.Say(doc.T("What to do:").Bold(), " ", text, ".")
		return
	}
	w.Say(doc.T("What to do:").Bold(), " ", f.claim, ". ", doc.C(w.portable(f.command)), " gives:")
	w.Add(w.definitions(f.rules))
}

// caveat says what a step does to the trees, or "".
func caveat(step transform.Step) string {
	switch name, _, _ := strings.Cut(string(step), "="); transform.Step(name) {
	case transform.Useless:
		return ""
	case transform.LeftRecursion:
		return "The trees change: what was left associative now nests to the right, or not at all, so a parser has to restore the associativity."
	case transform.Iterate:
		return "The trees change: a loop is flat, so it no longer shows associativity."
	case transform.BNF:
		return "The trees change: a loop now nests to the right."
	}
	return "The trees change, though the sentences do not."
}

func reasonFor(c transform.Change) doc.Text {
	rule := doc.Span{Text: c.Rule, Style: doc.Nonterminal}
	switch c.Reason {
	case transform.DerivesNothing:
		if c.After == nil {
			return doc.T(rule, " derives nothing: it has no way out of its recursion. It is removed.")
		}
		return doc.T(rule, " loses what needs a rule that derives nothing.")
	case transform.NotReached:
		return doc.T("No start symbol leads to ", rule, ", so it is removed.")
	case transform.DropEmpty:
		return doc.T(rule, " no longer derives ε itself, and each rule that did may be left out where it is used.")
	case transform.SplitEmpty:
		return doc.T(rule, " is left recursive and can be empty, so its non-empty strings get a rule of their own.")
	case transform.NewStart:
		return doc.T("The language has ε, and ", rule, " is used in a rule, so a new start symbol takes the ε.")
	case transform.UnitRule:
		return doc.T(rule, " has a lone nonterminal as an alternative; that rule's alternatives take its place.")
	case transform.Exposed:
		return doc.T("The recursion of ", rule, " hides in a group or behind what can be empty, so it is brought to the front.")
	case transform.Substituted:
		return doc.T("In ", rule, ", ", doc.Span{Text: c.Other, Style: doc.Nonterminal}, " is replaced by its right side.")
	case transform.DirectLeft:
		return doc.T(rule, " begins with itself. By ", doc.M("A → A α | γ"), " it is one γ followed by any number of α.")
	case transform.CommonPrefix:
		return doc.T("Some branches of ", rule, " begin alike, so what they share is written once and the choice comes after it.")
	case transform.HiddenPrefix:
		return doc.T("A choice in ", rule, " clashes through the rules that it uses. These are put in their places until the branches begin alike, and the common prefix is taken out.")
	case transform.Loop:
		return doc.T(rule, " recurs at one end, which is a loop.")
	case transform.NoLoop:
		return doc.T("Each group, option and loop of ", rule, " gets a rule.")
	}
	return doc.T("The alternatives of ", rule, " are cut into pairs of nonterminals, and terminals get rules.")
}

// Working lists each change of a rewriting: why, and the rules before and after.
func Working(g *grammar.Grammar, result *transform.Result, level int) []doc.Block {
	const most = 300
	d, s := &doc.Document{}, NewSpeller(g)
	if len(result.Changes) == 0 {
		d.Say("No rule needs to change.")
	}
	var step transform.Step
	for _, c := range result.Changes[:min(len(result.Changes), most)] {
		if c.Step != step {
			step = c.Step
			d.Add(doc.Heading{Level: level, Text: doc.T("Step: ", strings.Replace(string(step), "ll1", "substitution and factoring", 1))})
			if caveat := caveat(step); caveat != "" {
				d.Say(caveat)
			}
		}
		d.Say(reasonFor(c))
		var listing doc.Listing
		for i, definitions := range [][]grammar.Definition{c.Before, c.After} {
			if definitions == nil {
				continue
			}
			for j, line := range s.definitions(definitions).Lines {
				listing.Lines = append(listing.Lines, doc.T(doc.Span{Text: agree(j+1, []string{"before:  ", "after:   "}[i], "         "), Style: doc.Emphasis}, line))
			}
		}
		d.Add(listing)
	}
	if n := len(result.Changes) - most; n > 0 {
		d.Say(Count(n, "further change"), " of the same kinds ", agree(n, "is", "are"), " not shown.")
	}
	return d.Blocks
}

// Explain writes a rewriting as a worked solution.
func Explain(f *analyze.Facts, result *transform.Result, notation string) *doc.Document {
	d := &doc.Document{Title: "Rewriting " + Title(f)}
	d.Add(NewSpeller(f.G).Rules(f.G.Rules))
	d.Add(Working(f.G, result, 2)...)
	d.Add(doc.Heading{Level: 2, Text: doc.T("Result")}, doc.Source{G: result.G, Notation: notation})
	if remaining := Remaining(result); remaining != nil {
		d.Say("The search found no LL(1) form, which does not mean that there is none. These conflicts remain:")
		d.Add(doc.List{Items: remaining})
	}
	return d
}

// Remaining words the conflicts that a search for an LL(1) form left.
func Remaining(result *transform.Result) []doc.Text {
	const most = 20
	if len(result.Conflicts) == 0 {
		return nil
	}
	s, useful := NewSpeller(result.G), analyze.New(result.G, ll.Limits{}).Useful()
	var lines []doc.Text
	for _, n := range result.Conflicts[:min(len(result.Conflicts), most)] {
		lines = append(lines, doc.T(s.Decision(n), " on ", s.Few(useful.Contested(n), "and")))
	}
	if n := len(result.Conflicts) - most; n > 0 {
		lines = append(lines, doc.T(n, " more"))
	}
	return lines
}
