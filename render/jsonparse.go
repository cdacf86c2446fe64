package render

import (
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/compare"
	"lookahead/analyze/derive"
	"lookahead/analyze/lr"
	"lookahead/analyze/parse"
	"lookahead/report"
	"lookahead/report/doc"
)

// ParseJSON writes the trace and tree of an input. unknown is the word that
// a token of −1 stands for.
func ParseJSON(f *analyze.Facts, run analyze.Run, view report.View, unknown string) []byte {
	g, spell := f.G, report.NewSpeller(f.G)
	input := make([]string, 0, len(run.Input)+1)
	for _, t := range append(slices.Clip(run.Input), g.End()) {
		if t < 0 {
			input = append(input, unknown)
		} else {
			input = append(input, g.Terminals[t])
		}
	}
	o := object{{"schema", schemaVersion}, {"method", string(run.Method)}, {"accepted", run.Accepted()}}
	o.set("steps", lines(each(spell.Trace(run, view.Steps), func(row report.TraceRow) any {
		step := object{{"stack", each(row.Stack, func(t doc.Text) any { return t.String() })}, {"input", input[row.At:]}, {"action", row.Action.String()}}
		if row.Settled {
			step.set("resolved", true)
		}
		return step
	})))
	o.set("steps_cut", run.Total > len(run.Steps))
	trees := each(view.Trees(run), func(t *derive.Tree) any { return treeJSON(g, t) })
	if o.set("tree", append(trees, nil)[0]); len(trees) > 1 {
		o.set("second_tree", trees[1])
	}
	o.set("ambiguous", len(trees) > 1)
	o.set("errors", lines(each(run.Errors, func(e parse.Error) any {
		return object{{"at", e.At}, {"found", input[e.At]}, {"expected", g.Names(e.Expected.Members())}, {"skipped", input[e.At : e.At+e.Skipped]}}
	})))
	return encode(o)
}

func (j jsonReport) lr() any {
	a, o := j.LR(), object{}
	for class, key := range lr.ClassNames() {
		if is, known := a.Is(lr.Class(class)); known {
			o.set(key, is)
		} else {
			o.set(key, nil)
		}
	}
	table, conflicts := a.Conflicts(lr.LALR1)
	if table == nil {
		return append(o, field{"shift_reduce", nil}, field{"reduce_reduce", nil}, field{"conflicts", lines{}})
	}
	spell := j.spell.LR(a.BNF)
	numbers, states := report.StateNumbers(table)
	shiftReduce, reduceReduce := lr.Count(conflicts)
	o = append(o, object{{"states", states}, {"shift_reduce", shiftReduce}, {"reduce_reduce", reduceReduce}}...)
	const explained = 5000
	o.set("conflicts", lines(each(conflicts[:min(len(conflicts), explained)], func(c lr.Conflict) any {
		e := a.Evidence(c)
		conflict := object{
			{"state", numbers[c.State]}, {"token", j.G.Terminals[c.Token]},
			{"actions", each(e.Examples, func(x lr.Example) any { return spell.Action(x.Action).String() })},
			{"sentences", each(e.Examples, func(x lr.Example) any { return j.G.Names(x.Sentence) })},
			{"at", each(e.Examples, func(x lr.Example) any { return x.At })},
		}
		if e.Ambiguity != nil {
			conflict.set("ambiguous", object{
				{"sentence", j.G.Names(e.Examples[e.Ambiguous].Sentence)},
				{"trees", each(e.Ambiguity, func(d derive.Derivation) any { return treeJSON(j.G, d.Tree()) })},
			})
		}
		return compact(conflict)
	})))
	return o
}

func (j jsonReport) sentences() any {
	shortest, complete := j.ShortestSentences(20)
	cover, missing := j.Shortest().Cover(10000)
	return object{
		{"shortest", lines(each(shortest, func(w derive.Word) any { return j.G.Names(w) }))}, {"all", complete},
		{"cover", lines(each(cover, func(d derive.Derivation) any { return j.G.Names(d.Sentence()) }))}, {"uncovered", missing},
	}
}

// CompareJSON writes whether two grammars have the same language.
func CompareJSON(r compare.Result) []byte {
	o := object{{"schema", schemaVersion}, {"verdict", string(r.Verdict)}}
	switch g := r.Grammars[r.Side]; r.Verdict {
	case compare.Equal:
		o.set("method", string(r.Method))
	case compare.Undecided:
		o.set("checked_to", r.CheckedTo)
	default:
		o = append(o, object{{"sentence", g.Names(r.Sentence)}, {"in", []string{"left", "right"}[r.Side]}, {"shortest", r.Shortest}}...)
		if r.Derivation != nil {
			o.set("tree", treeJSON(g, r.Derivation.Tree()))
		}
	}
	return encode(o)
}
