package render

import (
	"maps"
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/sets"
	"lookahead/analyze/words"
	"lookahead/report"
)

// A jsonReport encodes the facts of a grammar.
type jsonReport struct {
	*analyze.Facts
	spell report.Speller
	fix   func(*ll.Decision) (string, []string)
}

// ReportJSON writes the JSON report, which docs/json.md describes.
func ReportJSON(f *analyze.Facts, opts report.Options) []byte {
	j, g := jsonReport{f, report.NewSpeller(f.G), report.Fix(f)}, f.G
	o := object{{"schema", schemaVersion}, {"start", ruleNames(g.Starts)}, {"end", g.Terminals[g.End()]}}
	o.set("rules", lines(each(g.Rules, func(r *grammar.Rule) any {
		line, _ := g.File.Position(r.Span.Start)
		return object{{"name", r.Name}, {"line", line}, {"rhs", nodeJSON(r.Root)}}
	})))
	for _, section := range []struct {
		name  string
		value func() any
	}{
		{"grammar", j.grammar}, {"health", j.health}, {"sets", j.sets}, {"items", j.items},
		{"table", j.table}, {"ll", j.ll}, {"lr", j.lr}, {"examples", j.examples}, {"sentences", j.sentences},
	} {
		if opts.Has(section.name) {
			o.set(section.name, section.value())
		}
	}
	if opts.Sections != nil && opts.Has("constraints") {
		o.set("constraints", j.constraints())
	}
	if opts.Has("rounds") {
		o.set("rounds", j.rounds())
	}
	if len(opts.Why) > 0 {
		o.set("why", j.why(opts.Why))
	}
	if opts.K > 0 {
		o.set("lookahead", j.lookahead(opts.K))
	}
	return encode(o)
}

// IndexJSON writes the index of a batch of reports.
func IndexJSON(entries []report.Entry) []byte {
	return encode(object{{"schema", schemaVersion}, {"reports", lines(each(entries, func(e report.Entry) any {
		if e.Verdict == nil {
			return object{{"file", e.Source}, {"error", e.Problem}}
		}
		return object{{"file", e.Source}, {"title", e.Title}, {"report", e.Link}, {"verdict", e.Verdict.String()}}
	}))}})
}

func nodeJSON(n *grammar.Node) any {
	o := object{{"id", n.ID}, {"op", n.Op.String()}}
	if n.Op.IsSymbol() {
		o.set("name", n.Expr.Name)
	} else if n.Op != grammar.Eps {
		o.set("items", each(n.Sub, nodeJSON))
	}
	return o
}

func (j jsonReport) names(set sets.Set) []string { return j.G.Names(set.Members()) }

func (j jsonReport) grammar() any {
	terminals := object{}
	for t, follow := range j.Sets().TerminalFollow() {
		terminals.set(j.G.Terminals[t], object{{"follow", j.names(follow)}})
	}
	return object{{"title", report.Title(j.Facts)}, {"notation", j.G.Notation}, {"terminals", terminals}}
}

func (j jsonReport) health() any {
	h, cycles := j.Health(), []any{}
	for _, group := range h.Recursions {
		for _, cycle := range group.Cycles {
			cycles = append(cycles, each(cycle, func(site *grammar.Node) any { return site.Rule.Name }))
		}
	}
	return object{
		{"unreachable", ruleNames(h.Unreachable)}, {"unproductive", ruleNames(h.Unproductive)},
		{"left_recursive", ruleNames(h.LeftRecursive)}, {"cycles", cycles},
	}
}

func (j jsonReport) setsOf(n *grammar.Node) object {
	s := j.Sets()
	return object{{"eps", s.Eps(n)}, {"first", j.names(s.First(n))}, {"follow", j.names(s.Follow(n))}}
}

func (j jsonReport) sets() any {
	o := object{}
	for _, r := range j.G.Rules {
		o.set(r.Name, j.setsOf(r.Root))
	}
	return o
}

func (j jsonReport) items() any {
	return lines(each(j.G.Nodes, func(n *grammar.Node) any { return compact(append(object{{"node", n.ID}}, j.setsOf(n)...)) }))
}

// compact encodes a value at once, so that a long list of them takes little memory.
func compact(value any) raw {
	var e encoder
	e.value(value, "")
	return slices.Clone(e.Bytes())
}

func (j jsonReport) table() any {
	return lines(each(j.Sets().Rows(), func(n *grammar.Node) any {
		on, row := object{}, j.Sets().Row(n)
		for _, t := range slices.Sorted(maps.Keys(row)) {
			on.set(j.G.Terminals[t], row[t])
		}
		return compact(object{{"node", n.ID}, {"rule", n.Rule.Name}, {"on", on}})
	}))
}

// kOf returns k, or null where no k is enough or known.
func kOf(k int, known bool) any {
	if !known {
		return nil
	}
	return k
}

func (j jsonReport) ll() any {
	result, rules := j.LL(), object{}
	for i, need := range result.Rules {
		rules.set(j.G.Rules[i].Name, object{{"verdict", need.Verdict.String()}, {"k", kOf(need.K, need.Verdict != ll.Never)}})
	}
	return object{
		{"verdict", result.Verdict.String()}, {"k", kOf(result.K, result.Verdict != ll.Never)}, {"strong_k", kOf(result.StrongK, result.StrongK >= 0)},
		{"rules", rules}, {"decisions", lines(each(result.Decisions, j.decision))},
	}
}

