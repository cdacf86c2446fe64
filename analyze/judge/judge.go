// Package judge finds the mistakes in an answer. It judges meaning, not
// spelling, and accepts any right answer. What it cannot read or decide it
// hands to a person.
package judge

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/analyze/compare"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/sheet"
)

// Kind is a kind of mistake.
type Kind int

// The kinds of mistake.
const (
	MissingMember Kind = iota // Symbol is not in the set of Node
	ExtraMember
	MissingSet // Node has no set at all
	NoEmpty    // no FIRST set has ε, and no nullable rule is listed
	WrongCell  // of Rule and Symbol; Want should be there, and Text is
	WrongVerdict
	FalseConflict // Text is said to be one
	NoReason
	WrongK
	BadStep     // step Step, which is Text, does not follow
	WrongOrder  // it rewrites another nonterminal than it should
	Unfinished  // the steps stop after Step
	OffTrack    // it is a step, but cannot lead to the input
	WrongAction // of an LR table: in State, on Symbol
	MissingState
	ExtraState
	OtherLanguage
	Lacks     // the grammar lacks the property Text
	Unchanged // the answer is the given grammar
)

// A Mistake is one thing that is wrong. Which fields are set depends on its Kind.
type Mistake struct {
	Kind   Kind
	Node   *grammar.Node
	Symbol sheet.Symbol
	Want   []*grammar.Node
	Text   string
	Step   int
	State  int // as the student numbers it
	// Expected is the right step or entry, in the terms of the key: an index into
	// a trace's steps, or a state of the key's LR table.
	Expected   int
	Sentence   derive.Word // that a wrong cell misparses
	Comparison *compare.Result
}

// A Judgement is the outcome for one answer.
type Judgement struct {
	Facts *analyze.Facts // the grammar that it was held against; for a rewrite, the student's own
	// Right of Parts parts of the answer are right.
	Right, Parts int
	Mistakes     []Mistake
	Missing      bool
	Review       string // why a person has to look
	Unproved     int    // if above 0, a language was only tested equal, up to this length
	Carried      bool   // it follows from a slip in an earlier answer, which has been paid for

	ended bool                             // the student's start rule has the end marker
	sets  map[*grammar.Node][]sheet.Symbol // as the student has them
	cells map[sheet.Cell][]sheet.Entry
}

func review(format string, args ...any) Judgement {
	return Judgement{Review: fmt.Sprintf(format, args...)}
}

// unreadable hands over an answer with a line that cannot be read.
func unreadable(line string) Judgement {
	const longest = 60
	if runes := []rune(strings.Join(strings.Fields(line), " ")); len(runes) > longest {
		line = string(runes[:longest]) + "…"
	}
	return review("this could not be read: %s", strings.TrimSpace(line))
}

// studentLimits are the budget of the searches on a student's grammar.
var studentLimits = ll.Limits{MaxK: 16, Steps: 50_000}

// A Judge judges the sheets of one assignment. It is safe for concurrent use.
type Judge struct {
	assignment *assignment.Assignment
	blank      map[string][]string // the lines of each answer on the blank sheet
	alphabets  sync.Map            // by *grammar.Grammar
	grammars   sync.Map            // many students write the same grammar
	sampled    sync.Map            // by *analyze.Facts
}

// New returns the judge of an assignment, given its blank sheet.
func New(a *assignment.Assignment, blank sheet.Sheet) *Judge {
	j := &Judge{assignment: a, blank: map[string][]string{}}
	for id, text := range blank.Answers {
		j.blank[id] = squeezed(text)
	}
	return j
}

