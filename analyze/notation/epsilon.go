package notation

import (
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

// epsilonWords are the usual spellings of ε, in lower case.
var epsilonWords = map[string]bool{"ε": true, "λ": true, "eps": true, "epsilon": true, "empty": true, "lambda": true}

var (
	// epsilonShapes look like ε, and are typed for it where the keyboard has none.
	epsilonShapes = []string{"∈", "€", "∊", "є", "Є", "Ɛ", "ℇ", "ξ", "έ"}
	// epsilonMarks are the other bare marks that courses use for ε.
	epsilonMarks = []string{"#", "@", "^", "$", "~", "&"}
	// epsilonSuspects mean ε in some files and a terminal in more.
	epsilonSuspects = []string{"e", "0", "null", "NULL", "nil", "∅"}
)

// A loneSymbol is an unquoted terminal that is a whole alternative.
type loneSymbol struct {
	*grammar.Expr
	company *company
}

// A company is what else a choice has as whole alternatives. In
// op -> + | - | ^  or  digit -> 0 | 1  it shows that a symbol is a terminal.
type company struct {
	marks, numbers map[string]bool
	words          map[string]bool
	named          bool // the symbol is all of a rule such as <caret> ::= ^
}

func (s loneSymbol) accompanied() bool {
	switch c := s.company; {
	case c.named:
		return true
	case s.Op == opLiteral:
		return len(c.marks) > 1
	case s.Name == "0":
		return len(c.numbers) > 1
	case s.Name == "e":
		return c.words["f"] || c.words["E"]
	}
	return s.company.words["true"] || s.company.words["TRUE"]
}

// loneSymbols returns them, the short names that also stand beside other
// symbols, and whether ε itself occurs.
func (v *resolver) loneSymbols() (lone []loneSymbol, inSequence map[string]bool, spelt bool) {
	inSequence = map[string]bool{}
	consider := func(alternatives []*grammar.Expr, named bool) {
		var c *company
		for _, e := range alternatives {
			if _, ruled := v.heads[e.Name]; ruled || e.Op != opBare && e.Op != opAngle && e.Op != opLiteral {
				continue
			}
			if c == nil {
				c = &company{map[string]bool{}, map[string]bool{}, map[string]bool{}, named}
			}
			switch lone = append(lone, loneSymbol{e, c}); {
			case e.Op == opLiteral:
				c.marks[e.Name] = true
			case allDigits(e.Name):
				c.numbers[e.Name] = true
			default:
				c.words[e.Name] = true
			}
		}
	}
	for _, d := range v.draft.Rules {
		if d.Body.Op != grammar.Alt {
			consider(d.Body.Alternatives(), v.heads[d.Name] == tAngle)
		}
	}
	v.walk(func(e *grammar.Expr) {
		if spelt = spelt || e.Op == grammar.Eps; e.Op == grammar.Alt {
			consider(e.Sub, false)
			return
		}
		for _, sub := range e.Sub {
			if sub.Name != "" && len(sub.Name) <= 4 {
				inSequence[sub.Name] = true
			}
		}
	})
	return lone, inSequence, spelt
}

// findEpsilons turns the alternatives that are one spelling of ε into ε.
func (v *resolver) findEpsilons() {
	if v.exact && v.opts.Epsilon == "" || v.opts.Epsilon == "none" {
		return
	}
	lone, inSequence, spelt := v.loneSymbols()
	empty := func(s loneSymbol) { s.Op, s.Name = grammar.Eps, "" }
	guessEmpty := func(s loneSymbol) {
		v.note(s.Span, "epsilon "+s.Name, "a lone %s is read as ε; if it is a terminal, use --epsilon none", quote(s.Name))
		empty(s)
	}
	for _, s := range lone {
		switch word := strings.ToLower(s.Name); {
		case s.Name == v.opts.Epsilon && s.Name != "":
			empty(s)
		case !epsilonWords[word] || v.exact || v.declared[s.Name] || slices.Contains(v.opts.Known, s.Name):
		case s.Name == "EMPTY" || word == "lambda" || inSequence[s.Name]:
			guessEmpty(s)
		default:
			empty(s)
		}
		spelt = spelt || s.Op == grammar.Eps
	}
	if v.opts.Epsilon != "" || !v.marks {
		return
	}
	for _, s := range lone {
		shape, mark := slices.Contains(epsilonShapes, s.Name), slices.Contains(epsilonMarks, s.Name)
		switch {
		case inSequence[s.Name] || s.company.named || slices.Contains(v.opts.Known, s.Name):
		case (shape || mark && !spelt) && !s.accompanied():
			guessEmpty(s)
		case mark && (!spelt || !s.accompanied()), slices.Contains(epsilonSuspects, s.Name) && !spelt && !s.accompanied():
			v.note(s.Span, "epsilon "+s.Name, "a lone %s is read as a terminal; if it means ε, use --epsilon '%s'", quote(s.Name), s.Name)
		}
	}
}
