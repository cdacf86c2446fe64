package lr

import (
	"slices"
	"strconv"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A Symbol is a terminal of the user's grammar, by its own number, or,
// numbered after those, a nonterminal of the BNF.
type Symbol int32

// A Production is one alternative of the BNF.
type Production struct {
	Left  Symbol
	Right []Symbol
	// Origin is the part of the user's grammar that it stands for; nil for S′ → S $.
	Origin *grammar.Node

	first Item
	// recipe spells the user's choices: a branch, or −1 for those of the next nonterminal.
	recipe []int
}

// An Item is a production with a dot. The next item has the dot one symbol on.
type Item int32

// BNF is the useful part of a grammar in plain BNF, extended by S′ → S $ for
// each start symbol; those productions come first.
//
// Groups and options are multiplied out, which adds no conflict of its own. A
// loop over r becomes a helper H → r | H r, and equal loops share one. A group
// gets a helper only where an alternative would have more than maxVariants forms.
type BNF struct {
	G           *grammar.Grammar
	Names       []string // by symbol
	Productions []Production
	Helpers     map[Symbol]*grammar.Node // the loop or group that each stands for

	rules      map[Symbol]*grammar.Rule
	of         [][]int32 // by symbol: its productions
	production []int32   // by item
	next       []Symbol  // by item: the symbol after the dot, or noSymbol
	eps        []bool    // by item: all after the dot can be empty
	first      []sets.Set
}

const noSymbol Symbol = -1

const maxVariants = 32

// IsTerminal reports whether s is a terminal or the end marker.
func (b *BNF) IsTerminal(s Symbol) bool { return int(s) < len(b.G.Terminals) }

// Rule returns the user's rule that s is, or nil.
func (b *BNF) Rule(s Symbol) *grammar.Rule { return b.rules[s] }

// Dot returns the production of an item, and the number of symbols before its dot.
func (b *BNF) Dot(it Item) (production, dot int) {
	return int(b.production[it]), int(it - b.Productions[b.production[it]].first)
}

func (b *BNF) complete(production int) Item {
	return b.Productions[production].first + Item(len(b.Productions[production].Right))
}

// A variant is one way to write a part without groups, options and loops.
type variant struct {
	right  []Symbol
	recipe []int
}

type expander struct {
	*BNF
	sets    *sets.Sets
	symbols map[*grammar.Rule]Symbol
	helpers map[string]Symbol
	taken   map[string]bool
	counts  map[*grammar.Rule]int
	later   []Production // of the helpers of the current rule
}

func expand(useful *sets.Sets) *BNF {
	g := useful.G
	b := &BNF{G: g, Names: slices.Clone(g.Terminals), Helpers: map[Symbol]*grammar.Node{}, rules: map[Symbol]*grammar.Rule{}}
	e := &expander{b, useful, map[*grammar.Rule]Symbol{}, map[string]Symbol{}, map[string]bool{}, map[*grammar.Rule]int{}, nil}
	for _, name := range g.Terminals {
		e.taken[name] = true
	}
	for _, r := range g.Rules {
		if e.taken[r.Name] = true; useful.Reached(r.Root) {
			e.symbols[r], b.rules[Symbol(len(b.Names))] = Symbol(len(b.Names)), r
			b.Names = append(b.Names, r.Name)
		}
	}
	for _, r := range g.Starts {
		if useful.Reached(r.Root) {
			b.Productions = append(b.Productions, Production{Left: e.fresh(r.Name + "'"), Right: []Symbol{e.symbols[r], Symbol(g.End())}})
		}
	}
	for _, r := range g.Rules {
		if useful.Reached(r.Root) {
			own := e.productions(e.symbols[r], r.Root)
			b.Productions, e.later = append(append(b.Productions, own...), e.later...), nil
		}
	}
	b.number()
	return b
}

func (e *expander) fresh(name string) Symbol {
	for e.taken[name] {
		name += "'"
	}
	e.taken[name], e.Names = true, append(e.Names, name)
	return Symbol(len(e.Names) - 1)
}

func (e *expander) productions(left Symbol, n *grammar.Node) []Production {
	var found []Production
	for i, alternative := range n.Alternatives() {
		if !e.sets.Productive(alternative) {
			continue
		}
		for _, v := range e.variants(alternative) {
			if n.Op == grammar.Alt {
				v.recipe = append([]int{i}, v.recipe...)
			}
			found = append(found, Production{Left: left, Right: v.right, Origin: alternative, recipe: v.recipe})
		}
	}
	return found
}

// helper returns the nonterminal for a group, or for one or more rounds of a loop.
func (e *expander) helper(n *grammar.Node, loop bool) Symbol {
	body := n
	if loop {
		body = n.Sub[0]
	}
	key := strconv.FormatBool(loop) + body.Expr.Key()
	if s, ok := e.helpers[key]; ok {
		return s
	}
	e.counts[n.Rule]++
	s := e.fresh(n.Rule.Name + "_" + strconv.Itoa(e.counts[n.Rule]))
	e.helpers[key], e.Helpers[s] = s, n
	once := e.productions(s, body)
	e.later = append(e.later, once...)
	for _, p := range once {
		if loop {
			p.Right, p.recipe = append([]Symbol{s}, p.Right...), append([]int{-1, 0}, p.recipe...)
			e.later = append(e.later, p)
		}
	}
	return s
}

func (e *expander) variants(n *grammar.Node) []variant {
	after := func(branch int, vs []variant) []variant {
		for i, v := range vs {
			vs[i].recipe = append([]int{branch}, v.recipe...)
		}
		return vs
	}
	switch n.Op {
	case grammar.Eps:
		return []variant{{}}
	case grammar.Term:
		return []variant{{right: []Symbol{Symbol(n.Term)}}}
	case grammar.Nonterm:
		return []variant{{[]Symbol{e.symbols[n.Callee]}, []int{-1}}}
	case grammar.Seq:
		return e.product(n)
	case grammar.Plus:
		return []variant{{[]Symbol{e.helper(n, true)}, []int{-1, 1}}}
	}
	var vs []variant
	if n.Op != grammar.Alt {
		vs = []variant{{recipe: []int{1}}}
	}
	for i, sub := range n.Sub {
		switch {
		case !e.sets.Productive(sub):
		case n.Op == grammar.Star:
			vs = append(vs, variant{[]Symbol{e.helper(n, true)}, []int{0, -1, 1}})
		default:
			vs = append(vs, after(i, e.variants(sub))...)
		}
	}
	return vs
}

func (e *expander) product(seq *grammar.Node) []variant {
	all := []variant{{}}
	for _, sub := range seq.Sub {
		vs := e.variants(sub)
		if len(vs) > 1 && len(all)*len(vs) > maxVariants {
			vs = []variant{{[]Symbol{e.helper(sub, false)}, []int{-1}}}
		}
		if len(vs) == 1 {
			for i, v := range all {
				all[i] = variant{append(v.right, vs[0].right...), append(v.recipe, vs[0].recipe...)}
			}
			continue
		}
		var longer []variant
		for _, a := range all {
			for _, b := range vs {
				longer = append(longer, variant{slices.Concat(a.right, b.right), slices.Concat(a.recipe, b.recipe)})
			}
		}
		all = longer
	}
	return all
}

func (b *BNF) number() {
	b.of = make([][]int32, len(b.Names))
	for i := range b.Productions {
		p := &b.Productions[i]
		p.first, b.of[p.Left] = Item(len(b.next)), append(b.of[p.Left], int32(i))
		b.next = append(append(b.next, p.Right...), noSymbol)
		b.production = append(b.production, slices.Repeat([]int32{int32(i)}, len(p.Right)+1)...)
	}
}

// Shift, in a list of moves, reads a token; any other move is a production to reduce by.
const Shift = -1

// Derivation returns the user's leftmost derivation for the moves of an accepting parse.
func (b *BNF) Derivation(moves []int32) derive.Derivation {
	// The moves list the tree in postorder, so the children of a reduction are
	// found by stepping back over whole subtrees.
	begins := make([]int32, len(moves))
	for i, move := range moves {
		begins[i] = int32(i)
		for n := 0; move != Shift && n < len(b.Productions[move].Right); n++ {
			begins[i] = begins[begins[i]-1]
		}
	}
	root := len(moves) - 1
	d := derive.Derivation{Start: b.rules[b.Productions[moves[root]].Left], Choices: []int{}}
	for todo := []int{^root}; len(todo) > 0; { // a choice, or the complement of a move's index
		top := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; top >= 0 {
			d.Choices = append(d.Choices, top)
			continue
		}
		child := ^top - 1
		for _, step := range slices.Backward(b.Productions[moves[^top]].recipe) {
			if step < 0 {
				for moves[child] == Shift {
					child--
				}
				step, child = ^child, int(begins[child])-1
			}
			todo = append(todo, step)
		}
	}
	return d
}
