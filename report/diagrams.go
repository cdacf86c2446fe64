package report

import (
	"slices"
	"strings"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
	"lookahead/report/doc"
)

func (w *writer) diagrams() {
	if w.opts.Pictures == TreesOnly {
		w.Say("Graphs cannot be printed as text; ", doc.C("-o DIR"), " writes them beside the report.")
		return
	}
	rules := w.drawnRules()
	if n := len(w.G.Rules) - len(rules); n > 0 {
		w.Say("The diagrams show the ", Count(len(rules), "rule"), " nearest to the start symbol and leave out ", n, "; ", doc.C("--start RULE"), " moves the view.")
	}
	w.graph("uses", w.uses(rules), "Which rule uses which. A thick arrow is part of a left-recursive cycle, and so is a marked rule.")
	if recursive := w.f.Health().LeftRecursive; len(rules) < len(w.G.Rules) && len(recursive) > 0 {
		cycles := w.uses(recursive[:min(len(recursive), largeGrammar)])
		cycles.Arcs = slices.DeleteFunc(cycles.Arcs, func(a doc.Arc) bool { return !a.Marked })
		cycles.Sideways = true
		w.graph("left-recursion", cycles, "The left-recursive cycles of ", len(cycles.Vertices), " of the ", Count(len(recursive), "such rule"), ".")
	}
	w.graph("first", w.inclusions(sets.FirstOf, rules), "How terminals flow into ε-ffi. An arrow means “is a subset of”, so the sets of a boxed cycle are equal.")
	w.graph("follow", w.inclusions(sets.FollowOf, rules), "How terminals flow into FOLLOW. An arrow means “is a subset of”, so the sets of a boxed cycle are equal.")
}

func (w *writer) graph(name string, g doc.Graph, caption ...any) {
	if len(g.Vertices) > 2*maxGraphNodes || len(g.Arcs) > maxGraphArcs {
		w.Say("The diagram “", name, "” would have ", Count(len(g.Vertices), "node"), " and ", Count(len(g.Arcs), "arrow"), ", too many to read, and is left out.")
		return
	}
	w.figure(name, g, caption...)
}

// drawnRules returns all the rules of a small grammar, and of a large one those nearest to the start.
func (w *writer) drawnRules() []*grammar.Rule {
	most := largeGrammar
	if w.opts.Full {
		most = maxGraphNodes
	}
	if len(w.G.Rules) <= most {
		return w.G.Rules
	}
	most -= 6
	rules := slices.Clone(w.G.Starts[:min(len(w.G.Starts), most)])
	for i := 0; i < len(rules); i++ {
		for _, n := range w.G.Below(rules[i].Root) {
			if n.Op == grammar.Nonterm && len(rules) < most && !slices.Contains(rules, n.Callee) {
				rules = append(rules, n.Callee)
			}
		}
	}
	return rules
}

func (w *writer) uses(rules []*grammar.Rule) doc.Graph {
	group := map[*grammar.Rule]int{}
	for i, recursion := range w.f.Health().Recursions {
		for _, r := range recursion.Rules {
			group[r] = i + 1
		}
	}
	g := doc.Graph{Sideways: len(rules) > 12}
	for from, r := range rules {
		g.Vertices = append(g.Vertices, doc.Vertex{Label: w.Rule(r).Text, Marked: group[r] > 0})
		leading := map[*grammar.Rule]bool{}
		w.f.Sets().Leading(r.Root, func(n *grammar.Node) { leading[n.Callee] = true })
		seen := map[*grammar.Rule]bool{nil: true}
		for _, n := range w.G.Below(r.Root) {
			if seen[n.Callee] {
				continue
			}
			if seen[n.Callee] = true; slices.Contains(rules, n.Callee) {
				g.Arcs = append(g.Arcs, doc.Arc{From: from, To: slices.Index(rules, n.Callee), Marked: leading[n.Callee] && group[r] > 0 && group[r] == group[n.Callee]})
			}
		}
	}
	return g
}

// inclusions draws a pure union problem: a vertex for the set of each rule, and
// one for the terminals that it gets otherwise than from another such vertex.
func (w *writer) inclusions(kind sets.RefKind, rules []*grammar.Rule) doc.Graph {
	s, g := w.f.Sets(), doc.Graph{Sideways: true}
	for _, r := range rules {
		g.Vertices = append(g.Vertices, doc.Vertex{Label: w.Ref(sets.Ref{Kind: kind, Rule: r}).String()})
	}
	from := make([][]int, len(rules))
	for to, r := range rules {
		var constant sets.Set
		for _, in := range s.Into(sets.Ref{Kind: kind, Rule: r}) {
			switch i := slices.Index(rules, in.From.Rule); {
			case in.From.Kind != kind || i < 0:
				constant.AddAll(s.Value(in.From))
			case i != to && !slices.Contains(from[to], i):
				from[to], g.Arcs = append(from[to], i), append(g.Arcs, doc.Arc{From: i, To: to})
			}
		}
		if members := constant.Members(); len(members) > 0 {
			const few = 5
			names := strings.TrimSpace(doc.Join(w.tokens(members[:min(len(members), few)]), " ").String())
			if len(members) > few {
				names += " …"
			}
			g.Arcs = append(g.Arcs, doc.Arc{From: len(g.Vertices), To: to})
			g.Vertices = append(g.Vertices, doc.Vertex{Label: shorten(names, 40), Role: doc.TokenRole})
		}
	}
	for members := range digraph.New(len(rules), func(v int, to func(int)) {
		for _, u := range from[v] {
			to(u)
		}
	}).Components().Groups() {
		if len(members) > 1 {
			group := doc.Group{Label: "equal sets"}
			for _, v := range members {
				group.Vertices = append(group.Vertices, int(v))
			}
			g.Groups = append(g.Groups, group)
		}
	}
	return g
}
