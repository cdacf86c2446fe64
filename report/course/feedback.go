package course

import (
	"cmp"
	"slices"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/analyze/judge"
	"lookahead/analyze/lint"
	"lookahead/analyze/sets"
	"lookahead/analyze/sheet"
	"lookahead/report"
	"lookahead/report/doc"
)

// A critic words the mistakes in one answer.
type critic struct {
	report.Speller
	q *assignment.Question
	judge.Judgement
}

func newCritic(q *assignment.Question, j judge.Judgement) critic {
	return critic{report.NewSpeller(j.Facts.G), q, j}
}

func feedback(q *assignment.Question, j judge.Judgement, withhold bool) []doc.Text {
	const most = 12
	switch {
	case j.Review != "":
		return []doc.Text{doc.T("A person will mark this, since ", j.Review, ".")}
	case j.Missing:
		return []doc.Text{doc.T("There is no answer.")}
	}
	var texts []doc.Text
	c, seen := newCritic(q, j), map[string]bool{}
	for _, m := range j.Mistakes {
		text := c.hint(m)
		if !withhold && len(texts) < most {
			text = doc.T(c.statement(m), " ", c.lesson(m))
		}
		if !seen[text.String()] {
			seen[text.String()], texts = true, append(texts, text)
		}
	}
	if len(texts) > most {
		texts = append(texts[:most], doc.T("There are more mistakes; ", len(j.Mistakes), " in all."))
	}
	if j.Carried {
		texts = append(texts, doc.T("This follows from your earlier answer, whose mistakes are not counted again."))
	}
	if j.Unproved > 0 {
		texts = append(texts, doc.T("Your grammar agrees with the language on all sentences of up to ", j.Unproved, " tokens. It was tested, not proved, to be equal."))
	}
	return texts
}

func (c critic) symbol(s sheet.Symbol) doc.Span {
	switch s.Kind {
	case sheet.Terminal:
		return c.Terminal(s.Term)
	case sheet.Nonterminal:
		return c.Rule(s.Rule)
	}
	return doc.M("ε")
}

func (c critic) cell(m judge.Mistake) doc.Text {
	return doc.T(doc.M("M["), c.Rule(m.Node.Rule), doc.M(", "), c.symbol(m.Symbol), doc.M("]"))
}

// hint says where a mistake is, and not what is right.
func (c critic) hint(m judge.Mistake) doc.Text {
	switch m.Kind {
	case judge.MissingMember, judge.ExtraMember:
		if c.q.Ask == assignment.Nullable {
			return doc.T("The list is not right yet.")
		}
		return doc.T(setName(c.Speller, c.q.Ask, m.Node), " is not right yet.")
	case judge.WrongCell:
		return doc.T("The row of ", c.Rule(m.Node.Rule), " is not right yet.")
	case judge.WrongVerdict, judge.WrongK:
		return doc.T("The answer is not right.")
	case judge.OtherLanguage:
		return doc.T(c.statement(m), " ", c.lesson(m))
	}
	return c.statement(m)
}

// statement says what is wrong, in words that are the same for the same mistake.
func (c critic) statement(m judge.Mistake) doc.Text {
	switch m.Kind {
	case judge.MissingMember, judge.ExtraMember:
		nullable, member := " is not nullable.", " should not have "
		if m.Kind == judge.MissingMember {
			nullable, member = " is nullable.", " lacks "
		}
		if c.q.Ask == assignment.Nullable {
			return doc.T(c.Rule(m.Node.Rule), nullable)
		}
		return doc.T(setName(c.Speller, c.q.Ask, m.Node), member, c.symbol(m.Symbol), ".")
	case judge.MissingSet:
		return doc.T(setName(c.Speller, c.q.Ask, m.Node), " is not given.")
	case judge.NoEmpty:
		return doc.T("The answer does not say which nonterminals derive ε: put ε into their sets, or list them as nullable.")
	case judge.WrongCell:
		var want []doc.Text
		for _, p := range m.Want {
			want = append(want, c.Production(p))
		}
		if want == nil {
			return doc.T(c.cell(m), " should be empty.")
		}
		return doc.T(c.cell(m), " should hold ", doc.Series(want, "and"), ".")
	case judge.WrongVerdict:
		return doc.T("The verdict is wrong.")
	case judge.FalseConflict:
		return doc.T("There is no conflict ", m.Text, ".")
	case judge.NoReason:
		return doc.T("The verdict is right, but no conflict is named.")
	case judge.WrongK:
		return doc.T("That is not the least k.")
	case judge.BadStep:
		return doc.T("Step ", m.Step, " does not follow from the one before.")
	case judge.WrongOrder:
		return doc.T("Step ", m.Step, " is not ", c.q.Order, ".")
	case judge.OffTrack:
		return doc.T("After step ", m.Step, " the input can no longer be derived.")
	case judge.Unfinished:
		return doc.T("The answer stops after step ", m.Step, ", before the end.")
	case judge.WrongAction:
		return doc.T("An entry under ", c.symbol(m.Symbol), " is wrong.")
	case judge.MissingState:
		return doc.T("A state is missing.")
	case judge.ExtraState:
		return doc.T("A state matches none of the automaton's.")
	case judge.OtherLanguage:
		return doc.T("The grammar has another language.")
	case judge.Lacks:
		return doc.T("The grammar is not ", propertyName(m.Text), ".")
	}
	return doc.T("This is the given grammar, unchanged.")
}

