package sheet

import (
	"regexp"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

// Kind says what a Symbol is.
type Kind uint8

// The kinds of symbol.
const (
	Stranger Kind = iota // none of the grammar's
	Terminal             // or the end marker
	Nonterminal
	Empty // ε
)

// A Symbol is one piece of an answer.
type Symbol struct {
	Kind Kind
	Term grammar.Terminal
	Rule *grammar.Rule
}

// An Alphabet reads the symbols of one grammar.
type Alphabet struct {
	G       *grammar.Grammar
	symbols map[string]Symbol
	longest int
}

// The spellings that mean ε or the end marker where the grammar has no such symbol.
var (
	emptySpellings = []string{"ε", "ϵ", "ɛ", "𝜀", "𝜖", "λ", "Λ", "∈", "€", "є", "eps", "Eps", "EPS", "epsilon", "Epsilon", "EPSILON", "lambda", "empty", `""`, "''"}
	loneEmpty      = []string{"e", "~", "^", "@", "&", "#"} // only where they stand alone
	endSpellings   = []string{"$", "⊣", "⊥", "EOF", "eof", "<EOF>", "$end", "$$", "'$'", `"$"`, `\$`}
)

// NewAlphabet returns the alphabet of a grammar.
func NewAlphabet(g *grammar.Grammar) *Alphabet {
	a := &Alphabet{G: g, symbols: map[string]Symbol{}}
	add := func(s Symbol, spellings ...string) {
		for _, text := range spellings {
			a.symbols[text], a.longest = s, max(a.longest, len(text))
		}
	}
	add(Symbol{Kind: Empty}, emptySpellings...)
	add(Symbol{Kind: Terminal, Term: g.End()}, endSpellings...)
	add(Symbol{Kind: Terminal, Term: g.End()}, g.Terminals[g.End()])
	for t, name := range g.Terminals[:g.End()] {
		add(Symbol{Kind: Terminal, Term: grammar.Terminal(t)}, "'"+name+"'", `"`+name+`"`, "<"+name+">")
	}
	if comma, ok := g.Terminal(","); ok {
		add(Symbol{Kind: Terminal, Term: comma}, "comma")
	}
	for _, r := range g.Rules {
		add(Symbol{Kind: Nonterminal, Rule: r}, "<"+r.Name+">", r.Name)
	}
	for t, name := range g.Terminals[:g.End()] {
		add(Symbol{Kind: Terminal, Term: grammar.Terminal(t)}, name)
	}
	return a
}

// has reports whether a text is one of the grammar's own symbols.
func (a *Alphabet) has(text string) bool {
	_, terminal := a.G.Terminal(text)
	return terminal || a.G.Rule(text) != nil
}

// rule returns the rule that a text names, or nil.
func (a *Alphabet) rule(text string) *grammar.Rule {
	text = strings.Trim(text, " *$")
	if r := a.symbols[text].Rule; r != nil {
		return r
	}
	return a.symbols[strings.ReplaceAll(text, " ", "")].Rule
}

// column returns the terminal or end marker that a text names.
func (a *Alphabet) column(text string) (grammar.Terminal, bool) {
	s := a.symbols[text]
	if s.Kind != Terminal && text == "#" {
		return a.G.End(), true
	}
	return s.Term, s.Kind == Terminal
}

// word splits a text without blanks into symbols, longest first, or returns false.
func (a *Alphabet) word(text string) ([]Symbol, bool) {
	if s, ok := a.symbols[text]; ok {
		return []Symbol{s}, true
	}
	if slices.Contains(loneEmpty, text) {
		return []Symbol{{Kind: Empty}}, true
	}
	length := make([]int, len(text)+1) // of the symbol at each offset from which the rest can be split
	for at := len(text) - 1; at >= 0; at-- {
		for n := min(a.longest, len(text)-at); n > 0 && length[at] == 0; n-- {
			if _, ok := a.symbols[text[at:at+n]]; ok && (at+n == len(text) || length[at+n] > 0) {
				length[at] = n
			}
		}
	}
	var symbols []Symbol
	for at := 0; length[at] > 0; at += length[at] {
		symbols = append(symbols, a.symbols[text[at:at+length[at]]])
	}
	return symbols, length[0] > 0
}

// form reads a string of symbols, spaced or run together, and drops its ε.
func (a *Alphabet) form(text string) ([]Symbol, bool) {
	var form []Symbol
	for fields := strings.Fields(text); len(fields) > 0; {
		n := min(len(fields), 6) // a name may have blanks in it
		for n > 1 && a.symbols[strings.Join(fields[:n], " ")].Kind == Stranger {
			n--
		}
		symbols, ok := a.word(strings.Join(fields[:n], " "))
		if !ok {
			return nil, false
		}
		form, fields = append(form, symbols...), fields[n:]
	}
	return slices.DeleteFunc(form, func(s Symbol) bool { return s.Kind == Empty }), true
}

// SymbolsOf returns the symbols of a plain alternative.
func SymbolsOf(alternative *grammar.Node) []Symbol {
	var symbols []Symbol
	for _, n := range alternative.Factors() {
		if n.Op == grammar.Term {
			symbols = append(symbols, Symbol{Kind: Terminal, Term: n.Term})
		} else {
			symbols = append(symbols, Symbol{Kind: Nonterminal, Rule: n.Callee})
		}
	}
	return symbols
}

// arrows are the signs between the sides of a production, once a line is clean.
var arrows = regexp.MustCompile(`→|::=|:=|=>|⇒|=|:`)

// A Production is a left side, if one was written, and a right side.
type Production struct {
	Left  *grammar.Rule
	Right []Symbol
}

// production reads "A → α", "→ α" or "α". An end marker after α, as a start rule may have, is dropped.
func (a *Alphabet) production(text string) (Production, bool) {
	var left *grammar.Rule
	if at := arrows.FindStringIndex(text); at != nil {
		before, sign := strings.TrimSpace(text[:at[0]]), text[at[0]:at[1]]
		isTerminal := false // of the right side, as "=" is in "L = R"
		if a.has(sign) {
			_, whole := a.form(text)
			isTerminal = whole || before == ""
		}
		if !isTerminal && (before == "" || a.rule(before) != nil) {
			left, text = a.rule(before), text[at[1]:]
		}
	}
	right, ok := a.form(text)
	if last := len(right) - 1; last > 0 && right[last] == (Symbol{Kind: Terminal, Term: a.G.End()}) {
		right = right[:last]
	}
	return Production{left, right}, ok
}

// alternative returns the alternative of a rule that a production is, or nil.
func (p Production) alternative(r *grammar.Rule) *grammar.Node {
	if r == nil || p.Left != nil && p.Left != r {
		return nil
	}
	for _, n := range r.Root.Alternatives() {
		if slices.Equal(SymbolsOf(n), p.Right) {
			return n
		}
	}
	return nil
}

// Productions lists the alternatives of all the rules, as a question paper numbers them from 1.
func Productions(g *grammar.Grammar) []*grammar.Node {
	var all []*grammar.Node
	for _, r := range g.Rules {
		all = append(all, r.Root.Alternatives()...)
	}
	return all
}
