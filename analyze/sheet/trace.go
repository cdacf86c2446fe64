package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"lookahead/analyze/grammar"
)

// A Step is a row of a trace. What the row does not give, or gives in a form
// that says nothing of the grammar, is nil or zero.
type Step struct {
	Line         string
	Stack, Input *[]Symbol // without end markers and states
	StrangeStack bool      // the stack has a name that is neither a symbol nor a state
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
	gotoNote   = regexp.MustCompile(`(?i)[,;(]?\s*(?:and\s+)?\bgo\s?to\b.*$`)
	nextAction = regexp.MustCompile(`(?i)[,;]\s*(?:then\s+)?((?:shift|reduce|match|expand|predict|accept|acc|[sr]\d+)\b)`)
	stackMarks = strings.NewReplacer(",", " ", "[", " ", "]", " ", "_", " ")
	byNote     = regexp.MustCompile(`^\S+,\s+by\s+`)
	number     = regexp.MustCompile(`\b[IsSqZ]_?\d+\b|\d+`)
	headers    = []*regexp.Regexp{
		regexp.MustCompile(`(?i)symbol|stack|left part|pila|pile|keller`), regexp.MustCompile(`(?i)input|remaining|rest|buffer|entrada`),
		regexp.MustCompile(`(?i)action|move|output|production|rule|acci`),
	}
)

// Trace reads a table of stacks, inputs and actions, or a list of actions.
func (a *Alphabet) Trace(answer string) Trace {
	var t Trace
	var columns []int // of the stack, the input and the action; −1 for none
	for _, line := range splitActions(a.lines(answer)) {
		cells := cellsOf(line)
		spaced := cells == nil
		if spaced {
			cells = textsOf(runsOf(line))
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
			if _, ok := a.form(cells[len(cells)-1]); ok && len(cells) > 1 && a.numbered(cells[len(cells)-1]) == nil { // no action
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

// splitActions gives a line to each action of a list such as "shift, reduce A → a, accept".
func splitActions(lines []string) (split []string) {
	for _, line := range lines {
		if cellsOf(line) == nil && len(runsOf(line)) == 1 {
			line = nextAction.ReplaceAllString(line, "\n$1")
		}
		split = append(split, strings.Split(line, "\n")...)
	}
	return split
}

// traceColumns returns the columns of the stack, the input and the action, or nil if the cells are no headings.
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
		input, ok := a.form(strings.TrimSuffix(text, "#"))
		if s.Input = new(a.withoutEnd(input)); !ok {
			return s, false
		}
	}
	s.Stack, s.StrangeStack = a.stack(strings.Trim(cell(0), "#"))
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

// stack reads the symbols of a stack, which may have states between them. It
// returns nil for one that shows no symbols, or whose states could be terminals.
func (a *Alphabet) stack(text string) (stack *[]Symbol, strange bool) {
	if text == "" || slices.ContainsFunc(a.G.Terminals, allDigits) {
		return nil, false
	}
	if symbols, ok := a.form(text); ok {
		return new(a.withoutEnd(symbols)), false
	}
	text = number.ReplaceAllString(text, " ")
	for _, bare := range []string{text, stackMarks.Replace(text)} {
		if symbols, ok := a.form(bare); ok && len(symbols) > 0 {
			return new(a.withoutEnd(symbols)), false
		}
	}
	return nil, strings.ContainsFunc(text, unicode.IsLetter)
}

// operand reads what follows the verb of an action.
func (a *Alphabet) operand(s *Step, text string) bool {
	if s.Move == Shift {
		for _, word := range []string{text, strings.Trim(text, "()"), number.ReplaceAllString(text, "")} {
			if form, ok := a.form(word); ok && len(form) == 1 {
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
	if s.Rule = a.rule(strings.TrimSuffix(text, "()")); s.Rule != nil || text == "" || s.Move == Reduce && numberAlone.MatchString(text) {
		return true
	}
	text = productionNumber.ReplaceAllString(byNote.ReplaceAllString(text, ""), "")
	p, ok := a.production(text)
	if !ok {
		p, ok = a.production(strings.TrimSuffix(strings.TrimPrefix(text, "("), ")"))
	}
	s.Rule, s.Production = p.Left, &p
	return ok
}