// lesson says why, and what is right.
func (c critic) lesson(m judge.Mistake) doc.Text {
	switch m.Kind {
	case judge.MissingMember, judge.ExtraMember:
		return c.why(m)
	case judge.WrongCell:
		var text doc.Text
		if m.Text != "" {
			text = doc.T("You have ", doc.C(m.Text), ". ")
		}
		if m.Sentence != nil {
			return doc.T(text, "With your entry the parser goes wrong on the sentence ", c.Word(m.Sentence))
		}
		if m.Want == nil {
			return doc.T(text, c.symbol(m.Symbol), " is in the predict set of no production of ", c.Rule(m.Node.Rule), ".")
		}
		return text
	case judge.WrongVerdict:
		return doc.T("The answer is: ", verdict(c.q, c.Facts))
	case judge.WrongK:
		return report.Verdict(c.Facts)
	case judge.WrongOrder:
		return doc.T("It should rewrite ", c.symbol(m.Symbol), ", but gives ", doc.C(m.Text))
	case judge.BadStep, judge.OffTrack, judge.Unfinished:
		return c.stepLesson(m)
	case judge.WrongAction, judge.MissingState:
		return c.stateLesson(m)
	case judge.ExtraState:
		return doc.T("It is your state ", m.State, ".")
	case judge.OtherLanguage:
		r := m.Comparison
		return doc.T(map[int]string{0: "It does not derive ", 1: "It derives "}[r.Side], report.NewSpeller(r.Grammars[r.Side]).Word(r.Sentence),
			map[int]string{0: ", which is in the language.", 1: ", which is not in the language."}[r.Side])
	case judge.Lacks:
		return c.propertyLesson(m.Text)
	}
	return nil
}

func (c critic) why(m judge.Mistake) doc.Text {
	s, rule := c.Facts.Sets(), m.Node.Rule
	switch missing := m.Kind == judge.MissingMember; {
	case c.Carried:
		return nil
	case m.Symbol.Kind == sheet.Nonterminal:
		return doc.T("Such a set holds terminals only.")
	case m.Symbol.Kind == sheet.Empty && missing:
		i := slices.IndexFunc(rule.Root.Alternatives(), s.Eps)
		return doc.T("All of ", c.Production(rule.Root.Alternatives()[i]), " can be empty.")
	case m.Symbol.Kind == sheet.Empty && (c.q.Ask == assignment.Follow || c.q.Ask == assignment.Predict):
		return doc.T("Such a set never holds ε.")
	case m.Symbol.Kind == sheet.Empty:
		return doc.T("Each of its alternatives needs a terminal.")
	case !missing:
		return doc.T(map[assignment.Ask]string{
			assignment.First: "Nothing that it derives begins so.", assignment.Follow: "In no sentential form does that come directly after it.",
			assignment.Predict: "The production can neither begin so, nor be empty and be followed so.",
		}[c.q.Ask])
	}
	ref := sets.Ref{Kind: sets.FollowOf, Rule: rule}
	if c.q.Ask == assignment.First {
		ref.Kind = sets.FirstOf
	}
	chain := s.Why(ref, m.Symbol.Term)
	if c.q.Ask == assignment.Predict && m.Node.Parent != nil {
		chain = s.WhyBranch(m.Node.Parent, m.Node.Index, m.Symbol.Term)
	} else if c.q.Ask == assignment.Predict {
		chain = s.WhyBranch(m.Node, 0, m.Symbol.Term)
	}
	text := doc.T("Why: ", doc.Join(c.Chain(chain, m.Symbol.Term), "; "), ".")
	for i := range text { // an assignment speaks of FIRST
		text[i].Text = strings.Replace(text[i].Text, "ε-ffi(", "FIRST(", 1)
	}
	return text
}

