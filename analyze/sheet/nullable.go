package sheet

import (
	"regexp"
	"strings"

	"lookahead/analyze/assignment"
	"lookahead/analyze/grammar"
)

var (
	affirms   = regexp.MustCompile(`(?i)^(?:yes|y|true|t|✓|✔|x|1|nullable|ja|sí|si|oui)$`)
	denies    = regexp.MustCompile(`(?i)^(?:no|n|false|f|✗|✘|-|0|not nullable|nein|non)$`)
	listWords = regexp.MustCompile(`(?i)\b(?:the|non-?terminals?|rules?|symbols?|variables?|set|are|is|and|only|both|nullable|can|derives?)\b|^\s*[-*•]\s|[{}:=,;.()\[\]]|ε`)
	negation  = regexp.MustCompile(`(?i)\b(?:can|do|does)? ?not\b|non-?nullable|\w+n't`)
	clauseEnd = regexp.MustCompile(`(?i);|\.\s|\b(?:but|while|whereas)\b|\bnullable(?:,| and\b)`)
	reason    = regexp.MustCompile(`(?i)\((?:because|since|as|by|via|from)\b[^()]*\)|\b(?:because|since)\b[^.;]*`)
)

func (r *setReader) markNullable(rule *grammar.Rule, is bool) {
	if r.Nullable == nil {
		r.Nullable = map[*grammar.Rule]bool{}
	}
	r.Nullable[rule] = is
}

// nullableCell reads the yes or no that is said of one rule.
func (r *setReader) nullableCell(rule *grammar.Rule, body, line string) {
	switch {
	case affirms.MatchString(body), denies.MatchString(body):
		r.markNullable(rule, affirms.MatchString(body))
	case r.ask == assignment.Nullable:
		r.Broken = append(r.Broken, line)
	}
}

// nullableList reads a line that lists the rules that are nullable, those that are not, or both.
func (r *setReader) nullableList(line string, titled bool) {
	namesIn := func(text string) []string { return strings.Fields(listWords.ReplaceAllString(text, " ")) }
	if titled {
		r.denying = false
	}
	for _, clause := range clauseEnd.Split(reason.ReplaceAllString(line, " "), -1) {
		sides := negation.Split(clause, -1)
		names, negated := namesIn(strings.Join(sides, " ")), len(sides) > 1
		// A negation holds for the whole clause only if all the names stand on one side of it.
		unclear := len(sides) > 2 || negated && len(namesIn(sides[0])) > 0 && len(namesIn(sides[1])) > 0
		switch {
		case strings.TrimSpace(clause) == "":
		case len(names) == 0 && titled && !strings.Contains(clause, "{"):
			r.title, r.denying = assignment.Nullable, negated
		case len(names) == 0, len(names) == 1 && nothing.MatchString(names[0]):
			r.markNullable(nil, false)
		case unclear, !all(names, func(name string) bool { return r.rule(name) != nil }):
			r.Other = append(r.Other, line)
		default:
			for _, name := range names {
				r.markNullable(r.rule(name), !negated && !r.denying)
			}
		}
	}
}
