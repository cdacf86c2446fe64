package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lookahead/analyze/grammar"
)

var (
	saysYes   = regexp.MustCompile(`(?i)^\W*(?:answer\W+)?(?:yes|true|ja|sí|si|oui|да)(?:$|[^\pL])`)
	saysNo    = regexp.MustCompile(`(?i)^\W*(?:answer\W+)?(?:no|false|nein|non|нет)(?:$|[^\pL\s]|\s+(?:it|the|because|since|as|there|M\[))`)
	className = regexp.MustCompile(`(?i)(\bnot\s+(?:an?\s+|be\s+)?|n't\s+(?:an?\s+|be\s+)?|\bnor\s+)?\b(ll|lr|slr|lalr)\s*\(?\s*(\d+|k)\s*\)?`)
	noK       = regexp.MustCompile(`(?i)^\W*(?:none|never|no\b|∞|infinit\w*|unbounded)|no (?:such |finite |fixed )?k\b|any k\b|does not exist`)
	kIs       = regexp.MustCompile(`(?i)(?:^\W*|\bk\s*(?:=|is|:)\s*)(\d{1,4})\b`)
)

// Verdict reads the answer to "is the grammar in this class?".
func (a *Alphabet) Verdict(answer, class string) (is, ok bool) {
	text := strings.Join(a.Lines(answer), "\n")
	if saysYes.MatchString(text) || saysNo.MatchString(text) {
		return saysYes.MatchString(text), true
	}
	fold := strings.NewReplacer("(", "", ")", "").Replace
	var claims []bool
	for _, m := range className.FindAllStringSubmatch(text, -1) {
		if strings.HasPrefix(fold(class), strings.ToUpper(m[2])+strings.ToLower(m[3])) {
			claims = append(claims, m[1] == "")
		}
	}
	// "not LL(1), since the LL(1) table …" denies it.
	return !slices.Contains(claims, false), len(claims) > 0 && (!claims[0] || !slices.Contains(claims, false) && !negation.MatchString(text))
}

// LeastK reads a number, or −1 for "no k".
func (a *Alphabet) LeastK(answer string) (k int, ok bool) {
	text := strings.Join(a.Lines(answer), "\n")
	if m := kIs.FindStringSubmatch(text); m != nil && !noK.MatchString(text) {
		k, _ = strconv.Atoi(m[1])
		return k, true
	}
	for _, m := range className.FindAllStringSubmatch(text, -1) {
		if k, err := strconv.Atoi(m[3]); m[1] == "" && err == nil && strings.EqualFold(m[2], "ll") {
			return k, true
		}
		if m[1] != "" && strings.EqualFold(m[3], "k") {
			return -1, true
		}
	}
	return -1, noK.MatchString(text) || strings.HasSuffix(strings.ToLower(text), "none")
}

// Claims are the reasons that an answer gives for a conflict.
type Claims struct {
	Cells         []Cell             // named outright
	Rules         []*grammar.Rule    // named anywhere
	Tokens        []grammar.Terminal // named anywhere
	On            []grammar.Terminal // named after "on"
	LeftRecursion bool
	Ambiguity     bool
	Sentences     [][]Symbol
	Words         int // of prose
}

var (
	cellInProse = regexp.MustCompile(`(\S+)\s+(?:on|for|with|and|at)\s+(?:(?:the\s+)?(?:token|terminal|lookahead|input|symbol)\s+)?(\S+)`)
	onToken     = regexp.MustCompile(`\b(?:on|under)\s+(?:(?:the\s+)?(?:token|terminal|lookahead|input|symbol)\s+)?(\S+)`)
	proseWord   = regexp.MustCompile(`\pL{3,}`)
	label       = regexp.MustCompile(`^[\pL\d ]+:\s+|^\s*\d[.)]\s+|^\s*[-*]\s+`)
	sentenceGap = regexp.MustCompile(`\s+(?:and|vs\.?|versus)\s+`)
)

// Claims reads why a grammar is said to have a conflict.
func (a *Alphabet) Claims(answer string) Claims {
	var c Claims
	// inProse looks a word up as it is, then without the punctuation round it.
	inProse := func(word string) Symbol {
		for _, text := range []string{word, strings.TrimRight(word, ".,;:"), strings.Trim(word, ".,;:{}()[]")} {
			if s := a.symbols[text]; s.Kind == Terminal || s.Kind == Nonterminal {
				return s
			}
		}
		return Symbol{}
	}
	for _, line := range a.Lines(answer) {
		cells, _ := a.Cells(line)
		c.Cells = append(c.Cells, cells...)
		lower := strings.ToLower(line)
		c.LeftRecursion = c.LeftRecursion || strings.Contains(strings.ReplaceAll(lower, "-", " "), "left recurs")
		c.Ambiguity, c.Words = c.Ambiguity || strings.Contains(lower, "ambig"), c.Words+len(proseWord.FindAllString(line, -1))
		for _, m := range cellInProse.FindAllStringSubmatch(line, -1) {
			if r, t := inProse(m[1]), inProse(m[2]); r.Kind == Nonterminal && t.Kind == Terminal && cells == nil {
				c.Cells = append(c.Cells, Cell{r.Rule, t.Term})
			}
		}
		for _, m := range onToken.FindAllStringSubmatch(line, -1) {
			if t := inProse(m[1]); t.Kind == Terminal {
				c.On = append(c.On, t.Term)
			}
		}
		for _, word := range strings.Fields(strings.NewReplacer("FIRST(", " ", "FOLLOW(", " ", "→", " ").Replace(line)) {
			if s := inProse(word); s.Kind == Nonterminal && !slices.Contains(c.Rules, s.Rule) {
				c.Rules = append(c.Rules, s.Rule)
			} else if s.Kind == Terminal && !slices.Contains(c.Tokens, s.Term) {
				c.Tokens = append(c.Tokens, s.Term)
			}
		}
		c.Sentences = append(c.Sentences, a.sentences(line)...)
	}
	return c
}

// sentences returns the strings of terminals that a line gives, alone or at the end of a derivation.
func (a *Alphabet) sentences(line string) [][]Symbol {
	read := func(text string) ([]Symbol, bool) {
		steps := derives.Split(text, -1)
		text = strings.TrimSpace(strings.ReplaceAll(steps[len(steps)-1], "•", " "))
		form, ok := a.Form(text)
		if !ok {
			form, ok = a.Form(strings.Trim(label.ReplaceAllString(text, ""), `".`))
		}
		return a.withoutEnd(form), ok && text != "" && !slices.ContainsFunc(form, func(s Symbol) bool { return s.Kind == Nonterminal })
	}
	if strings.Contains(line, "→") && !strings.Contains(line, "⇒") && strings.Count(line, "→") == 1 {
		return nil // a production
	}
	if form, ok := read(line); ok {
		return [][]Symbol{form}
	}
	for _, parts := range [][]string{sentenceGap.Split(line, -1), strings.Split(line, ",")} {
		if len(parts) == 2 {
			first, okFirst := read(parts[0])
			if second, ok := read(parts[1]); ok && okFirst {
				return [][]Symbol{first, second}
			}
		}
	}
	return nil
}
