package sheet

import (
	"regexp"
	"strings"

	"lookahead/analyze/assignment"
)

var (
	memberToken = regexp.MustCompile(`','|","|,|[^,\s]+`)
	nothing     = regexp.MustCompile(`(?i)^(?:∅|Ø|ø|φ|none|nothing|no|-|—|\{\s*\})$`)
)

// members reads the body of a set, or returns nil. Braces and commas may be
// punctuation or members, so it returns each reading that the alphabet allows.
func (a *Alphabet) members(body string, ask assignment.Ask) []Reading {
	var readings []Reading
	body = strings.TrimSpace(body)
	if body == "" {
		return nil
	}
	if nothing.MatchString(body) || strings.EqualFold(body, "empty") {
		readings = append(readings, Reading{})
	}
	for _, pair := range []string{"{}", "[]"} {
		if last := len(body) - 1; last > 0 && body[0] == pair[0] && body[last] == pair[1] {
			readings = append(readings, a.list(body[1:last], ask)...)
		}
	}
	return append(readings, a.list(body, ask)...)
}

// list reads members between commas or blanks. A comma is a member where a
// member is due; one after a blank may be either.
func (a *Alphabet) list(text string, ask assignment.Ask) []Reading {
	members := Reading{}
	comma, hasComma := a.G.Terminal(",")
	due, doubtful := true, false
	for _, at := range memberToken.FindAllStringIndex(text, -1) {
		word := text[at[0]:at[1]]
		if word == "," && (!due || !hasComma) {
			due, doubtful = true, doubtful || hasComma && at[0] > 0 && text[at[0]-1] == ' '
			continue
		}
		symbols, ok := a.word(word)
		if t, column := a.column(word); column && ask != assignment.First {
			symbols, ok = []Symbol{{Kind: Terminal, Term: t}}, true
		}
		if nothing.MatchString(word) && !ok && len(text) < 8 {
			continue
		}
		if !ok {
			return nil
		}
		members, due = append(members, symbols...), false
	}
	if doubtful {
		return []Reading{append(members[:len(members):len(members)], Symbol{Kind: Terminal, Term: comma}), members}
	}
	return []Reading{members}
}
