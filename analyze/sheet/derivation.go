package sheet

import (
	"regexp"
	"slices"
	"strings"
)

// A Derivation is an answer that lists sentential forms.
type Derivation struct {
	Forms         [][]Symbol
	Texts         []string // by form
	Broken, Other []string
}

var (
	derives    = regexp.MustCompile(`(?:={1,2}>|[⇒⟹→])(?:_?\(?(?:lm|rm|LM|RM)\)?(?:\s|$)|[ₗᵣ]ₘ?)?`)
	stepNumber = regexp.MustCompile(`^\s*(?:(?i:step)\s*)?\(?\d+[.):]\s+`)
	annotation = regexp.MustCompile(`\s+(?:[(\[](?:(?i:by|rule|using|apply|via)\b|[^()\[\]]*→|\d+[)\]]$)|(?i:by|using|rule|via)\s|//|--\s|←|\s[(\[]).*$`)
)

// Derivation reads sentential forms between arrows or on lines of their own.
func (a *Alphabet) Derivation(answer string) Derivation {
	var d Derivation
	for _, line := range a.lines(answer) {
		text := line
		if cells := cellsOf(line); strings.HasPrefix(strings.TrimSpace(line), "|") && len(cells) > 0 {
			if text = cells[0]; allDigits(text) && len(cells) > 1 {
				text = cells[1]
			}
		}
		texts, forms, ok := a.forms(text)
		for _, pattern := range []*regexp.Regexp{stepNumber, annotation} {
			// What looks like a number or a note may be symbols of the grammar.
			extra := pattern.FindString(text)
			if _, _, symbols := a.forms(extra); !ok || !symbols || strings.Contains(extra, "→") {
				text = pattern.ReplaceAllString(text, "")
				texts, forms, ok = a.forms(text)
			}
		}
		switch {
		case isRuling(line):
		case ok:
			d.Texts, d.Forms = append(d.Texts, texts...), append(d.Forms, forms...)
		case derives.MatchString(line):
			d.Broken = append(d.Broken, line)
		default:
			d.Other = append(d.Other, line)
		}
	}
	return d
}

func (a *Alphabet) forms(line string) (texts []string, forms [][]Symbol, ok bool) {
	for _, text := range derives.Split(line, -1) {
		if text = strings.TrimSpace(text); text == "" {
			continue
		}
		form, ok := a.form(text)
		if !ok {
			if form, ok = a.form(strings.Trim(text, `".`)); !ok {
				return nil, nil, false
			}
		}
		texts, forms = append(texts, text), append(forms, a.withoutEnd(form))
	}
	return texts, forms, true
}

func (a *Alphabet) withoutEnd(form []Symbol) []Symbol {
	return slices.DeleteFunc(form, func(s Symbol) bool { return s.Kind == Terminal && s.Term == a.G.End() })
}
