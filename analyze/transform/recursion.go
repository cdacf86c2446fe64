package transform

import (
	"errors"
	"slices"

	"lookahead/analyze/grammar"
)

// errSubtle stops the textbook method where ε-rules defeat it.
var errSubtle = errors.New("left recursion through ε")

// removeLeftRecursion orders the rules of each left-recursive group; in each it
// substitutes the earlier ones that stand first, and then removes the direct
// recursion (Paull's method). That can fail where a rule of the group is
// nullable. It then starts again on rules that have had their ε set apart and
// begin only with what cannot be empty, where it always succeeds.
func (w *rewriter) removeLeftRecursion() {
	h := w.analyze().Health()
	if slices.ContainsFunc(h.LeftRecursive, func(r *grammar.Rule) bool { return slices.Contains(h.Unproductive, r) }) {
		w.removeUnproductive()
	}
	if w.err != nil || len(h.LeftRecursive) == 0 {
		return
	}
	attempt := w.clone()
	if (&unwinder{rewriter: attempt}).unwindAll(); attempt.err == nil && len(attempt.analyze().Health().LeftRecursive) == 0 {
		*w = *attempt
		return
	}
	if w.removeUnproductive(); w.err != nil {
		return
	}
	u := &unwinder{rewriter: w, twins: map[string]*expr{}}
	u.solidify()
	u.unwindAll()
}

type unwinder struct {
	*rewriter
	group map[string]bool
	// twins holds, for a nullable rule, the rule for its non-empty strings, or
	// nil if it has none. It is nil itself in the textbook method.
	twins map[string]*expr
}

// twin returns a use of the rule for the non-empty strings of a nullable one.
func (u *unwinder) twin(name string) *expr {
	if twin, known := u.twins[name]; known {
		return twin
	}
	if u.twins == nil {
		u.err = errSubtle
		return nil
	}
	twin := u.name(name)
	u.twins[name] = call(twin)
	body := u.solid(u.body[name], u.twin)
	if body == nil {
		u.twins[name] = nil
		return nil
	}
	return u.define(twin, body)
}

func (u *unwinder) solidify() {
	s := u.analyze()
	for _, r := range s.G.Rules {
		if s.First(r.Root).Len() == 0 {
			u.twins[r.Name] = nil
		}
	}
	for _, r := range s.Health().LeftRecursive {
		switch {
		case u.err != nil:
		case s.Eps(r.Root):
			u.set(r.Name, anyOf(u.twin(r.Name), empty), SplitEmpty, "")
		default:
			u.set(r.Name, u.solid(r.Body, u.twin), Exposed, "")
		}
	}
}

func (u *unwinder) unwindAll() {
	if u.err != nil {
		return
	}
	for _, recursion := range u.analyze().Health().Recursions {
		u.group = map[string]bool{}
		for _, r := range recursion.Rules {
			u.group[r.Name] = true
		}
		rank := map[string]int{}
		for i, r := range recursion.Rules {
			u.set(r.Name, u.exposeAll(u.body[r.Name]), Exposed, "")
			for u.err == nil {
				earliest := ""
				for _, e := range u.body[r.Name].Alternatives() {
					if head := u.head(e); rank[head] > 0 && (earliest == "" || rank[head] < rank[earliest]) {
						earliest = head
					}
				}
				if earliest == "" {
					break
				}
				u.substitute(r.Name, earliest)
			}
			if rank[r.Name] = i + 1; u.err == nil {
				u.removeDirect(r.Name)
			}
		}
	}
}

// head returns the rule of the group that an alternative begins with, or "".
func (u *unwinder) head(e *expr) string {
	if parts := e.Factors(); len(parts) > 0 && parts[0].Op == grammar.Nonterm && u.group[parts[0].Name] {
		return parts[0].Name
	}
	return ""
}

// leads reports whether a rule of the group can stand first in e.
func (u *unwinder) leads(e *expr) bool {
	for _, sub := range e.Sub {
		if u.leads(sub) {
			return true
		}
		if e.Op == grammar.Seq && !u.eps(sub) {
			break
		}
	}
	return e.Op == grammar.Nonterm && u.group[e.Name]
}

func (u *unwinder) exposeAll(body *expr) *expr {
	var alternatives []*expr
	for _, e := range body.Alternatives() {
		alternatives = u.expose(alternatives, e, 0)
	}
	if slices.Equal(alternatives, body.Alternatives()) {
		return body
	}
	return anyOf(alternatives...)
}

// expose adds alternatives for e, each of which either begins with a rule of
// the group or cannot begin with one.
func (u *unwinder) expose(found []*expr, e *expr, depth int) []*expr {
	const deepest = 40 // only ε-rules lead the textbook method this deep
	if depth > deepest && u.twins == nil {
		u.err = errSubtle
	}
	if u.head(e) != "" || !u.leads(e) || !u.spend(1+len(e.Sub)) {
		return append(found, e)
	}
	for _, unfolded := range u.unfold(e.Factors()) {
		found = u.expose(found, unfolded, depth+1)
	}
	return found
}

