package judge_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze/assignment"
	"lookahead/analyze/judge"
	"lookahead/analyze/ll"
	"lookahead/analyze/notation"
	"lookahead/analyze/sheet"
	"lookahead/render"
	"lookahead/report/course"
	"lookahead/report/doc"
)

// A paper is an assignment with its judge.
type paper struct {
	*assignment.Assignment
	ids        []string
	judge      *judge.Judge
	key, blank string
}

func markdown(t testing.TB, d *doc.Document) string {
	t.Helper()
	format, _ := render.FormatNamed("md")
	out, err := format.Write(d, render.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return string(out.Text)
}

func fileText(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func read(t testing.TB, text string) *paper {
	t.Helper()
	a, diagnostics := assignment.Read("a.yaml", []byte(text), nil, notation.Options{}, ll.Limits{MaxK: ll.DefaultMaxK, Steps: ll.DefaultSteps})
	if a == nil {
		t.Fatal(diagnostics)
	}
	return paperOf(t, a)
}

func paperOf(t testing.TB, a *assignment.Assignment) *paper {
	p := &paper{Assignment: a, key: markdown(t, course.Key(a)), blank: markdown(t, course.Sheet(a))}
	for _, q := range a.Questions {
		p.ids = append(p.ids, q.ID)
	}
	p.judge = judge.New(a, sheet.Read("sheet.md", []byte(p.blank), p.ids))
	return p
}

// every has each ask, each method of a trace and each LR class.
func every(t testing.TB) *paper { return read(t, fileText(t, "testdata/every.yaml")) }

func (p *paper) marks(name, text string) []course.Mark {
	return course.Marks(p.Assignment, p.judge.Sheet(sheet.Read(name, []byte(text), p.ids)))
}

func (p *paper) mark(id, text string) course.Mark {
	return p.marks("s01.md", text)[slices.Index(p.ids, id)]
}

func (p *paper) expectAll(t *testing.T, name, text string, want course.Status) {
	t.Helper()
	for _, m := range p.marks(name, text) {
		if m.Status != want {
			t.Errorf("%s, variant %d, question %s: %s, want %s: %v", name, p.Variant.Number, m.Question.ID, m.Status, want, m.Feedback)
		}
	}
}

func faulty(m course.Mark) bool {
	return (m.Status == course.Partial || m.Status == course.Wrong) && m.Score < m.Question.Points && len(m.Feedback) > 0
}

func TestKeyIsRightAndBlankIsMissing(t *testing.T) {
	original := every(t)
	variants, err := original.Variants(2, 5)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range []*paper{original, paperOf(t, variants[0]), paperOf(t, variants[1])} {
		p.expectAll(t, "key.md", p.key, course.Right)
		p.expectAll(t, "sheet.md", p.blank, course.Missing)
	}
}

func TestPlantedMistakeIsFound(t *testing.T) {
	p := every(t)
	answers := sheet.Read("key.md", []byte(p.key), p.ids).Answers
	planted := map[assignment.Ask]bool{}
	for _, c := range []struct{ id, old, new string }{
		{"1", "T'", "F"}, {"2", "+, ε", "+"}, {"3", "*, ", ""}, {"4", "{ * }", "{ + }"}, {"5", "`( E )`", "`id`"},
		{"6", "S, a", "S, b"}, {"7", "2", "1"}, {"8", "id + id", "id"}, {"9", "⇒ id E'\n", ""}, {"10", "⇒ T + F\n", ""},
		{"11", "F → id", "F → ( E )"}, {"12", "E → E + n", "E → n"}, {"13", "s3", "s2"}, {"14", "+ n E'", "+ n"},
		{"17", "a S b", "a S"}, {"18", "No:", "Yes:"}, {"21", "0 E 1 + 3 n 4", "0 E 1 n 4"}, {"22", "T → b`", "T → ε`"},
		{"23", "T → b", "T → ε"}, {"24", "⇒ a T\n", ""}, {"25", "T → b", "T → ε"}, {"26", "r2", "r1"}, {"27", "r3", "r2"}, {"28", "acc", ""},
	} {
		if !strings.Contains(answers[c.id], c.old) {
			t.Fatalf("the key to question %s lacks %q:\n%s", c.id, c.old, answers[c.id])
		}
		m := p.mark(c.id, "## Question "+c.id+"\n"+strings.Replace(answers[c.id], c.old, c.new, 1))
		if !faulty(m) {
			t.Errorf("question %s with %q for %q: %s %v", c.id, c.new, c.old, m.Status, m.Feedback)
		}
		planted[m.Question.Ask] = true
	}
	for _, q := range p.Questions {
		if !planted[q.Ask] {
			t.Errorf("no mistake is planted for %s", q.Ask)
		}
	}
}

type typedAnswer struct{ id, want, sheet string }

func typedAnswers(t testing.TB) (all []typedAnswer) {
	for _, entry := range strings.Split(fileText(t, "testdata/answers.txt"), "\n=== ")[1:] {
		head, body, _ := strings.Cut(entry, "\n")
		id, want, _ := strings.Cut(head, " ")
		all = append(all, typedAnswer{id, want, "## Question " + id + "\n" + body + "\n"})
	}
	return all
}

func TestAnswerForms(t *testing.T) {
	p := every(t)
	for _, a := range typedAnswers(t) {
		if m := p.mark(a.id, a.sheet); string(m.Status) != a.want && (a.want != "faulty" || !faulty(m)) {
			t.Errorf("%s\ngot %s, want %s: %v", a.sheet, m.Status, a.want, m.Feedback)
		}
	}
}

const short = `
grammar: "S -> a T\nT -> b | ε"
questions:
  - {id: 1, ask: first}
  - {id: 2, ask: min-k}
  - {id: 3, ask: derivation, input: a b}
  - {id: 4, ask: table}
  - {id: 5, ask: rewrite, require: [ll1], grammar: "S -> a | a b"}
`

func TestSheetForms(t *testing.T) {
	p := read(t, short)
	answers := []string{"FIRST(S) = {a}\nFIRST(T) = {b, ε}", "1", "S => aT => ab", "M[S,a] = aT\nM[T,b] = b\nM[T,$] = ε", "S -> aT\nT -> b | ε"}
	for _, form := range []string{
		"## %d\n%s\n", "Q%d: %s\n", "%d) %s\r\n\r\n", "%d.\n%s\n", "**Problem %d** (2 points)\n%s\n", "(%d) %s\n",
		"\\section*{Question %d}\n%s\n", "Aufgabe %d:\n%s\n", "### Question %d - a title\n\n```\n%s\n```\n",
	} {
		var text string
		for i, answer := range answers {
			text += fmt.Sprintf(form, i+1, answer)
		}
		t.Run(form, func(t *testing.T) { p.expectAll(t, "s01.txt", text, course.Right) })
	}
	p.expectAll(t, "nested.yaml", `
1: {S: [a], T: [b, ε]}
2: 1
q3: [S, a T, a b]
4:
  S: {a: a T}
  T: {b: b, $: eps}
5:
  S: [a T]
  T: [b, ε]
`, course.Right)
	p.expectAll(t, "blocks.yaml", `
answers:
  Question 1: |
    FIRST(S) = {a}
    FIRST(T) = {b, #}
  Question 2: k = 1
  Question 3: S => aT => ab
  Question 4:
    - ["", a, b, $]
    - [S, aT, "", ""]
    - [T, "", b, e]
  Question 5:
    - S -> a T
    - T -> b | #
`, course.Right)
	p.expectAll(t, "text.html", `<h2>Question 1</h2><p>FIRST(S) = {a}<br>FIRST(T) = {b, &epsilon;}</p><p><b>Q2</b></p><p>1</p>
<h2>Question 3</h2><p>S =&gt; aT =&gt; ab</p><h2>Question 4</h2><table><tr><td></td><td>a</td><td>b</td><td>$</td></tr>
<tr><td>S</td><td><p>aT</p></td><td></td><td></td></tr><tr><td>T</td><td></td><td>b</td><td>ε</td></tr></table>
<h2>Question 5</h2><pre>S -> aT
T -> b | ε</pre>`, course.Right)
	p.expectAll(t, "scan.pdf", "%PDF-1.4\n\x00\x01\x02\x00\xff\xfe\x00\x00", course.Review)
	p.expectAll(t, "note.txt", "I did this on paper.", course.Review)
	p.expectAll(t, "large.md", p.key+strings.Repeat(" ", sheet.MaxSize), course.Review)
	p.expectAll(t, "empty.md", "", course.Missing)
}

func TestScoring(t *testing.T) {
	const twoMissing = "FOLLOW(S) = {$}\nFOLLOW(T) = {b}" // of four members
	for scoring, want := range map[string]float64{"": 4, "deduction: 1": 6, "deduction: 3, cap: 5": 3, "deduction: 5": 0, "cap: 1": 7} {
		p := read(t, `questions: [{ask: follow, grammar: "S -> T b | T c | T d\nT -> a", points: 8, `+scoring+`}]`)
		if got := p.mark("1", twoMissing).Score; got != want {
			t.Errorf("%q: %v points, want %v", scoring, got, want)
		}
	}
}

func TestOneSlipCostsOnce(t *testing.T) {
	p := read(t, `
grammar: "S -> T U\nT -> a | b\nU -> c | d | ε"
questions: [{id: 1, ask: first}, {id: 2, ask: follow, of: 1}]`)
	marks := p.marks("s01.md", "Q1\nS = {a, b}\nT = {a, b}\nU = {c, ε}\nQ2\nS = {$}\nT = {c, $}\nU = {$}\n")
	if marks[0].Status != course.Partial || marks[1].Status != course.Right {
		t.Errorf("got %s and %s", marks[0].Status, marks[1].Status)
	}
}

func TestNoSolutionLeaks(t *testing.T) {
	p := every(t)
	handed := p.blank + markdown(t, course.Questions(p.Assignment))
	solution := regexp.MustCompile(`(FIRST|FOLLOW|PREDICT)\([^X].*= \{|⇒|k = 2|M\[[ES],|\+ n E'|a S b|Nullable: E|\| (s3|r1) `)
	if leak := solution.FindString(handed); leak != "" {
		t.Errorf("the students' papers have %q", leak)
	}
	p.Withhold = true
	student := course.Student{ID: "s01", Assignment: p.Assignment, Marks: p.marks("s01.md", "Q2\nFIRST(E) = {+}\nQ7\n3\nQ17\nS -> a\n")}
	if leak := solution.FindString(markdown(t, course.Feedback(student))); leak != "" {
		t.Errorf("the hints have %q", leak)
	}
}

// longAnswers are shapes on which a reader that tries every cut would not end.
func longAnswers() []string {
	var all []string
	for _, shape := range [][3]string{
		{"M[R, x] = ", "x,", "?"}, {"M[R, x] = ", "{", "?"}, {"", "PREDICT(L→)", ""}, {"", "FOLLOW(L)=", "{}"}, {"FOLLOW(L) = ", "(", ""},
		{"FOLLOW(L) = ", "FOLLOW(R)∪", "{}"}, {"| ", "x | ", ""}, {"", "x  ", ""}, {"B ", "=> x ", ""}, {"B -> ", "x | ", "x"}, {"B -> ", "(", ""},
	} {
		all = append(all, shape[0]+strings.Repeat(shape[1], 2000/len(shape[1]))+shape[2])
	}
	return append(all, strings.Repeat("x", 20_000), strings.Repeat("x\n", 3000))
}

const punctuated = `
grammar: "B -> '{' L '}'\nL -> I R | ε\nR -> ',' I R | ε\nI -> x | B"
questions: [{ask: nullable}, {ask: follow}, {ask: predict}, {ask: table}, {ask: classify}, {ask: min-k},
  {ask: derivation, input: "{ }"}, {ask: trace, input: "{ }"}, {ask: lr-table}, {ask: rewrite, require: [ll1]}]`

func TestLongAnswersEnd(t *testing.T) {
	p := read(t, punctuated)
	for _, answer := range longAnswers() {
		for _, id := range p.ids {
			if m := p.mark(id, "## Question "+id+"\n"+answer); m.Status == course.Right {
				t.Errorf("question %s: %.40q is right", id, answer)
			}
		}
	}
}

func FuzzSheet(f *testing.F) {
	p := every(f)
	for _, a := range typedAnswers(f) {
		f.Add(a.sheet, uint8(0))
	}
	f.Add("2: {E: [id], T: {a, b}}\n5: {E: {id: T E'}}\n14: [E -> n]", uint8(1))
	f.Add("<h2>Q5</h2><table><tr><td><td>id<tr><td>F<td>id</table>", uint8(2))
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		for _, m := range p.marks([]string{"s.md", "s.yaml", "s.html"}[kind%3], text) {
			inRange := m.Score >= 0 && m.Score <= m.Question.Points
			if !inRange || (m.Status == course.Right) != (m.Score == m.Question.Points) {
				t.Errorf("question %s is %s with %v points", m.Question.ID, m.Status, m.Score)
			}
		}
	})
}

// BenchmarkGrade reads and marks a whole sheet, which has every ask.
func BenchmarkGrade(b *testing.B) {
	p := every(b)
	for b.Loop() {
		p.marks("key.md", p.key)
	}
}