func (j jsonReport) decision(d *ll.Decision) any {
	o := object{
		{"node", d.Node.ID}, {"rule", d.Node.Rule.Name}, {"item", j.spell.Item(d.Node).String()}, {"tokens", j.names(d.Tokens)},
		{"clashes", each(d.Clashes, func(c sets.Clash) any { return c.String() })}, {"verdict", d.Verdict.String()}, {"k", kOf(d.K, d.Verdict != ll.Never)},
	}
	switch {
	case d.Verdict == ll.Never:
		o.set("reason", string(d.Reason))
		o.set("proof", object{{"start", d.Proof.Start.Name}, {"path", pumpedJSON(d.Proof.Path)}, {"left", pumpedJSON(d.Proof.Sides[0])}, {"right", pumpedJSON(d.Proof.Sides[1])}})
	case d.Verdict == ll.Unknown:
		o.set("bound", string(d.Bound))
	case j.LL().Verdict == ll.Finite:
		o.set("strong_k", kOf(d.StrongK, d.StrongK > 0))
	}
	if d.Cycle != nil {
		o.set("cycle", each(d.Cycle, func(site *grammar.Node) any { return site.Rule.Name }))
	}
	if p := d.Pooled; p != nil {
		o.set("pooled", each([]int{0, 1}, func(side int) any {
			sentence := j.G.Names(p.Derivations[side].Sentence())
			return object{{"branch", p.Branches[side]}, {"prefix", sentence[:p.Prefixes[side]]}, {"sentence", sentence}}
		}))
	}
	if command, rules := j.fix(d); rules != nil {
		o.set("fix", object{{"command", command}, {"rules", rules}})
	}
	o.set("witnesses", each(d.Witnesses, func(w ll.Witness) any {
		return object{
			{"k", w.K}, {"start", w.Start.Name}, {"path", w.Path}, {"left", w.Sides[0]}, {"right", w.Sides[1]},
			{"prefix", j.G.Names(w.Prefix)}, {"lookahead", j.G.Names(w.Lookahead)},
			{"sentences", []any{j.G.Names(w.Sentences[0]), j.G.Names(w.Sentences[1])}},
		}
	}))
	return compact(o)
}

func pumpedJSON(p ll.Pumped[int]) []any {
	list := []any{}
	for _, run := range p {
		if run.Repeated {
			list = append(list, run.Items)
		} else {
			list = append(list, each(run.Items, func(choice int) any { return choice })...)
		}
	}
	return list
}

func (j jsonReport) examples() any {
	return lines(each(j.Examples(), func(e analyze.Example) any {
		if e.Result == nil {
			return object{{"text", e.Text}, {"accepted", false}, {"error", e.Err.Error()}}
		}
		return object{
			{"tokens", j.G.Names(e.Result.Input)}, {"chosen", e.Chosen}, {"accepted", e.Result.Accepted()},
			{"derivations", each(e.Result.Derivations, func(d derive.Derivation) any {
				return object{{"start", d.Start.Name}, {"choices", d.Choices}, {"tree", treeJSON(j.G, d.Tree())}}
			})},
		}
	}))
}

func (j jsonReport) inclusion(in sets.Inclusion) any {
	o := object{{"from", j.spell.Ref(in.From).String()}, {"into", j.spell.Ref(in.Into).String()}}
	for _, n := range []*grammar.Node{in.Site, in.Next} {
		if n != nil {
			return append(o, field{"rule", n.Rule.Name}, field{"node", n.ID})
		}
	}
	return o
}

func (j jsonReport) constraints() any {
	o := object{}
	for _, r := range j.G.Rules {
		o.set(r.Name, each(j.Sets().Constraints(r), j.inclusion))
	}
	return o
}

func (j jsonReport) rounds() any {
	const most = 200
	byRule := func(value func(rule int) any) any {
		o := object{}
		for i, r := range j.G.Rules {
			o.set(r.Name, value(i))
		}
		return o
	}
	eps, complete := j.Sets().EpsRounds(most)
	o := object{{"eps", lines(each(eps, func(round []bool) any { return byRule(func(i int) any { return round[i] }) }))}}
	for i, key := range []string{"first", "follow"} {
		rounds, done := j.Sets().Rounds(sets.FirstOf+sets.RefKind(i), most)
		complete = complete && done
		o.set(key, lines(each(rounds, func(round []sets.Set) any { return byRule(func(i int) any { return j.names(round[i]) }) })))
	}
	return append(o, field{"complete", complete})
}

func (j jsonReport) why(questions []report.Question) any {
	answers := lines{}
	for _, q := range questions {
		for _, t := range q.Members {
			chain := j.Sets().Why(q.Set, t)
			answers = append(answers, object{{"set", j.spell.Ref(q.Set).String()}, {"token", j.G.Terminals[t]}, {"member", chain != nil}, {"chain", each(chain, j.inclusion)}})
		}
	}
	return answers
}

func (j jsonReport) lookahead(k int) any {
	const listed = 1000
	l := ll.NewLookahead(j.Useful(), k)
	set := func(s words.Set) any {
		return object{{"count", l.Store.Count(s)}, {"words", each(l.Store.List(s, listed), func(word derive.Word) any { return j.G.Names(word) })}}
	}
	follow, rules, rows, strong := l.Follow(), object{}, lines{}, true
	for _, r := range j.G.Rules {
		rules.set(r.Name, compact(object{{"first", set(l.First(r.Root))}, {"follow", set(follow[r.Index])}}))
	}
	for _, n := range j.Useful().Rows() {
		var branches []any
		for b := range n.Branches() {
			branches = append(branches, set(l.Branch(n, b, follow[n.Rule.Index])))
		}
		strong = strong && l.Contested(n, follow[n.Rule.Index]) == words.None
		rows = append(rows, compact(object{{"node", n.ID}, {"rule", n.Rule.Name}, {"branches", branches}}))
	}
	if l.Store.Exhausted() {
		return object{{"k", k}, {"complete", false}}
	}
	return object{{"k", k}, {"complete", true}, {"strong", strong}, {"sets", rules}, {"table", rows}}
}
