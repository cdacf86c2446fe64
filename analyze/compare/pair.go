package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/transform"
)

// A symbol is a terminal of the common alphabet or, numbered after those, a nonterminal of either side.
type symbol int32

// A form is a string of symbols.
type form []symbol

// A pair is both grammars in plain BNF, without useless rules.
type pair struct {
	terminals    symbol
	alternatives [][]form // by symbol
	least        []int    // by symbol: the length of its shortest string
	starts       [2]symbol
	firstOf      [2]symbol // the first nonterminal of each side

	grammars [2]*grammar.Grammar
	alphabet [2][]grammar.Terminal
}

func (p *pair) isTerminal(s symbol) bool { return s < p.terminals }

// pair rewrites both grammars by some steps, or returns nil if that fails.
func (c *comparison) pair(steps ...transform.Step) *pair {
	p := &pair{terminals: symbol(len(c.names)), alternatives: make([][]form, len(c.names)), least: slices.Repeat([]int{1}, len(c.names))}
	for side, original := range c.Grammars {
		result, err := transform.Apply(original, steps, transform.Plain)
		if err != nil {
			return nil
		}
		g := result.G
		for _, name := range g.Terminals[:g.End()] {
			t, _ := original.Terminal(name)
			p.alphabet[side] = append(p.alphabet[side], c.alphabet[side][t])
		}
		p.grammars[side], p.firstOf[side] = g, symbol(len(p.alternatives))
		p.add(side, derive.NewShortest(g))
	}
	for side, g := range p.grammars {
		var starts []form
		for _, r := range g.Starts {
			starts = append(starts, form{p.firstOf[side] + symbol(r.Index)})
		}
		if p.starts[side] = starts[0][0]; len(starts) > 1 {
			p.starts[side] = p.union(starts)
		}
	}
	return p
}

func (p *pair) add(side int, shortest *derive.Shortest) {
	for _, r := range p.grammars[side].Rules {
		var forms []form
		for _, alternative := range r.Root.Alternatives() {
			f := form{}
			for _, n := range alternative.Factors() {
				if n.Op == grammar.Term {
					f = append(f, symbol(p.alphabet[side][n.Term]))
				} else {
					f = append(f, p.firstOf[side]+symbol(n.Callee.Index))
				}
			}
			forms = append(forms, f)
		}
		p.alternatives, p.least = append(p.alternatives, forms), append(p.least, shortest.Yield(r.Root).Tokens())
	}
}

// union adds a nonterminal with these alternatives.
func (p *pair) union(forms []form) symbol {
	least := p.length(slices.MinFunc(forms, func(a, b form) int { return p.length(a) - p.length(b) }))
	p.alternatives, p.least = append(p.alternatives, forms), append(p.least, least)
	return symbol(len(p.alternatives) - 1)
}

// length returns that of the shortest string of a form.
func (p *pair) length(f form) int {
	n := 0
	for _, s := range f {
		n += p.least[s]
	}
	return n
}

// rule returns the side and the rule of a nonterminal, or nil for a union.
func (p *pair) rule(s symbol) (int, *grammar.Rule) {
	for side, g := range p.grammars {
		if i := int(s - p.firstOf[side]); i >= 0 && i < len(g.Rules) {
			return side, g.Rules[i]
		}
	}
	return 0, nil
}

// renamed reports whether the two sides are one grammar but for the names,
// order and repetition of rules and alternatives. It splits the nonterminals
// into classes until those of a class have the same alternatives, up to class.
func (p *pair) renamed() bool {
	const rounds = 200
	class := make([]int, len(p.alternatives))
	for s := range class {
		class[s] = min(s, int(p.terminals))
	}
	for count, round := 0, 0; round < rounds && class[p.starts[0]] == class[p.starts[1]]; round++ {
		classes, next := map[string]int{}, slices.Clone(class)
		for s := int(p.terminals); s < len(class); s++ {
			var spelt []string
			for _, f := range p.alternatives[s] {
				text := make([]rune, len(f))
				for i, part := range f {
					text[i] = rune(0x10000 + class[part])
				}
				spelt = append(spelt, string(text)+"|")
			}
			slices.Sort(spelt)
			key := fmt.Sprint(class[s], slices.Compact(spelt))
			if _, known := classes[key]; !known {
				classes[key] = int(p.terminals) + len(classes)
			}
			next[s] = classes[key]
		}
		if len(classes) == count {
			return true
		}
		class, count = next, len(classes)
	}
	return false
}

// alignClasses cuts the classes of characters of both grammars at the same
// places, so that equal characters are equal terminals.
func alignClasses(left, right *grammar.Grammar) [2]*grammar.Grammar {
	grammars := [2]*grammar.Grammar{left, right}
	var cuts []rune
	for _, g := range grammars {
		for _, name := range g.Terminals[:g.End()] {
			for _, r := range g.Classes[name] {
				cuts = append(cuts, r.Lo, r.Hi+1)
			}
			if runes := []rune(name); len(runes) == 1 {
				cuts = append(cuts, runes[0], runes[0]+1)
			}
		}
	}
	cuts = slices.Compact(slices.SortedFunc(slices.Values(cuts), cmp.Compare))
	for side, g := range grammars {
		if len(g.Classes) == 0 {
			continue
		}
		d := g.Draft()
		d.Classes = maps.Clone(d.Classes)
		for i, rule := range d.Rules {
			d.Rules[i].Body = rule.Body.Map(func(e *grammar.Expr) *grammar.Expr {
				var pieces []*grammar.Expr
				for _, r := range g.Classes[e.Name] {
					for j, _ := slices.BinarySearch(cuts, r.Lo); e.Op == grammar.Term && cuts[j] <= r.Hi; j++ {
						piece, name := grammar.Class{{Lo: cuts[j], Hi: cuts[j+1] - 1}}, string(cuts[j])
						if piece[0].Lo < piece[0].Hi {
							name = piece.String()
							d.Classes[name] = piece
						}
						if g.Rule(name) != nil {
							name = "'" + name + "'"
						}
						pieces = append(pieces, grammar.Symbol(grammar.Term, name))
					}
				}
				if pieces == nil {
					return e
				}
				return grammar.Choice(pieces...)
			})
		}
		grammars[side] = d.Freeze()
	}
	return grammars
}
