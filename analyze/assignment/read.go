package assignment

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"lookahead/analyze"
	"lookahead/analyze/lint"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/notation"
	"lookahead/analyze/source"
)

const maxQuestions = 200

var (
	assignmentKeys = []string{"schema", "title", "text", "grammar", "questions", "deduction", "cap", "feedback", "epsilon", "end"}
	commonKeys     = []string{"id", "ask", "points", "text", "grammar", "of", "deduction", "cap"}
	ownKeys        = map[Ask][]string{
		Classify: {"class", "justify", "end-marker"}, Witness: {"k"}, Derivation: {"input", "order"}, Trace: {"input", "method", "class"},
		LRTable: {"class"}, Rewrite: {"require", "solution"}, Design: {"require", "solution"},
	}
	usualClass = map[Ask]lint.Requirement{Classify: {K: 1}, LRTable: {BottomUp: true, Class: lr.SLR1}, Trace: {BottomUp: true, Class: lr.LALR1}}
	idMarks    = strings.NewReplacer("(", "", ")", "", " ", "")
	validID    = regexp.MustCompile(`^[\pL\pN]+(?:[.-][\pL\pN]+)*$`)
	ruleSign   = regexp.MustCompile(`->|→|=|\n|:\s`)
)

// A Loader returns the name to show and the bytes of a file that an assignment names.
type Loader func(path string) (name string, data []byte, err error)

type reader struct {
	*source.YAML
	*Assignment
	load        Loader
	opts        notation.Options
	limits      ll.Limits
	loaded      map[string]*analyze.Facts
	diagnostics []source.Diagnostic
}

// Read reads and checks an assignment. It is nil exactly when a diagnostic is an error.
func Read(name string, data []byte, load Loader, opts notation.Options, limits ll.Limits) (*Assignment, []source.Diagnostic) {
	file, diagnostics := source.Decode(name, data, opts.Encoding)
	if source.Failed(diagnostics) {
		return nil, diagnostics
	}
	doc, problem := source.ParseYAML(file, source.Span{End: len(file.Text)})
	if problem != nil {
		problem.Help = `put a value with marks in it in double quotes, and a grammar in a block under "grammar: |"`
		return nil, append(diagnostics, *problem)
	}
	r := &reader{doc, &Assignment{File: file}, load, opts, limits, map[string]*analyze.Facts{}, diagnostics}
	if r.read(doc.Root); source.Failed(r.diagnostics) {
		return nil, r.diagnostics
	}
	return r.Assignment, r.diagnostics
}

func (r *reader) fail(n *yaml.Node, format string, args ...any) {
	r.diagnostics = append(r.diagnostics, r.File.At(r.Span(n), source.Error, "assignment", format, args...))
}

// keys checks that a mapping has only the allowed keys, each once.
func (r *reader) keys(n *yaml.Node, allowed []string) {
	seen := map[string]bool{}
	for i := 0; i < len(n.Content); i += 2 {
		switch key := n.Content[i]; {
		case seen[key.Value]:
			r.fail(key, "the key %q is given twice", key.Value)
		case !slices.Contains(allowed, key.Value):
			r.fail(key, "unknown key %q here", key.Value)
			help := &r.diagnostics[len(r.diagnostics)-1].Help
			if *help = "the keys are " + strings.Join(allowed, ", "); source.Nearest(key.Value, allowed) != "" {
				*help = "did you mean " + strconv.Quote(source.Nearest(key.Value, allowed)) + "?"
			} else if n.Style&yaml.FlowStyle != 0 && n.Content[i+1].Value == "" {
				*help = "inside { }, a comma ends a value: put the value in double quotes"
			}
		default:
			seen[key.Value] = true
		}
	}
}

func (r *reader) text(n *yaml.Node, key string) string {
	value := source.Lookup(n, key)
	if value == nil {
		return ""
	}
	if value.Kind != yaml.ScalarNode {
		r.fail(value, "%s must be a single value; if it has brackets or a colon, put it in double quotes", key)
	}
	return strings.TrimSpace(value.Value)
}

