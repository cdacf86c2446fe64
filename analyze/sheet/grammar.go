package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"lookahead/analyze/grammar"
	"lookahead/analyze/notation"
	"lookahead/analyze/sets"
	"lookahead/analyze/source"
)

// A Grammar is one reading of an answer that is a grammar.
type Grammar struct {
	G *grammar.Grammar
	// Ended says that the start rule was written with the end marker, which G leaves out.
	Ended bool
	// Strangers are terminals that the assignment's alphabet lacks, and that do
	// not look like nonterminals whose rule was forgotten.
	Strangers []string
}

// The largest grammar that is taken for an answer.
const (
	maxRules = 60
	maxParts = 1500
)

var (
	ruleLine    = regexp.MustCompile(`^\s*(?:\(?\d+[.)]\s*)?(?:<[^<>]+>|[\pL_][\pL\pN_-]*)'*\s*(?:→|::=|:=|=>|=|:|⇒)`)
	yamlList    = regexp.MustCompile(`^(\S+): \{ (.*) \}$`)
	finalLabel  = regexp.MustCompile(`(?i)^\W*(?:final|result|answer|after|so\b|therefore|new grammar|rewritten)[^→=]*$`)
	spacedSlash = regexp.MustCompile(`\s/\s`)
)

// ruleLines picks the rules out of an answer. Where working comes before a
// line such as "Result:", only what follows counts.
func (a *Alphabet) ruleLines(answer string) []string {
	var rules []string
	lines := a.lines(answer)
	arrowed := slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, "→") || strings.Contains(line, "::=") })
	restart := false
	for _, line := range lines {
		line = strings.ReplaceAll(line, escapedBar, "|")
		if m := yamlList.FindStringSubmatch(line); m != nil && !arrowed {
			line = m[1] + " → " + strings.ReplaceAll(m[2], listGap, " | ")
		}
		trimmed := strings.TrimSpace(line)
		switch {
		case ruleLine.MatchString(line) && (!arrowed || strings.Contains(line, "→") || strings.Contains(line, "::=")) && !finalLabel.MatchString(line):
			if restart {
				rules, restart = nil, false
			}
			rules = append(rules, line)
		case finalLabel.MatchString(line):
			restart = true
		case rules != nil && (strings.HasPrefix(trimmed, "|") || strings.HasPrefix(trimmed, "→") || trimmed != line && len(proseWord.FindAllString(line, 3)) < 3):
			rules = append(rules, line)
		case strings.Contains(line, "→") && len(proseWord.FindAllString(line, 3)) < 3:
			rules = append(rules, line) // a broken rule, which the reader will name
		}
	}
	return rules
}

// Grammars returns the readings of an answer that is a grammar, the likeliest
// first, or else why there is none.
func (a *Alphabet) Grammars(answer string) (readings []Grammar, problem string) {
	text := strings.Join(a.ruleLines(answer), "\n")
	texts := []string{text}
	if strings.Contains(text, "/") && !strings.Contains(text, "|") {
		texts = []string{spacedSlash.ReplaceAllString(text, " | "), strings.ReplaceAll(text, "/", "|"), text}
	}
	known := slices.Clone(a.G.Terminals[:a.G.End()])
	for _, text := range slices.Compact(texts) {
		options := []notation.Options{{Known: known}}
		for _, mark := range append([]string{"0", "∅", "Λ"}, loneEmpty...) {
			if strings.Contains(text, mark) && !a.has(mark) {
				options = append(options, notation.Options{Known: known, Epsilon: mark})
			}
		}
		if strings.ContainsAny(text, "[{*+?") {
			options = append(options, notation.Options{Known: known, Brackets: "operators"})
		}
		for _, opts := range append(options, notation.Options{Known: known, Split: "letters"}) {
			g, diagnostics := notation.Read("answer", []byte(text), opts)
			switch {
			case g == nil && problem == "":
				problem = diagnostics[slices.IndexFunc(diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error })].Message
			case g == nil:
			case len(g.Rules) > maxRules || len(g.Nodes) > maxParts:
				return nil, "the grammar is too large to be judged"
			default:
				readings = append(readings, a.settle(g))
			}
			if last := len(readings) - 1; last >= 0 && readings[last].Strangers == nil && len(texts) == 1 {
				return readings[last:], ""
			}
		}
	}
	slices.SortStableFunc(readings, func(x, y Grammar) int { return len(x.Strangers) - len(y.Strangers) })
	return readings, problem
}

// settle takes the end marker out of a start rule, and starts where the assignment does.
func (a *Alphabet) settle(g *grammar.Grammar) Grammar {
	d, reading := g.Draft(), Grammar{}
	d.End = a.G.Terminals[a.G.End()]
	start := g.Starts[0]
	if same := g.Rule(a.G.Starts[0].Name); same != nil && start != same {
		if moved := (&grammar.Draft{Rules: d.Rules, Starts: []string{same.Name}}).Freeze(); reaches(moved) >= reaches(g) {
			d.Starts, start = []string{same.Name}, same
		}
	}
	if parts := start.Body.Factors(); len(parts) > 1 && len(start.Sites) == 0 {
		last := parts[len(parts)-1]
		if t, ok := a.column(last.Name); ok && t == a.G.End() && last.Op == grammar.Term {
			d.Rules[start.Index].Body, reading.Ended = grammar.Sequence(parts[:len(parts)-1]...), true
		}
	}
	reading.G = d.Freeze()
	for _, name := range reading.G.Terminals[:reading.G.End()] {
		if _, known := a.G.Terminal(name); !known && (!unicode.IsUpper([]rune(name)[0]) || len([]rune(strings.TrimRight(name, "'0123456789"))) > 1) {
			reading.Strangers = append(reading.Strangers, name)
		}
	}
	return reading
}

func reaches(g *grammar.Grammar) int { return len(g.Rules) - len(sets.Of(g).Health().Unreachable) }