// unfold returns the ways to rewrite the first part of a sequence once.
func (w *rewriter) unfold(parts []*expr) []*expr {
	first, rest := parts[0], parts[1:]
	var ways []*expr
	switch first.Op {
	case grammar.Nonterm:
		ways = w.body[first.Name].Alternatives()
	case grammar.Alt:
		ways = first.Sub
	case grammar.Opt:
		ways = []*expr{first.Sub[0], empty}
	case grammar.Star:
		ways = []*expr{then(first.Sub[0], first), empty}
	default:
		ways = []*expr{then(first.Sub[0], grammar.Wrap(grammar.Star, first.Sub[0]))}
	}
	var found []*expr
	for _, way := range ways {
		found = append(found, then(way, rest...).Alternatives()...)
	}
	return found
}

// tails returns what follows a rule in the alternatives that begin with it, and the other alternatives.
func tails(body *expr, rule string) (after, others []*expr) {
	for _, e := range body.Alternatives() {
		if parts := e.Factors(); len(parts) > 0 && calls(parts[0], rule) {
			after = append(after, grammar.Sequence(parts[1:]...))
		} else {
			others = append(others, e)
		}
	}
	return after, others
}

// gather gives a rule at most one short alternative for each rule of the group
// that it begins with, and one for all the others. Substitution is then polynomial.
func (u *unwinder) gather(rule string) {
	const short = 8
	byHead := map[string][]*expr{}
	var heads []string
	for _, e := range u.body[rule].Alternatives() {
		head := u.head(e)
		if byHead[head] == nil {
			heads = append(heads, head)
		}
		if head != "" {
			e = grammar.Sequence(e.Factors()[1:]...)
		}
		byHead[head] = append(byHead[head], e)
	}
	var alternatives []*expr
	for _, head := range heads {
		rest, size := anyOf(byHead[head]...), 0
		if rest.Walk(func(*expr) { size++ }); rest.Op == grammar.Alt || size > short {
			rest = u.define(u.name(rule), rest)
		}
		if head != "" {
			rest = then(call(head), rest)
		}
		alternatives = append(alternatives, rest)
	}
	u.set(rule, anyOf(alternatives...), CommonPrefix, "")
}

func (u *unwinder) substitute(rule, earlier string) {
	const small = 60 // parts that a substitution may add without gathering
	after, _ := tails(u.body[rule], earlier)
	size := 0
	u.body[earlier].Walk(func(*expr) { size += len(after) })
	for _, tail := range after {
		tail.Walk(func(*expr) { size += len(u.body[earlier].Alternatives()) })
	}
	if size > small {
		u.gather(earlier)
		u.gather(rule)
	}
	var alternatives []*expr
	for _, e := range u.body[rule].Alternatives() {
		if u.head(e) != earlier {
			alternatives = append(alternatives, e)
			continue
		}
		for _, unfolded := range u.unfold(e.Factors()) {
			alternatives = u.expose(alternatives, unfolded, 0)
		}
	}
	if u.spend(100) { // rounds that change little still end
		u.set(rule, anyOf(alternatives...), Substituted, earlier)
	}
}

// removeDirect turns  A → A α | γ  into  A → γ A′, A′ → α A′ | ε,  or into  A → γ α*.
func (u *unwinder) removeDirect(rule string) {
	after, others := tails(u.body[rule], rule)
	if len(after) == 0 {
		return
	}
	for i, tail := range after {
		if u.eps(tail) {
			after[i] = u.solid(tail, u.twin)
		}
	}
	rounds := anyOf(after...)
	switch {
	case len(others) == 0:
		u.err = errSubtle
	case u.err != nil:
	case rounds == nil:
		u.set(rule, anyOf(others...), DirectLeft, "")
	case u.plain:
		rest := call(u.name(rule))
		u.define(rest.Name, anyOf(append(followedBy(rounds.Alternatives(), rest), empty)...))
		u.set(rule, anyOf(followedBy(others, rest)...), DirectLeft, "")
	default:
		// The alternatives that begin with a later rule stay apart, for its substitution.
		loop, alternatives := grammar.Wrap(grammar.Star, rounds), []*expr(nil)
		closed := slices.DeleteFunc(slices.Clone(others), func(e *expr) bool { return u.head(e) != "" })
		open := slices.DeleteFunc(others, func(e *expr) bool { return u.head(e) == "" })
		if alternatives = followedBy(open, loop); len(closed) > 0 {
			alternatives = append(alternatives, then(optional(anyOf(closed...)), loop))
		}
		u.set(rule, anyOf(alternatives...), DirectLeft, "")
	}
}

func followedBy(alternatives []*expr, last *expr) []*expr {
	longer := make([]*expr, len(alternatives))
	for i, e := range alternatives {
		longer[i] = then(e, last)
	}
	return longer
}