func (r *reader) oneOf(n *yaml.Node, key string, words ...string) string {
	word := r.text(n, key)
	if word == "" {
		return words[0]
	}
	if !slices.Contains(words, word) {
		r.fail(source.Lookup(n, key), "unknown %s %q: choose from %s", key, word, strings.Join(words, ", "))
	}
	return word
}

func (r *reader) number(n *yaml.Node, key string, absent float64) float64 {
	text := r.text(n, key)
	if text == "" {
		return absent
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x < 0 || x > 1e6 || math.IsNaN(x) {
		r.fail(source.Lookup(n, key), "%s must be a number, and not a negative one", key)
	}
	return x
}

func (r *reader) read(root *yaml.Node) {
	questions := source.Lookup(root, "questions")
	if questions == nil || questions.Kind != yaml.SequenceNode || len(questions.Content) == 0 || len(questions.Content) > maxQuestions {
		r.diagnostics = append(r.diagnostics, r.File.At(source.Span{}, source.Error, "assignment", `an assignment needs the key "questions", with a list of 1 to %d`, maxQuestions))
		return
	}
	r.keys(root, assignmentKeys)
	r.oneOf(root, "schema", "1")
	if r.Title, r.Text = r.text(root, "title"), r.text(root, "text"); r.Title == "" {
		r.Title = "Assignment"
	}
	r.Withhold = r.oneOf(root, "feedback", "full", "hints") == "hints"
	for key, option := range map[string]*string{"epsilon": &r.opts.Epsilon, "end": &r.opts.End} {
		if value := source.Lookup(root, key); value != nil && *option == "" {
			*option = value.Value
		}
	}
	scoring, given := Scoring{r.number(root, "deduction", 0), r.number(root, "cap", 0)}, r.grammar(root, "grammar")
	for _, n := range questions.Content {
		if n.Kind != yaml.MappingNode {
			r.fail(n, "a question is a mapping, such as {id: 1, ask: first, points: 4}")
			continue
		}
		before := len(r.diagnostics)
		q := r.question(n, scoring, given)
		if r.Questions = append(r.Questions, q); q.Facts != nil && !source.Failed(r.diagnostics[before:]) {
			if problem := q.prepare(); problem != "" {
				r.fail(n, "question %s cannot be answered: %s", q.ID, problem)
			}
		}
	}
}

// grammar reads the value of a key as the name of a file, or as a grammar's text.
func (r *reader) grammar(n *yaml.Node, key string) *analyze.Facts {
	value, text := source.Lookup(n, key), r.text(n, key)
	if known, seen := r.loaded[text]; seen || value == nil || value.Kind != yaml.ScalarNode {
		return known
	}
	at := r.Span(value)
	if value.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 {
		at.Start = min(at.End+1, len(r.File.Text))
	}
	if value.Style == 0 && value.LineComment != "" && ruleSign.MatchString(text) {
		r.fail(value, "YAML reads %q as a comment; put the grammar in double quotes, or the comment on a line of its own", value.LineComment)
		return nil
	}
	g, diagnostics := notation.ReadPart(r.File, value.Value, at, r.opts)
	if !ruleSign.MatchString(text) {
		name, data, err := r.load(text)
		if err != nil {
			r.fail(value, "cannot read the grammar %s: %v", text, err)
			return nil
		}
		r.Files = append(r.Files, text)
		g, diagnostics = notation.Read(name, data, r.opts)
	}
	if r.diagnostics, r.loaded[text] = append(r.diagnostics, diagnostics...), nil; g != nil {
		r.loaded[text] = analyze.New(g, r.limits)
	}
	return r.loaded[text]
}

func (r *reader) question(n *yaml.Node, scoring Scoring, given *analyze.Facts) *Question {
	q := &Question{ID: r.text(n, "id"), Ask: Ask(r.text(n, "ask")), Points: r.number(n, "points", 1), Text: r.text(n, "text"), Span: r.Span(n), Facts: given}
	q.Scoring = Scoring{r.number(n, "deduction", scoring.Deduction), r.number(n, "cap", scoring.Cap)}
	if q.ID == "" {
		q.ID = strconv.Itoa(len(r.Questions) + 1)
	}
	find := func(id string) int {
		return slices.IndexFunc(r.Questions, func(other *Question) bool { return Fold(other.ID) == Fold(id) })
	}
	switch {
	case !validID.MatchString(q.ID):
		r.fail(n, "the id %q must be letters and digits, as in 2 or 3b", q.ID)
	case find(q.ID) >= 0:
		r.fail(n, "two questions have the id %s", q.ID)
	case !slices.Contains(asks, q.Ask):
		r.fail(n, "unknown ask %q: choose from %s", q.Ask, strings.Trim(strings.ReplaceAll(fmt.Sprint(asks), " ", ", "), "[]"))
		return q
	}
	r.keys(n, slices.Concat(commonKeys, ownKeys[q.Ask]))
	own := source.Lookup(n, "grammar") != nil
	if own {
		q.Facts = r.grammar(n, "grammar")
	}
	switch of := r.text(n, "of"); {
	case of != "" && (find(of) < 0 || own):
		r.fail(source.Lookup(n, "of"), "of must name an earlier question, and cannot go with a grammar of the question's own")
	case of != "":
		if q.Of = r.Questions[find(of)]; q.Of.Ask.WritesGrammar() {
			q.Facts = q.Of.Solution
		} else {
			q.Facts = q.Of.Facts
		}
	case q.Ask != Design && !own && source.Lookup(r.Root, "grammar") == nil:
		r.fail(n, "question %s has no grammar: give one here, or one for the whole assignment", q.ID)
	}
	r.particulars(n, q)
	return q
}

// Fold returns what two spellings of a question's id share, as "3(b)" and "3B" do.
func Fold(id string) string { return strings.ToLower(idMarks.Replace(id)) }

func (r *reader) particulars(n *yaml.Node, q *Question) {
	if q.Solution = r.grammar(n, "solution"); q.Ask == Design {
		if q.Facts = q.Solution; q.Text == "" || source.Lookup(n, "solution") == nil {
			r.fail(n, "a design question needs a text that describes the language, and a solution")
		}
	}
	for _, item := range source.Items(source.Lookup(n, "require")) {
		if _, err := lint.Require(item.Value); err != nil && item.Value != NoLeftRecursion && item.Value != LeftFactored {
			r.fail(item, "%v, %s, %s", err, NoLeftRecursion, LeftFactored)
		}
		q.Require = append(q.Require, item.Value)
	}
	q.Order, q.Justify = r.oneOf(n, "order", "leftmost", "rightmost", "any"), r.oneOf(n, "justify", "false", "true") == "true"
	q.Method = analyze.Method(r.oneOf(n, "method", analyze.MethodNames()[:len(analyze.MethodNames())-1]...))
	if source.Lookup(n, "end-marker") != nil {
		q.EndMarker = new(r.oneOf(n, "end-marker", "true", "false") == "true")
	}
	if q.K = int(r.number(n, "k", 1)); q.K < 1 || q.K > ll.DefaultMaxK {
		r.fail(source.Lookup(n, "k"), "k must be from 1 to %d", ll.DefaultMaxK)
	}
	q.Class = usualClass[q.Ask]
	if name := r.text(n, "class"); name != "" {
		var err error
		if q.Class, err = lint.Require(name); err != nil || q.Class.Clean || q.Ask != Classify && !q.Class.BottomUp {
			r.fail(source.Lookup(n, "class"), "%q is no class for this question", name)
		}
	}
	if q.Ask != Derivation && q.Ask != Trace || q.Facts == nil {
		return
	}
	input := source.Lookup(n, "input")
	if input == nil {
		r.fail(n, "a %s question needs an input", q.Ask)
		return
	}
	word, err := q.Facts.Splitter().Split(r.text(n, "input"))
	if q.Input = q.Facts.G.Names(word); err != nil {
		r.fail(input, "%v", err)
	}
}