func (c critic) stepLesson(m judge.Mistake) doc.Text {
	var text doc.Text
	if m.Text != "" {
		text = doc.T("You have ", doc.C(strings.Join(strings.Fields(m.Text), " ")), ". ")
	}
	if c.q.Ask != assignment.Trace || c.q.Method == analyze.Regular {
		if m.Kind == judge.BadStep {
			return doc.T(text, "A step replaces one nonterminal by one of its alternatives.")
		}
		return text
	}
	if m.Expected < 0 {
		return text
	}
	run, _ := c.q.Run(c.Facts)
	shown := *run.Result
	shown.Steps, run.Result = shown.Steps[m.Expected:m.Expected+1], &shown
	row := c.Trace(run, 1)[0]
	return doc.T(text, "The parser next has the stack ", doc.Join(row.Stack, doc.M(" ")), " and the input ", c.Ahead(run.Input[row.At:], 8), ", and its action is: ", row.Action)
}

func (c critic) stateLesson(m judge.Mistake) doc.Text {
	t := c.Facts.LR().Table(c.q.Class.Class)
	s, state := c.LR(t.BNF), int32(m.Expected)
	var items []doc.Text
	for _, it := range t.States[state].Kernel {
		items = append(items, s.Dotted(t.Dot(it)))
	}
	if m.Kind == judge.MissingState {
		return doc.T("Its kernel is ", doc.Series(items, "and"), ".")
	}
	text := doc.T("Your state ", m.State, " has the kernel ", doc.Series(items, "and"), ". ")
	if m.Symbol.Kind == sheet.Nonterminal {
		return doc.T(text, "Check where ", c.symbol(m.Symbol), " leads from there.")
	}
	actions := []doc.Text{}
	for _, action := range t.Actions(state, m.Symbol.Term, nil) {
		actions = append(actions, s.Action(action))
	}
	if len(actions) == 0 {
		return doc.T(text, "The entry should be empty.")
	}
	return doc.T(text, "It should ", doc.Series(actions, "or"), "; if it does, check the number.")
}

func (c critic) propertyLesson(property string) doc.Text {
	switch property {
	case assignment.NoLeftRecursion:
		return doc.T(c.Rule(c.Facts.Health().LeftRecursive[0]), " can begin with itself.")
	case assignment.LeftFactored:
		pair := assignment.Unfactored(c.Facts.G)
		return doc.T(c.Production(pair[0]), " and ", c.Production(pair[1]), " begin alike.")
	}
	requirement, _ := lint.Require(property)
	for _, finding := range lint.Check(c.Facts, requirement, nil).Findings {
		switch {
		case !finding.Fails:
		case finding.Decisions != nil:
			d := finding.Decisions[0]
			return doc.T(c.Headline(d), ": seeing ", c.Few(d.Tokens, "or"), ", a parser cannot choose between ", c.Branch(d.Node, d.Branches[0]), " and ", c.Branch(d.Node, d.Branches[1]), ".")
		case finding.Conflicts != nil:
			return doc.T("It has a ", string(finding.Code), " conflict in ", c.RuleList(finding.Rules, 1), " on ", c.Terminal(finding.Conflicts[0].Token), ".")
		}
	}
	return nil
}

// Feedback writes what one student gets back.
func Feedback(s Student) *doc.Document {
	a := s.Assignment
	d := &doc.Document{Title: titleOf(a, "feedback for "+s.ID)}
	total := doc.T(Number(s.Score()), " of ", pointsText(a.Points()), ".").Bold()
	if s.Pending() {
		total = doc.T(total, " This is not final: a person has yet to mark some answers.")
	}
	d.Add(doc.Callout(total))
	for _, m := range s.Marks {
		q, outcome := m.Question, Number(m.Score)+" of "+Number(m.Question.Points)+", "+string(m.Status)
		if m.Status == Review {
			outcome = "to be marked by a person"
		}
		d.Add(doc.Heading{Level: 2, Text: doc.T("Question ", q.ID, ": ", outcome)})
		d.Say(task(q))
		if m.Feedback != nil {
			d.Add(doc.List{Items: m.Feedback})
		}
		if f := cmp.Or(m.judgement.Facts, q.Facts); !a.Withhold && m.Status != Right && m.Status != Review {
			if q.Ask.WritesGrammar() || m.Status == Missing {
				f = q.Facts
			}
			if f == q.Facts {
				d.Say("A right answer:")
			} else {
				d.Say("A right answer, for your grammar:")
			}
			d.Add(wide(answer(q, f))...)
		}
	}
	return d
}
