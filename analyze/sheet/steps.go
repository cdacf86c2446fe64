package sheet

import (
	"regexp"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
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
	for _, line := range a.Lines(answer) {
		text := line
		if cells := cellsOf(line); strings.HasPrefix(strings.TrimSpace(line), "|") && len(cells) > 0 {
			if text = cells[0]; allDigits(text) && len(cells) > 1 {
				text = cells[1]
			}
		}
		texts, forms, ok := a.forms(text)
		for _, extra := range []*regexp.Regexp{stepNumber, annotation} {
			if _, _, whole := a.forms(extra.FindString(text)); !ok || !whole || extra == annotation && strings.Contains(extra.FindString(text), "→") {
				text = extra.ReplaceAllString(text, "")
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
		form, ok := a.Form(text)
		if !ok {
			if form, ok = a.Form(strings.Trim(text, `".`)); !ok {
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

// A Step is a row of a trace. What the row does not give, or gives in a form
// that says nothing of the grammar, is nil or zero.
type Step struct {
	Line         string
	Stack, Input *[]Symbol // without end markers and states
	Move         Move
	Rule         *grammar.Rule // that is expanded, called or reduced to
	Production   *Production
	Token        *Symbol // that is matched
}

// A Trace is an answer that lists the steps of a parser.
type Trace struct {
	Steps         []Step
	Broken, Other []string
}

var (
	verbs = []struct {
		pattern *regexp.Regexp
		move    Move
	}{
		{regexp.MustCompile(`(?i)^(?:acc(?:ept\w*)?|success\w*|done|halt|stop)\b.*`), Accept},
		{regexp.MustCompile(`(?i)^(?:error|reject\w*|fail\w*)\b.*`), Fail},
		{regexp.MustCompile(`(?i)^(?:back\w*|retreat|undo)\b.*`), Retreat},
		{regexp.MustCompile(`(?i)^(?:(?:match\w*|shift|pop|read|scan|consume|terminal|advance)\b:?|s\s?\d+$)`), Shift},
		{regexp.MustCompile(`(?i)^(?:(?:reduce|return)\b(?:\s+(?:by|to|from|with|using)\b)?:?|r\s?\d+\b:?)`), Reduce},
		{regexp.MustCompile(`(?i)^(?:(?:expand|output|predict|apply|use|call|try|push|derive|replace)\b(?:\s+(?:by|with|rule)\b)?:?)?`), Expand},
	}
	gotoNote = regexp.MustCompile(`(?i)[,;(]?\s*(?:and\s+)?\bgo\s?to\b.*$`)
	byNote   = regexp.MustCompile(`^\S+,\s+by\s+`)
	number   = regexp.MustCompile(`\b[Is]?\d+\b|\d+`)
	headers  = []*regexp.Regexp{
		regexp.MustCompile(`(?i)symbol|stack|left part|pila|pile|keller`), regexp.MustCompile(`(?i)input|remaining|rest|buffer|entrada`),
		regexp.MustCompile(`(?i)action|move|output|production|rule|acci`),
	}
)

// Trace reads a table of stacks, inputs and actions, or a list of actions.
func (a *Alphabet) Trace(answer string) Trace {
	var t Trace
	var columns []int // of the stack, the input and the action; −1 for none
	for _, line := range a.Lines(answer) {
		cells := cellsOf(line)
		spaced := cells == nil
		for _, r := range runsOf(line) {
			if spaced {
				cells = append(cells, r.text)
			}
		}
		if isRuling(line) || strings.Join(cells, "") == "" {
			continue
		}
		if found := traceColumns(cells); found != nil {
			if !spaced {
				columns = found
			}
			continue
		}
		at := columns
		if at == nil {
			at = []int{len(cells) - 3, len(cells) - 2, len(cells) - 1}
			if _, ok := a.Form(cells[len(cells)-1]); ok && len(cells) > 1 && a.numbered(cells[len(cells)-1]) == nil { // no action
				at = []int{len(cells) - 2, len(cells) - 1, -1}
			}
			if len(cells) == 2 && allDigits(strings.TrimRight(cells[0], ".)")) {
				at = []int{-1, -1, 1}
			}
		}
		switch step, ok := a.step(line, cells, at); {
		case ok && (step.Move != NoMove || step.Input != nil):
			t.Steps = append(t.Steps, step)
		case !ok && (len(cells) > 1 || t.Steps != nil):
			t.Broken = append(t.Broken, line)
		case !ok:
			t.Other = append(t.Other, line)
		}
	}
	return t
}

func traceColumns(cells []string) []int {
	columns, found := []int{-1, -1, -1}, 0
	for i, pattern := range headers {
		for j, cell := range cells {
			if pattern.MatchString(cell) && !slices.Contains(columns, j) && !strings.Contains(cell, "→") && (columns[i] < 0 || strings.Contains(strings.ToLower(cell), "symbol")) {
				columns[i], found = j, found+1
			}
		}
	}
	if found < 2 && (len(cells) < 2 || columns[2] < 0 || !strings.EqualFold(cells[0], "step")) {
		return nil
	}
	return columns
}

func (a *Alphabet) step(line string, cells []string, columns []int) (Step, bool) {
	s := Step{Line: strings.TrimSpace(line)}
	cell := func(i int) string {
		if columns[i] < 0 || columns[i] >= len(cells) {
			return ""
		}
		return cells[columns[i]]
	}
	if text := cell(1); text != "" {
		input, ok := a.Form(strings.TrimSuffix(text, "#"))
		if s.Input = new(a.withoutEnd(input)); !ok {
			return s, false
		}
	}
	text := strings.Trim(cell(0), "#")
	stack, ok := a.Form(text)
	if !ok { // perhaps with states between the symbols
		stack, ok = a.Form(number.ReplaceAllString(text, " "))
		ok = ok && len(stack) > 0
	}
	if ok && text != "" && !slices.ContainsFunc(a.G.Terminals, allDigits) {
		s.Stack = new(a.withoutEnd(stack))
	}
	action := strings.TrimSpace(stepNumber.ReplaceAllString(cell(2), ""))
	if action = strings.TrimSpace(gotoNote.ReplaceAllString(action, "")); action == "" {
		if cell(2) != "" { // a goto on a row of its own
			return Step{}, true
		}
		return s, true
	}
	for _, verb := range verbs {
		if m := verb.pattern.FindStringIndex(action); m != nil {
			s.Move = verb.move
			return s, a.operand(&s, strings.TrimSpace(action[m[1]:]))
		}
	}
	return s, false
}

// operand reads what follows the verb of an action.
func (a *Alphabet) operand(s *Step, text string) bool {
	if s.Move == Shift {
		for _, word := range []string{text, strings.Trim(text, "()"), number.ReplaceAllString(text, "")} {
			if form, ok := a.Form(word); ok && len(form) == 1 {
				s.Token = &form[0]
				break
			}
		}
		return true
	}
	if n := a.numbered(text); n != nil && s.Move == Expand {
		s.Rule, s.Production = n.Rule, &Production{n.Rule, SymbolsOf(n)}
		return true
	}
	if s.Rule = a.Rule(strings.TrimSuffix(text, "()")); s.Rule != nil || text == "" || s.Move == Reduce && numberAlone.MatchString(text) {
		return true
	}
	text = productionNumber.ReplaceAllString(byNote.ReplaceAllString(text, ""), "")
	p, ok := a.Production(text)
	if !ok {
		p, ok = a.Production(strings.TrimSuffix(strings.TrimPrefix(text, "("), ")"))
	}
	s.Rule, s.Production = p.Left, &p
	return ok
}