func squeezed(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		if line = strings.Join(strings.Fields(line), ""); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func (j *Judge) alphabet(g *grammar.Grammar) *sheet.Alphabet {
	a, known := j.alphabets.Load(g)
	if !known {
		a, _ = j.alphabets.LoadOrStore(g, sheet.NewAlphabet(g))
	}
	return a.(*sheet.Alphabet)
}

// Blank reports whether an answer adds nothing to the blank sheet.
func (j *Judge) Blank(id, answer string) bool {
	return !slices.ContainsFunc(squeezed(answer), func(line string) bool {
		return !slices.Contains(j.blank[id], line) && strings.Trim(line, "`-_?.|:") != ""
	})
}

// An answer is one question being judged.
type answer struct {
	*Judge
	*sheet.Alphabet
	q       *assignment.Question
	f       *analyze.Facts
	text    string
	earlier map[*assignment.Question]Judgement
	ended   bool
}

// Sheet judges each answer of a sheet.
func (j *Judge) Sheet(s sheet.Sheet) []Judgement {
	earlier := map[*assignment.Question]Judgement{}
	var all []Judgement
	for i, q := range j.assignment.Questions {
		earlier[q] = j.question(q, s, earlier)
		if earlier[q].Missing && j.strayed(s, i) {
			earlier[q] = review("there is no answer under this question, but it may stand under an earlier one")
		}
		all = append(all, earlier[q])
	}
	return all
}

// strayed reports whether the sets that question i asks for stand, under their
// own name, in the nearest answer above it or before the first heading. A table
// with a FIRST and a FOLLOW column is the usual case.
func (j *Judge) strayed(s sheet.Sheet, i int) bool {
	q, above := j.assignment.Questions[i], s.Answers[sheet.Preamble]
	if !q.Ask.ListsSets() {
		return false
	}
	for _, host := range slices.Backward(j.assignment.Questions[:i]) {
		if j.Blank(host.ID, s.Answers[host.ID]) {
			continue
		}
		if host.Ask == q.Ask { // the sets are that question's own
			return false
		}
		above = s.Answers[host.ID]
		break
	}
	return !sheet.Oversized(above) && j.alphabet(q.Facts.G).HasSets(above, q.Ask)
}

func (j *Judge) question(q *assignment.Question, s sheet.Sheet, earlier map[*assignment.Question]Judgement) Judgement {
	a := &answer{Judge: j, q: q, f: q.Facts, text: s.Answers[q.ID], earlier: earlier}
	switch {
	case s.Problem != "":
		return review("%s", s.Problem)
	case s.Doubts[q.ID] != "":
		return review("%s", s.Doubts[q.ID])
	case j.Blank(q.ID, a.text):
		return Judgement{Missing: true}
	case sheet.Oversized(a.text):
		return review("the answer is too long to be read")
	}
	if from := q.Source(); from != nil {
		own := earlier[from]
		switch {
		case own.Facts == nil:
			return review("it builds on the answer to question %s, which is missing or could not be read", from.ID)
		case trivial(own, from):
			return review("it builds on the answer to question %s, which is much simpler than was asked for", from.ID)
		case q.Obstacle(own.Facts) != "":
			return review("it builds on the answer to question %s, for which it has no answer: %s", from.ID, q.Obstacle(own.Facts))
		}
		a.f, a.ended = own.Facts, own.ended
	}
	a.Alphabet = j.alphabet(a.f.G)
	judgement := a.judge()
	if sheet.HasPicture(a.text) && (judgement.Review != "" || judgement.Missing || judgement.Mistakes != nil) {
		return review("the answer has a picture, which cannot be read")
	}
	if !q.Ask.WritesGrammar() {
		judgement.Facts = a.f
	}
	return judgement
}

func (a *answer) judge() Judgement {
	switch a.q.Ask {
	case assignment.Nullable:
		return a.nullable()
	case assignment.First, assignment.Follow, assignment.Predict:
		return a.sets()
	case assignment.Table:
		return a.table()
	case assignment.Classify:
		return a.classify()
	case assignment.MinK:
		return a.leastK()
	case assignment.Witness:
		return a.witness()
	case assignment.Derivation:
		return a.derivation()
	case assignment.Trace:
		return a.trace()
	case assignment.LRTable:
		return a.lrTable()
	}
	return a.grammar()
}

// trivial reports whether a wrong grammar is so small that questions on it would be free marks.
func trivial(own Judgement, q *assignment.Question) bool {
	g, key := own.Facts.G, q.Solution.G
	wrong := slices.ContainsFunc(own.Mistakes, func(m Mistake) bool { return m.Kind == OtherLanguage })
	return wrong && (2*len(sheet.Productions(g)) < len(sheet.Productions(key)) || 2*g.End() <= key.End())
}

// count adds one part to a judgement, with its mistake if it is not right.
func (j *Judgement) count(right bool, m Mistake) {
	j.Parts++
	if right {
		j.Right++
	} else {
		j.Mistakes = append(j.Mistakes, m)
	}
}
