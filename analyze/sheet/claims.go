package sheet

import (
	"regexp"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

// Claims are the reasons that an answer gives for a conflict.
type Claims struct {
	Cells                     []Cell             // named outright
	Rules                     []*grammar.Rule    // named anywhere
	Tokens                    []grammar.Terminal // named anywhere
	On                        []grammar.Terminal // named after "on"
	LeftRecursion             bool
	ShiftReduce, ReduceReduce bool
	Ambiguity                 bool
	Sentences                 [][]Symbol
	Words                     int // of prose
}

var (
	cellInProse  = regexp.MustCompile(`(\S+)\s+(?:on|for|with|and|at)\s+(?:(?:the\s+)?(?:token|terminal|lookahead|input|symbol)\s+)?(\S+)`)
	onToken      = regexp.MustCompile(`\b(?:on|under)\s+(?:(?:the\s+)?(?:token|terminal|lookahead|input|symbol)\s+)?(\S+)`)
	shiftReduce  = regexp.MustCompile(`\b(?:shift\W{1,3}reduce|s[/-]r)\b`)
	reduceReduce = regexp.MustCompile(`\b(?:reduce\W{1,3}reduce|r[/-]r)\b`)
	proseWord    = regexp.MustCompile(`\pL{3,}`)
	label        = regexp.MustCompile(`^[\pL\d ]+:\s+|^\s*\d[.)]\s+|^\s*[-*]\s+`)
	sentenceGap  = regexp.MustCompile(`\s+(?:and|vs\.?|versus)\s+`)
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
	for _, line := range a.lines(answer) {
		cells, _ := a.cells(line)
		c.Cells = append(c.Cells, cells...)
		lower := strings.ToLower(line)
		c.LeftRecursion = c.LeftRecursion || strings.Contains(strings.ReplaceAll(lower, "-", " "), "left recurs")
		c.Ambiguity = c.Ambiguity || strings.Contains(lower, "ambig")
		c.ShiftReduce = c.ShiftReduce || shiftReduce.MatchString(lower)
		c.ReduceReduce = c.ReduceReduce || reduceReduce.MatchString(lower)
		c.Words += len(proseWord.FindAllString(line, -1))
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
		form, ok := a.form(text)
		if !ok {
			form, ok = a.form(strings.Trim(label.ReplaceAllString(text, ""), `".`))
		}
		return a.withoutEnd(form), ok && text != "" && !slices.ContainsFunc(form, func(s Symbol) bool { return s.Kind == Nonterminal })
	}
	if strings.Count(line, "→") == 1 && !strings.Contains(line, "⇒") {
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
