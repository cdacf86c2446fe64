package assignment

import (
	"io/fs"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze/ll"
	"lookahead/analyze/notation"
	"lookahead/analyze/source"
)

func readText(text string) (*Assignment, []source.Diagnostic) {
	load := func(path string) (string, []byte, error) {
		if path != "sums.txt" {
			return "", nil, fs.ErrNotExist
		}
		return path, []byte("E -> E + T | T\nT -> ( E ) | n"), nil
	}
	return Read("a.yaml", []byte(text), load, notation.Options{}, ll.Limits{MaxK: 8, Steps: 20_000})
}

const head = "grammar: sums.txt\nquestions:\n  - {id: 1, ask: first}\n  - "

// faults are second questions, each with a part of its error.
var faults = [][2]string{
	{"{ask: frist}", "unknown ask"},
	{"{ask: first, point: 2}", "unknown key"},
	{"{ask: first, input: n}", "unknown key"},
	{"{ask: first, ask: follow}", "given twice"},
	{"{id: 1, ask: follow}", "two questions"},
	{"{id: a/b, ask: follow}", "letters and digits"},
	{"{ask: first, points: -1}", "must be a number"},
	{"{ask: first, points: NaN}", "must be a number"},
	{"{ask: first, of: 7}", "earlier question"},
	{"{ask: first, grammar: other.txt}", "cannot read the grammar"},
	{`{ask: first, grammar: "S -> a S"}`, "no sentence"},
	{`{ask: table, grammar: "S = { 'a' } ."}`, "without groups"},
	{"{ask: trace, input: n}", "cannot be answered"},
	{"{ask: trace, input: n, method: guess}", "unknown method"},
	{"{ask: derivation}", "needs an input"},
	{"{ask: derivation, input: n +}", "no sentence"},
	{"{ask: derivation, input: n, order: inner}", "unknown order"},
	{"{ask: lr-table, class: ll1}", "no class"},
	{`{ask: witness, grammar: "S -> a | b"}`, "no LL(1) conflict"},
	{"{ask: witness, k: 0}", "k must be"},
	{"{ask: rewrite, require: [short]}", "left-factored"},
	{`{ask: rewrite, solution: "E -> n"}`, "another language"},
	{`{ask: rewrite, require: [ll1], solution: sums.txt}`, "does not meet"},
	{"{ask: design, text: Sums.}", "a solution"},
	{"first", "is a mapping"},
}

func TestErrorsAreAtTheirLine(t *testing.T) {
	for _, c := range faults {
		a, diagnostics := readText(head + c[0] + "\n")
		if a != nil || !strings.HasPrefix(diagnostics[0].Error(), "a.yaml:4:") || !strings.Contains(diagnostics[0].Message, c[1]) {
			t.Errorf("%s: got %v, want %q at line 4", c[0], diagnostics, c[1])
		}
	}
}

func checks(variants []*Assignment) (codes []string) {
	for _, v := range variants {
		codes = append(codes, v.Variant.Check)
	}
	return codes
}

func TestVariants(t *testing.T) {
	a, diagnostics := readText(head + "{ask: derivation, input: n + ( n )}\n  - {ask: rewrite, require: [ll1]}\n")
	if a == nil {
		t.Fatal(diagnostics)
	}
	// Sheets that are handed out under one release are graded under the next, so these never change.
	for seed, want := range map[uint64][]string{
		1: {"6eda82", "03e70d", "f2731b", "d71c28", "766549"},
		7: {"c2a323", "5d649d", "dd06d5", "13e7a8", "4b0ffe"},
	} {
		variants, err := a.Variants(5, seed)
		if got := checks(variants); err != nil || !slices.Equal(got, want) {
			t.Errorf("seed %d: got %#v, %v", seed, got, err)
		}
		if fewer, _ := a.Variants(2, seed); !slices.Equal(checks(fewer), checks(variants)[:2]) {
			t.Errorf("seed %d: the first variants depend on their number", seed)
		}
		keys := map[string]bool{}
		for _, v := range variants {
			f := v.Questions[0].Facts
			if keys[fingerprint(f)] || difficulty(f) != difficulty(a.Questions[0].Facts) {
				t.Errorf("seed %d: variant %d repeats a key, or is not as hard", seed, v.Variant.Number)
			}
			keys[fingerprint(f)] = true
		}
	}
}

func TestVariantsNeedAGivenGrammar(t *testing.T) {
	a, _ := readText(`questions: [{ask: design, text: One a., solution: "S -> a"}]`)
	if variants, err := a.Variants(2, 1); err == nil {
		t.Errorf("got %d variants", len(variants))
	}
}

func TestOverrides(t *testing.T) {
	a, _ := readText(head + "{id: 2b, ask: follow, points: 3}\n")
	overrides, _, diagnostics := a.ReadOverrides("o.yaml", []byte("s01: {1: 0.5, 2(b): {score: 3, comment: Good.}}"))
	if diagnostics != nil || len(overrides) != 2 || overrides[0].Score != 0.5 || overrides[1].Question != 1 || overrides[1].Comment != "Good." {
		t.Errorf("got %v, %v", overrides, diagnostics)
	}
	for _, text := range []string{"s01: {1: 2}", "s01: {9: 1}", "s01: {1: x}", "s01: {1: }", "s01: 3", "[s01]", "s01: {2b: 1, 2B: 2}"} {
		if _, _, diagnostics := a.ReadOverrides("o.yaml", []byte(text)); !source.Failed(diagnostics) {
			t.Errorf("%q is accepted", text)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range faults {
		f.Add(head + c[0])
	}
	f.Add(head + "{ask: rewrite, require: [ll1]}\n  - {ask: trace, of: 2, input: n + n, method: descent}\n  - {ask: classify, class: lr0, end-marker: false}")
	f.Add("grammar: |\n  S -> a S | #\nepsilon: '#'\nfeedback: hints\nquestions: [{ask: min-k}, {ask: lr-table, class: lr1}]")
	f.Fuzz(func(t *testing.T, text string) {
		a, diagnostics := readText(text)
		if (a == nil) != source.Failed(diagnostics) {
			t.Fatalf("got %v with %v", a, diagnostics)
		}
		if a == nil {
			return
		}
		for _, q := range a.Questions {
			if q.Facts == nil || q.Ask.WritesGrammar() && q.Solution == nil {
				t.Errorf("question %s has no key", q.ID)
			}
		}
	})
}
