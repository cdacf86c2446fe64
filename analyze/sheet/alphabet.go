package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/analyze/grammar"
	"lookahead/analyze/notation"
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
	add(Symbol{Kind: Terminal, Term: g.End()}, append(endSpellings, g.Terminals[g.End()])...)
	for t, name := range g.Terminals[:g.End()] {
		add(Symbol{Kind: Terminal, Term: grammar.Terminal(t)}, "'"+name+"'", `"`+name+`"`, "<"+name+">")
	}
	for _, r := range g.Rules {
		add(Symbol{Kind: Nonterminal, Rule: r}, "<"+r.Name+">", r.Name)
	}
	for t, name := range g.Terminals[:g.End()] {
		add(Symbol{Kind: Terminal, Term: grammar.Terminal(t)}, name)
	}
	return a
}

// Has reports whether a text is one of the grammar's own symbols.
func (a *Alphabet) Has(text string) bool {
	_, terminal := a.G.Terminal(text)
	return terminal || a.G.Rule(text) != nil
}

// Rule returns the rule that a text names, or nil.
func (a *Alphabet) Rule(text string) *grammar.Rule {
	text = strings.Trim(text, " *$")
	if r := a.symbols[text].Rule; r != nil {
		return r
	}
	return a.symbols[strings.ReplaceAll(text, " ", "")].Rule
}

// Column returns the terminal or end marker that a text names.
func (a *Alphabet) Column(text string) (grammar.Terminal, bool) {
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

// Form reads a string of symbols, spaced or run together, and drops its ε.
func (a *Alphabet) Form(text string) ([]Symbol, bool) {
	var form []Symbol
	for fields := strings.Fields(text); len(fields) > 0; {
		n := min(len(fields), 6) // a name may have blanks in it
		for ; n > 1 && a.symbols[strings.Join(fields[:n], " ")].Kind == Stranger; n-- {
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

// Production reads "A → α", "→ α" or "α".
func (a *Alphabet) Production(text string) (Production, bool) {
	if at := arrows.FindStringIndex(text); at != nil {
		left := a.Rule(text[:at[0]])
		bare := strings.TrimSpace(text[:at[0]]) == "" && !a.Has(text[at[0]:at[1]])
		if _, whole := a.Form(text); (left != nil || bare) && (!whole || !a.Has(text[at[0]:at[1]])) {
			right, ok := a.Form(text[at[1]:])
			return Production{left, right}, ok
		}
	}
	right, ok := a.Form(text)
	return Production{nil, right}, ok
}

// Alternative returns the alternative of a rule that a production is, or nil.
func (p Production) Alternative(r *grammar.Rule) *grammar.Node {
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

var (
	longArrow = regexp.MustCompile(`[-–—]{1,3}>|⟶|➔|➝`)
	boldText  = regexp.MustCompile(`\*\*([^*\s](?:[^*]*[^*\s])?|\*)\*\*`)
	escaped   = regexp.MustCompile(`\\([$*_{}\[\]<>#()])`)
	mathWrap  = regexp.MustCompile(`\$([^$|]*[\pL(][^$|]*)\$`)
	bullet    = regexp.MustCompile(`^\s*(?:[-*•>]\s+)(\S.*(?:=|:|→))`)
	picture   = regexp.MustCompile(`!\[[^\]]*\]\(|<img\b|\\includegraphics`)
	respelt   = strings.NewReplacer("’", "'", "‘", "'", "′", "'", "´", "'", "″", "''", "“", `"`, "”", `"`, "−", "-", "∗", "*", "，", ",", "（", "(", "）", ")", "｛", "{", "｝", "}", "＝", "=", "：", ":", "｜", "|")
)

// Lines returns the lines of an answer without their markup: LaTeX, code
// marks, bold, bullets, and the other spellings of primes and arrows.
func (a *Alphabet) Lines(answer string) []string {
	var lines []string
	for line := range strings.Lines(answer) {
		line = strings.TrimRight(line, " \t\n")
		if trimmed := strings.TrimSpace(line); strings.HasPrefix(trimmed, "```") || strings.HasPrefix(trimmed, "~~~") || trimmed == "$$" {
			continue
		}
		if strings.Contains(line, `\`) {
			if strings.HasSuffix(line, `\\`) && strings.Contains(line, "&") && !a.Has("&") { // a row of a LaTeX table
				line = "| " + strings.ReplaceAll(strings.TrimSuffix(line, `\\`), "&", " | ") + " |"
			}
			line = strings.ReplaceAll(line, `\|`, escapedBar)
			line = escaped.ReplaceAllString(strings.ReplaceAll(notation.PlainText(line), "\n", " "), "$1")
		} else if m := mathWrap.FindStringSubmatchIndex(line); m != nil && strings.TrimLeft(line[:m[0]], " -*|") == "" && !a.Has("$") {
			line = line[:m[0]] + line[m[2]:m[3]] + line[m[1]:]
		}
		if strings.Count(line, "`")%2 == 0 && !primedByBackquote(line) {
			line = strings.ReplaceAll(line, "`", "")
		}
		line = respelt.Replace(strings.ReplaceAll(boldText.ReplaceAllString(line, "$1"), "`", "'"))
		if !a.Has("->") {
			line = longArrow.ReplaceAllString(line, "→")
		}
		if m := bullet.FindStringSubmatchIndex(line); m != nil {
			line = line[m[2]:]
		}
		if strings.TrimSpace(line) != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// escapedBar stands for a bar that does not end a cell.
const escapedBar = "\uE000"

func primedByBackquote(line string) bool {
	i := strings.IndexByte(line, '`')
	before, _ := utf8.DecodeLastRuneInString(line[:max(i, 0)])
	return unicode.IsLetter(before)
}

// HasPicture reports whether an answer shows an image.
func HasPicture(answer string) bool { return picture.MatchString(answer) }
