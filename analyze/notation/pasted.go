package notation

import (
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	// A comment opens after a blank, so that a quoted "/*" or a bare (* stays a symbol.
	blockComment = lazy(`(?ms)(?:^|[ \t])/\*.*?\*/|^[ \t]*\(\*.*?\*\)|[ \t]\(\* [^|\n]*? \*\)[ \t]*$`)
	// A comment that is all of a BNF rule describes it.
	describedBody = lazy(`(>[ \t]*::=)[ \t]*/\*[ \t]*([^*\n]*?)[ \t]*\*/[ \t]*(\n\n|\n<|\n?\z)`)
	slideLetter   = lazy(`[\x{1D400}-\x{1D7FF}ℎ\x{F020}-\x{F0FF}]`)
	doublePrimed  = lazy(`(?m)^[ \t]*\pL+["”][ \t]*(?:` + arrowSigns + `)`)
	doublePrime   = lazy(`["”]`)
	marginNumber  = lazy(`(?m)[ \t][(\[](\d+)[)\]][ \t]*$`)
	// A label names a grammar or its set of rules: "G[S]:", "P = {", "Rules:".
	grammarLabel = lazy(`(?m)^[ \t]*((?:G\d?'?(?:\[(\w+)\])?|P|R|(?i:grammar|productions|rules)|文法[^:：\n]{0,8})[ \t]*(?:[:：]|[:：=]\s*\{))\s*` +
		lineNumber + `(?:\p{Lu}[\pL\pN_]*'*|<[^<>\n]+>)[ \t]*(?:` + arrowSigns + `|::=)`)
	closingBrace = lazy(`(?m)\}[ \t.,)]*$`)
)

// symbolFont has the characters that slides set in the Symbol and Wingdings
// fonts, which are pasted as private code points.
var symbolFont = map[string]string{
	"\uf020": " ", "\uf0ae": "→", "\uf0e0": "→", "\uf0de": "⇒", "\uf065": "ε", "\uf06c": "λ", "\uf04c": "Λ", "\uf0ce": "∈",
	"\uf07c": "|", "\uf0bd": "|", "\uf0a2": "'", "\uf0b7": "•", "\uf0a7": "•", "\uf02a": "*", "\uf02b": "+", "\uf02d": "-",
	"\uf061": "α", "\uf062": "β", "\uf067": "γ",
}

// plainRules removes what rules bring along from a slide, a book or a paper.
func (r *reader) plainRules(x excerpt) excerpt {
	x = withoutLaTeX(x)
	if strings.Contains(x.text, "/*") || strings.Contains(x.text, "(*") {
		x = x.replace(describedBody, func(m []string) string {
			if saysEmpty(m[2]) || !isProse(m[2]) {
				return m[0]
			}
			return m[1] + " !! " + m[2] + m[3]
		})
		x = x.replace(blockComment, func(m []string) string { return " " + strings.Repeat("\n", strings.Count(m[0], "\n")) })
	}
	if strings.ContainsFunc(x.text, func(c rune) bool { return c >= 0xf020 }) {
		x = x.replace(slideLetter, func(m []string) string {
			if plain, ok := symbolFont[m[0]]; ok {
				return plain
			}
			return norm.NFKC.String(m[0])
		})
	}
	if strings.ContainsAny(x.text, `"”`) && doublePrimed().MatchString(x.text) && !quotesTerminal(x.text) {
		x = x.replace(doublePrime, func([]string) string { return "''" })
	}
	return r.withoutMarginNumbers(r.withoutLabel(x))
}

// withoutLabel removes the label before the first rule, with the braces round the rules.
func (r *reader) withoutLabel(x excerpt) excerpt {
	m := grammarLabel().FindStringSubmatchIndex(x.text[:min(len(x.text), sampleSize)])
	if m == nil || anySign().MatchString(x.text[:m[0]]) {
		return x
	}
	if m[4] >= 0 {
		r.starts = append(r.starts, token{text: x.text[m[4]:m[5]], span: x.span(m[4], m[5])})
	}
	var s splicer
	s.copy(x.slice(0, m[2]))
	rest := x.slice(m[3], len(x.text))
	if x.text[m[3]-1] == '{' {
		if all := closingBrace().FindAllStringIndex(rest.text, -1); all != nil {
			r.listed = true
			last := all[len(all)-1]
			s.copy(rest.slice(0, last[0]))
			rest = rest.slice(last[1], len(rest.text))
		}
	}
	s.copy(rest)
	return s.excerpt()
}

// withoutMarginNumbers removes (1), (2), … from the ends of lines, if they count upwards.
func (r *reader) withoutMarginNumbers(x excerpt) excerpt {
	if !strings.ContainsAny(x.text, ")]") || r.opts.Brackets == "terminals" {
		return x
	}
	all := marginNumber().FindAllStringSubmatchIndex(x.text, -1)
	if len(all) < 2 || 2*len(all) < len(anySign().FindAllStringIndex(x.text, -1)) {
		return x
	}
	previous := 0
	for i, m := range all {
		n, _ := strconv.Atoi(x.text[m[2]:m[3]])
		if i > 0 && n != previous+1 {
			return x
		}
		previous = n
	}
	r.note(x.span(all[0][0]+1, all[0][3]+1), "numbers", "the numbers at the ends of the lines are read as those of the rules; for symbols, use --brackets terminals")
	return x.replace(marginNumber, func([]string) string { return "" })
}
