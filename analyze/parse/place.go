package parse

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A Place is the stack of a top-down parser: a point in the rule of the
// innermost call. Outside the start symbol there is no call, and the point is
// Outset or Finish.
type Place struct {
	Point grammar.Point
	Call  *Call
}

// The points before and after the start symbol.
const (
	Outset grammar.Point = -1
	Finish grammar.Point = -2
)

// A Call is a rule that has been entered and not left.
type Call struct {
	Rule        *grammar.Rule
	Alternative *grammar.Node // of the rule, that was chosen
	Site        *grammar.Node // nil for the start symbol
	Caller      *Call

	ahead sets.Set // exactly the tokens that can come after the call
	sync  sets.Set // the tokens that any part after the call can begin with
}

// Return returns the place after the call.
func (c *Call) Return() Place {
	if c.Site == nil {
		return Place{Point: Finish}
	}
	return Place{grammar.After(c.Site), c.Caller}
}

// Rest returns the parts of a rule from a point on.
func Rest(g *grammar.Grammar, p grammar.Point) []derive.Part { return Next(g, p, len(g.Nodes)) }

// Next returns the first parts of Rest, at most limit of them.
func Next(g *grammar.Grammar, p grammar.Point, limit int) []derive.Part {
	var parts []derive.Part
	for part, next := nextPart(g, p); part.Node != nil && len(parts) < limit; part, next = nextPart(g, next) {
		parts = append(parts, part)
	}
	return parts
}

// nextPart returns the first part from a point on, and the point after it. At
// the end of the rule the part has no node.
func nextPart(g *grammar.Grammar, p grammar.Point) (derive.Part, grammar.Point) {
	for p >= 0 {
		switch n, after := g.At(p); {
		case after && n.Parent == nil:
			return derive.Part{}, p
		case after:
			return derive.Part{Node: n.Parent, Again: true}, grammar.After(n.Parent)
		case n.Op == grammar.Seq:
			p = grammar.Before(n.Sub[0])
		case n.Op == grammar.Eps:
			p = grammar.After(n)
		default:
			return derive.Part{Node: n}, grammar.After(n)
		}
	}
	return derive.Part{}, p
}

// A walker knows what can come at each place.
type walker struct {
	sets   *sets.Sets
	g      *grammar.Grammar
	points []*outlook
	end    sets.Set
}

// An outlook is what can come at a point, within its rule.
type outlook struct {
	first sets.Set
	later sets.Set // what any of the remaining parts can begin with
	ends  bool
}

func newWalker(useful *sets.Sets) *walker {
	return &walker{useful, useful.G, make([]*outlook, 2*len(useful.G.Nodes)), digraph.Of(useful.G.End())}
}

// outlook builds on that of the next point, so a whole rule takes linear time.
func (w *walker) outlook(p grammar.Point) *outlook {
	var pending []grammar.Point
	for at := p; w.points[at] == nil; {
		if part, next := nextPart(w.g, at); part.Node == nil {
			w.points[at] = &outlook{ends: true}
		} else {
			pending, at = append(pending, at), next
		}
	}
	for _, at := range slices.Backward(pending) {
		part, next := nextPart(w.g, at)
		first, rest := w.sets.First(part.Node), w.points[next]
		o := &outlook{first: first, later: rest.later.Union(first)}
		if part.Again || w.sets.Eps(part.Node) {
			o.first, o.ends = rest.first.Union(first), rest.ends
		}
		w.points[at] = o
	}
	return w.points[p]
}

// Later returns a function that tells what any part from a point to the end
// of its rule can begin with.
func Later(useful *sets.Sets) func(grammar.Point) sets.Set {
	w := newWalker(useful)
	return func(p grammar.Point) sets.Set { return w.outlook(p).later }
}

// ahead returns exactly the tokens that can come at a place.
func (w *walker) ahead(at Place) sets.Set {
	if at.Call == nil {
		return w.end
	}
	o := w.outlook(at.Point)
	if o.ends {
		return o.first.Union(at.Call.ahead)
	}
	return o.first
}

// sync returns the synchronising set of a place.
func (w *walker) sync(at Place) sets.Set {
	if at.Call == nil {
		return w.end
	}
	return w.outlook(at.Point).later.Union(at.Call.sync)
}

// enter calls a rule from a site, or as the start symbol, and returns the place before its right side.
func (w *walker) enter(r *grammar.Rule, site *grammar.Node, caller *Call) Place {
	c := &Call{Rule: r, Alternative: r.Root, Site: site, Caller: caller}
	c.ahead, c.sync = w.ahead(c.Return()), w.sync(c.Return())
	return Place{grammar.Before(r.Root), c}
}

// settle moves a point past what takes neither a token, a call nor a choice,
// and returns the node that is then due, or nil at the end of the rule.
func (w *walker) settle(p grammar.Point) (grammar.Point, *grammar.Node) {
	for {
		switch n, after := w.g.At(p); {
		case after:
			return p, n.Parent
		case n.Op == grammar.Seq, n.Op == grammar.Plus:
			p = grammar.Before(n.Sub[0])
		case n.Op == grammar.Eps:
			p = grammar.After(n)
		default:
			return p, n
		}
	}
}

// advance returns the places that some place leads to by reading a token. The
// grammar must not be left recursive.
func (w *walker) advance(from []Place, token grammar.Terminal) []Place {
	var found []Place
	seen := map[Place]bool{}
	calls := map[Place]Place{}
	for todo := append([]Place(nil), from...); len(todo) > 0; {
		at := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; seen[at] || !w.ahead(at).Has(token) {
			continue
		}
		if seen[at] = true; at.Call == nil {
			found = append(found, at)
			continue
		}
		switch _, n := w.settle(at.Point); {
		case n == nil:
			todo = append(todo, at.Call.Return())
		case n.Op == grammar.Term:
			found = append(found, Place{grammar.After(n), at.Call})
		case n.Op == grammar.Nonterm:
			key := Place{grammar.Before(n), at.Call}
			if calls[key].Call == nil {
				calls[key] = w.enter(n.Callee, n, at.Call)
			}
			todo = append(todo, calls[key])
		default:
			for b := range n.Branches() {
				if w.live(n, b) {
					todo = append(todo, Place{grammar.Branch(n, b), at.Call})
				}
			}
		}
	}
	return found
}

func (w *walker) live(n *grammar.Node, branch int) bool {
	part := sets.Part(n, branch)
	return part == nil || w.sets.Productive(part)
}
