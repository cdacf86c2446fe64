package naive

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

// Words is a set of words, each written as the names of its terminals joined.
// The names must be single letters.
type Words map[string]bool

// Sorted returns the words in dictionary order.
func (w Words) Sorted() []string { return slices.Sorted(maps.Keys(w)) }

func below(n *grammar.Node) []*grammar.Node {
	if n.Op == grammar.Nonterm {
		return []*grammar.Node{n.Callee.Root}
	}
	return n.Sub
}

// Derives tells, by node, what derives ε or, if terminals count, any string of terminals.
func Derives(g *grammar.Grammar, terminals bool) []bool {
	yes := make([]bool, len(g.Nodes))
	for changed := true; changed; {
		changed = false
		for _, n := range g.Nodes {
			now := !slices.ContainsFunc(below(n), func(sub *grammar.Node) bool { return !yes[sub.ID] })
			switch n.Op {
			case grammar.Term:
				now = terminals
			case grammar.Opt, grammar.Star:
				now = true
			case grammar.Alt:
				now = slices.ContainsFunc(n.Sub, func(sub *grammar.Node) bool { return yes[sub.ID] })
			}
			changed, yes[n.ID] = changed || now != yes[n.ID], now
		}
	}
	return yes
}

// concat joins words. Those longer than limit are cut if cut is set, and dropped otherwise.
func concat(a, b Words, limit int, cut bool) Words {
	joined := Words{}
	for x := range a {
		for y := range b {
			if word := x + y; len(word) <= limit || cut {
				joined[word[:min(len(word), limit)]] = true
			}
			if cut && len(x) == limit {
				break
			}
		}
	}
	return joined
}

func words(g *grammar.Grammar, limit int, cut bool) []Words {
	known := make([]Words, len(g.Nodes))
	for changed := true; changed; {
		changed = false
		for _, n := range slices.Backward(g.Nodes) {
			now := Words{}
			switch n.Op {
			case grammar.Term:
				now = concat(Words{"": true}, Words{n.Expr.Name: true}, limit, cut)
			case grammar.Eps, grammar.Seq:
				now[""] = true
				for _, sub := range n.Sub {
					now = concat(now, known[sub.ID], limit, cut)
				}
			default:
				for _, sub := range below(n) {
					maps.Copy(now, known[sub.ID])
				}
			}
			if n.Op.IsLoop() {
				maps.Copy(now, concat(now, known[n.ID], limit, cut))
			}
			if n.Op == grammar.Opt || n.Op == grammar.Star {
				now[""] = true
			}
			changed, known[n.ID] = changed || len(now) != len(known[n.ID]), now
		}
	}
	return known
}

// Language returns the sentences of at most length tokens.
func Language(g *grammar.Grammar, length int) Words {
	return words(g, length, false)[g.Starts[0].Root.ID]
}

// First returns FIRSTₖ by node.
func First(g *grammar.Grammar, k int) []Words { return words(g, k, true) }

// Contexts returns, by node, FIRSTₖ of each context in which it occurs in a sentence.
func Contexts(g *grammar.Grammar, k int) [][]Words {
	first, contexts, seen := First(g, k), make([][]Words, len(g.Nodes)), map[string]bool{}
	var visit func(n *grammar.Node, after Words)
	visit = func(n *grammar.Node, after Words) {
		key := fmt.Sprintf("%d %q", n.ID, after.Sorted())
		if seen[key] || len(first[n.ID]) == 0 {
			return
		}
		seen[key], contexts[n.ID] = true, append(contexts[n.ID], after)
		after = again(n, first, after, k)
		for _, sub := range slices.Backward(below(n)) {
			if visit(sub, after); n.Op == grammar.Seq {
				after = concat(first[sub.ID], after, k, true)
			}
		}
	}
	visit(g.Starts[0].Root, Words{"": true})
	return contexts
}

// again returns what follows the parts of n.
func again(n *grammar.Node, first []Words, after Words, k int) Words {
	if !n.Op.IsLoop() {
		return after
	}
	more := concat(first[n.ID], after, k, true)
	maps.Copy(more, after)
	return more
}

// Conflicts returns the ids of the decisions that are not LL(k), and of those that are not strong LL(k).
func Conflicts(g *grammar.Grammar, k int) (full, strong []int) {
	first := First(g, k)
	clashes := func(n *grammar.Node, after Words) bool {
		all, sum := Words{}, 0
		if n.Op != grammar.Alt {
			all, sum = maps.Clone(after), len(after)
		}
		for _, sub := range n.Sub {
			branch := concat(first[sub.ID], again(n, first, after, k), k, true)
			maps.Copy(all, branch)
			sum += len(branch)
		}
		return sum > len(all)
	}
	for id, contexts := range Contexts(g, k) {
		n, pooled := g.Nodes[id], Words{}
		for _, after := range contexts {
			maps.Copy(pooled, after)
		}
		if n.Op.IsDecision() && slices.ContainsFunc(contexts, func(after Words) bool { return clashes(n, after) }) {
			full = append(full, id)
		}
		if n.Op.IsDecision() && clashes(n, pooled) {
			strong = append(strong, id)
		}
	}
	return full, strong
}

// Spell writes a word as Words has it.
func Spell(g *grammar.Grammar, word []grammar.Terminal) string {
	return strings.Join(g.Names(word), "")
}

// Inputs returns every string of the grammar's terminals up to a length.
func Inputs(g *grammar.Grammar, length int) [][]grammar.Terminal {
	all := [][]grammar.Terminal{{}}
	for i := 0; i < len(all); i++ {
		for t := grammar.Terminal(0); t < g.End() && len(all[i]) < length; t++ {
			all = append(all, append(slices.Clone(all[i]), t))
		}
	}
	return all
}
