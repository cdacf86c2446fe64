package sets

import (
	"slices"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// RefKind says what a Ref names.
type RefKind uint8

// The sets that inclusions speak of.
const (
	Single   RefKind = iota // { Term }
	FirstOf                 // ε-ffi(Rule)
	FollowOf                // FOLLOW(Rule), or FOLLOW(Term) if Rule is nil
)

// A Ref names a set.
type Ref struct {
	Kind RefKind
	Rule *grammar.Rule
	Term grammar.Terminal
}

// An Inclusion is the constraint From ⊆ Into, with its cause:
//
//	Next only       Next can stand first in its rule
//	Site and Next   Next can come directly after Site
//	Site only       Site can end its rule
//	neither         the end marker follows a start symbol
type Inclusion struct {
	From, Into Ref
	Site, Next *grammar.Node
}

func firstRef(symbol *grammar.Node) Ref {
	if symbol.Op == grammar.Term {
		return Ref{Kind: Single, Term: symbol.Term}
	}
	return Ref{Kind: FirstOf, Rule: symbol.Callee}
}

// Value returns the set that a Ref names.
func (s *Sets) Value(ref Ref) Set {
	switch {
	case ref.Kind == Single:
		return digraph.Of(ref.Term)
	case ref.Kind == FirstOf:
		return s.First(ref.Rule.Root)
	case ref.Rule == nil:
		return s.TerminalFollow()[ref.Term]
	}
	return s.Follow(ref.Rule.Root)
}

// after returns the inclusions for what follows the point p, which is after site.
func (s *Sets) after(p grammar.Point, site *grammar.Node, into Ref) []Inclusion {
	var found []Inclusion
	if s.Next(p, func(next *grammar.Node) { found = append(found, Inclusion{firstRef(next), into, site, next}) }) {
		found = append(found, Inclusion{Ref{Kind: FollowOf, Rule: site.Rule}, into, site, nil})
	}
	return found
}

// Into returns the inclusions that define a set.
func (s *Sets) Into(ref Ref) []Inclusion {
	var found []Inclusion
	var sites []*grammar.Node
	switch {
	case ref.Kind == Single:
	case ref.Kind == FirstOf:
		s.Leading(ref.Rule.Root, func(n *grammar.Node) { found = append(found, Inclusion{firstRef(n), ref, nil, n}) })
	case ref.Rule == nil:
		sites = slices.DeleteFunc(slices.Clone(s.G.Nodes), func(n *grammar.Node) bool { return n.Op != grammar.Term || n.Term != ref.Term })
	default:
		sites = ref.Rule.Sites
		if s.G.IsStart(ref.Rule) {
			found = append(found, Inclusion{From: Ref{Kind: Single, Term: s.G.End()}, Into: ref})
		}
	}
	for _, site := range sites {
		if s.Reached(site) {
			found = append(found, s.after(grammar.After(site), site, ref)...)
		}
	}
	return found
}

// Constraints returns the inclusions that one rule causes, each once and
// without those of the form F ⊆ F.
func (s *Sets) Constraints(r *grammar.Rule) []Inclusion {
	found := s.Into(Ref{Kind: FirstOf, Rule: r})
	if s.G.IsStart(r) {
		found = append(found, Inclusion{From: Ref{Kind: Single, Term: s.G.End()}, Into: Ref{Kind: FollowOf, Rule: r}})
	}
	for _, n := range s.G.Below(r.Root) {
		if n.Op == grammar.Nonterm && s.Reached(n) {
			found = append(found, s.after(grammar.After(n), n, Ref{Kind: FollowOf, Rule: n.Callee})...)
		}
	}
	seen := map[[2]Ref]bool{}
	return slices.DeleteFunc(found, func(in Inclusion) bool {
		repeated := seen[[2]Ref{in.From, in.Into}]
		seen[[2]Ref{in.From, in.Into}] = true
		return repeated || in.From == in.Into
	})
}

// Why returns a shortest chain of inclusions that leads from { t } to the
// named set, or nil if t is not in it.
func (s *Sets) Why(ref Ref, t grammar.Terminal) []Inclusion { return s.chain(s.Into(ref), t) }

// WhyBranch returns a shortest chain that shows why t selects a branch of a
// decision. Its last link has no Into; if that link has a Site, the branch can
// be empty and t follows the decision.
func (s *Sets) WhyBranch(decision *grammar.Node, branch int, t grammar.Terminal) []Inclusion {
	part := Part(decision, branch)
	if part != nil && s.First(part).Has(t) {
		var links []Inclusion
		s.Leading(part, func(n *grammar.Node) { links = append(links, Inclusion{From: firstRef(n), Next: n}) })
		return s.chain(links, t)
	}
	return s.chain(s.after(grammar.After(decision), decision, Ref{}), t)
}

// chain searches breadth first, against the inclusions, from the given last links.
func (s *Sets) chain(last []Inclusion, t grammar.Terminal) []Inclusion {
	type link struct {
		Inclusion
		next int
	}
	var queue []link
	seen := map[Ref]bool{}
	add := func(links []Inclusion, next int) {
		for _, in := range links {
			if in.From.Kind == Single && in.From.Term != t || seen[in.From] || !s.Value(in.From).Has(t) {
				continue
			}
			seen[in.From], queue = true, append(queue, link{in, next})
		}
	}
	add(last, -1)
	for i := 0; i < len(queue); i++ {
		if queue[i].From.Kind != Single {
			add(s.Into(queue[i].From), i)
			continue
		}
		var chain []Inclusion
		for ; i >= 0; i = queue[i].next {
			chain = append(chain, queue[i].Inclusion)
		}
		return chain
	}
	return nil
}
