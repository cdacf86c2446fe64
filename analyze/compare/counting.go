package compare

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// A shape is a string with each run of equal terminals written once: that of
// a a b a is a b a. A sentence is given by its shape and the lengths of its runs.
type shape struct {
	runs int
	of   [maxRuns]symbol
}

// A call is a nonterminal after a string of some shape.
type call struct {
	symbol symbol
	before shape
}

// An unknown stands for the vectors of those strings of a call that lead to a shape.
type unknown struct {
	call
	after shape
}

// A monomial is one way through an alternative: its terminals and its nonterminals.
type monomial struct {
	constant vector
	unknowns []unknown
	after    shape
}

// A counter compares languages whose sentences have few runs, such as aⁱ bʲ cᵏ
// with conditions on i, j and k. By Parikh's theorem the vectors of each shape
// are a semilinear set, and the equality of those is decidable.
type counter struct {
	*pair
	arithmetic
	calls []call
	ends  map[call][]shape
}

const countingSteps, longestCounted = 1_000_000, 2000

// ways returns the monomials of a call, as far as the ends are known.
func (c *counter) ways(from call) (all []monomial) {
	for _, f := range c.alternatives[from.symbol] {
		ways := []monomial{{after: from.before}}
		for _, s := range f {
			var longer []monomial
			for _, m := range ways {
				if c.steps -= 10; c.steps < 0 {
					return nil
				}
				longer = append(longer, c.extend(m, s)...)
			}
			ways = longer
		}
		all = append(all, ways...)
	}
	return all
}

func (c *counter) extend(m monomial, s symbol) (longer []monomial) {
	if c.isTerminal(s) {
		if at := &m.after; at.runs == 0 || at.of[at.runs-1] != s {
			if at.runs == maxRuns {
				c.steps = -1
				return nil
			}
			at.of[at.runs] = s
			at.runs++
		}
		m.constant[m.after.runs-1]++
		return []monomial{m}
	}
	inner := call{s, m.after}
	if _, known := c.ends[inner]; !known {
		c.calls, c.ends[inner] = append(c.calls, inner), nil
	}
	for _, end := range c.ends[inner] {
		c.steps -= 10 + len(m.unknowns)
		longer = append(longer, monomial{m.constant, append(slices.Clip(m.unknowns), unknown{inner, end}), end})
	}
	return longer
}

// equations finds the shapes that each call can end in, and returns the unknowns with their monomials.
func (c *counter) equations() (unknowns []unknown, sums map[unknown][]monomial) {
	for grown := true; grown && c.steps >= 0; {
		grown, unknowns, sums = false, nil, map[unknown][]monomial{}
		for i := 0; i < len(c.calls); i++ {
			from := c.calls[i]
			for _, m := range c.ways(from) {
				u := unknown{from, m.after}
				if sums[u] = append(sums[u], m); len(sums[u]) == 1 {
					unknowns = append(unknowns, u)
				}
				if !slices.Contains(c.ends[from], m.after) {
					grown, c.ends[from] = true, append(c.ends[from], m.after)
				}
			}
		}
	}
	return unknowns, sums
}

// solve finds the least solution for a group of mutually recursive unknowns,
// given that of all they use. It is Newton's method: each round solves the
// linear system in which all but one of a monomial's recursive unknowns keep
// their values. Since sums commute, as many rounds as unknowns reach the
// solution (Esparza, Kiefer and Luttenberger).
func (c *counter) solve(group []unknown, sums map[unknown][]monomial, value map[unknown]semilinear) {
	n, rounds := len(group), 1
	for round := 0; round < rounds && c.steps >= 0; round++ {
		if c.steps -= n * n * n; c.steps < 0 {
			return
		}
		rows := make([][]semilinear, n) // the factor of each unknown, then the constant
		for i, u := range group {
			rows[i] = make([]semilinear, n+1)
			for _, m := range sums[u] {
				recursive := 0
				add := func(column, without int) {
					product := semilinear{{base: m.constant}}
					for j, w := range m.unknowns {
						if j != without {
							product = c.sum(product, value[w])
						}
					}
					rows[i][column] = c.unite(rows[i][column], product...)
				}
				for j, w := range m.unknowns {
					if column := slices.Index(group, w); column >= 0 {
						recursive++
						add(column, j)
					}
				}
				if recursive == 0 {
					add(n, -1)
				} else if recursive > 1 {
					rounds = n + 1 // the first has no values yet
				}
			}
		}
		c.eliminate(rows)
		for i, u := range group {
			value[u] = rows[i][n]
		}
	}
}

// eliminate leaves in the last column the least solution of a linear system.
func (c *counter) eliminate(rows [][]semilinear) {
	for i, pivot := range rows {
		loop := c.star(pivot[i])
		pivot[i] = nil
		for j := range pivot {
			pivot[j] = c.sum(loop, pivot[j])
		}
		for _, row := range rows {
			factor := row[i]
			row[i] = nil
			for j := 0; j < len(row) && factor != nil; j++ {
				row[j] = c.unite(row[j], c.sum(factor, pivot[j])...)
			}
		}
	}
}

// count decides whether the two languages are equal, if they have few runs.
// If they are not, it returns a sentence and the side that alone has it.
func (p *pair) count() (verdict Verdict, side int, sentence derive.Word) {
	starts := []call{{symbol: p.starts[0]}, {symbol: p.starts[1]}}
	c := &counter{p, arithmetic{countingSteps}, slices.Clone(starts), map[call][]shape{starts[0]: nil, starts[1]: nil}}
	unknowns, sums := c.equations()
	if c.steps < 0 {
		return Undecided, 0, nil
	}
	index, value := map[unknown]int{}, map[unknown]semilinear{}
	for i, u := range unknowns {
		index[u] = i
	}
	uses := digraph.New(len(unknowns), func(v int, to func(int)) {
		for _, m := range sums[unknowns[v]] {
			for _, w := range m.unknowns {
				to(index[w])
			}
		}
	})
	for members := range uses.Components().Groups() {
		group := make([]unknown, len(members))
		for i, v := range members {
			group[i] = unknowns[v]
		}
		c.solve(group, sums, value)
	}
	for _, end := range slices.Concat(c.ends[starts[0]], c.ends[starts[1]]) {
		v, side, found := c.differ([2]semilinear{value[unknown{starts[0], end}], value[unknown{starts[1], end}]})
		if c.steps < 0 || slices.Max(v[:]) > longestCounted {
			return Undecided, 0, nil
		}
		if found {
			for i, n := range v {
				sentence = append(sentence, slices.Repeat(derive.Word{grammar.Terminal(end.of[i])}, int(n))...)
			}
			return Different, side, sentence
		}
	}
	return Equal, 0, nil
}
