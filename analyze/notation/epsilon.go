package notation

import (
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

// epsilonWords are the usual spellings of ε, in lower case.
var epsilonWords = map[string]bool{"ε": true, "λ": true, "eps": true, "epsilon": true, "empty": true, "lambda": true}

// epsilonMarks are the bare marks that courses use for ε.
var epsilonMarks = []string{"#", "@", "^", "$", "~", "&", "∈", "€", "∊", "є"}

// findEpsilons turns the alternatives that are one spelling of ε into ε.
func (v *resolver) findEpsilons() {
	if v.exact && v.opts.Epsilon == "" {
		return
	}
	var lone []*grammar.Expr // symbols that are a whole alternative
	siblings := map[*grammar.Expr][]*grammar.Expr{}
	uses, alone, spelt := map[string]int{}, map[string]int{}, false
	consider := func(alternatives []*grammar.Expr) {
		for _, e := range alternatives {
			if _, ruled := v.heads[e.Name]; !ruled && (e.Op == opBare || e.Op == opAngle || e.Op == opLiteral) {
				lone, siblings[e] = append(lone, e), alternatives
				alone[e.Name]++
			}
		}
	}
	for _, d := range v.draft.Rules {
		if d.Body.Op != grammar.Alt {
			consider(d.Body.Alternatives())
		}
	}
	v.walk(func(e *grammar.Expr) {
		if spelt = spelt || e.Op == grammar.Eps; e.Op == grammar.Alt {
			consider(e.Sub)
		}
		if e.Name != "" && len(e.Name) <= 3 {
			uses[e.Name]++
		}
	})
	if v.opts.Epsilon == "none" {
		return
	}
	empty := func(e *grammar.Expr) { e.Op, e.Name, spelt = grammar.Eps, "", true }
	for _, e := range lone {
		switch word := strings.ToLower(e.Name); {
		case e.Name == v.opts.Epsilon && e.Name != "":
			empty(e)
		case !epsilonWords[word] || v.exact || v.declared[e.Name] || slices.Contains(v.opts.Known, e.Name):
		case e.Name == "EMPTY" || word == "lambda" || uses[e.Name] > alone[e.Name]:
			v.note(e.Span, "epsilon "+e.Name, "a lone %s is read as ε; if it is a terminal, use --epsilon none", quote(e.Name))
			fallthrough
		default:
			empty(e)
		}
	}
	if v.opts.Epsilon != "" || !v.marks || spelt {
		return
	}
	for _, e := range lone {
		mark := slices.Contains(epsilonMarks, e.Name)
		// In  op -> + | - | ^  or  digit -> 0 | 1  the company says that it is a terminal.
		company := slices.ContainsFunc(siblings[e], func(s *grammar.Expr) bool {
			return s.Name != e.Name && (mark && s.Op == opLiteral || e.Name == "0" && allDigits(s.Name) || e.Name == "e" && s.Name == "f")
		})
		switch {
		case e.Name == "" || uses[e.Name] > alone[e.Name] || slices.Contains(v.opts.Known, e.Name):
		case mark && !company:
			v.note(e.Span, "epsilon "+e.Name, "a lone %s is read as ε; if it is a terminal, use --epsilon none", quote(e.Name))
			e.Op, e.Name = grammar.Eps, ""
		case mark, (e.Name == "e" || e.Name == "0") && !company:
			v.note(e.Span, "epsilon "+e.Name, "a lone %s is read as a terminal; if it means ε, use --epsilon '%s'", quote(e.Name), e.Name)
		}
	}
}
