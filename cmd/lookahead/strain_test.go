package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// strainEach writes a pattern for each i from 0 to n−1, with i for @ and i+1 for #.
func strainEach(n int, pattern string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("@", fmt.Sprint(i), "#", fmt.Sprint(i+1)).Replace(pattern))
	}
	return b.String()
}

// strainFiles writes the shapes, as NAME.ebnf, into the working directory of a test.
func strainFiles(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	doubling := func(n int, leaf string) string {
		return strainEach(n, "A@ = A# A# ;\n") + fmt.Sprintf("A%d = %s ;\n", n, leaf)
	}
	const conflict = "B = 'b' | 'b' ;\n"
	for name, text := range map[string]string{
		"chain":     strainEach(5000, "A@ = A# ;\n") + "A5000 = 'a' ;",
		"looped":    "S = A0* ;\n" + strainEach(5000, "A@ = A# ;\n") + "A5000 = 'a' ;",
		"conflicts": strainEach(1500, "A@ = 'a' A# | 'a' ;\n") + "A1500 = 'a' ;",
		"cycle":     strainEach(150, "A@ = A# 'x' | 'b' ;\n") + "A150 = A0 'a' ;",
		"nested":    "S = " + strings.Repeat("('a' ", 199) + "'b'" + strings.Repeat(")?", 199) + " ;",
		"wide":      "S = " + strainEach(5000, "'t@' | ") + "'t' ;",
		"long":      "S = " + strings.Repeat("A ", 50_000) + ";\nA = 'a' ;",
		"options":   "S = " + strainEach(300, "'t@'? ") + ";",
		"nullable":  "S = " + strings.Repeat("A ", 300) + ";\nA = 'a' | ε ;",
		"ambiguous": "S = S S | S S S | 'a' | ε ;",
		"vast":      doubling(200, "'a'"),
		"before":    "S = B A0 ;\n" + conflict + doubling(200, "'a'"),
		"behind":    "S = A0 B ;\n" + conflict + doubling(200, "'a'"),
		"hollow":    doubling(200, "ε"),
		"bushy":     doubling(18, "ε"),
		"witnesses": "S = " + strainEach(100, "C@ ") + "A0 ;\n" + strainEach(100, "C@ = 'c' | 'c' ;\n") + doubling(17, "'a'"),
		"empty":     "S = S 'a' | 'b' S ;",
		"loop":      "S = S 'a' | ε ;",
		"list":      "S = 'a' S | ε ;",
	} {
		if err := os.WriteFile(name+".ebnf", []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestStrainShapes(t *testing.T) {
	strainFiles(t)
	for _, c := range []struct {
		command string
		tokens  int // of a, on standard input
		want    status
		says    string
	}{
		{"report chain.ebnf", 0, statusYes, "LL(0)"},
		{"transform chain.ebnf --apply cnf", 0, statusYes, "A0"},
		{"transform chain.ebnf --apply unit", 0, statusYes, "A0"},
		{"generate chain.ebnf", 0, statusYes, "A5000"},
		{"parse looped.ebnf --input-file -", 100_000, statusUndecided, "step limit"},
		{"parse looped.ebnf --input-file - --method lr", 100_000, statusUndecided, "step limit"},
		{"check conflicts.ebnf --require ll2", 0, statusYes, "LL(2)"},
		{"check cycle.ebnf --require llk", 0, statusNo, "are left recursive"},
		{"report nested.ebnf --format html", 0, statusYes, "</html>"},
		{"transform nested.ebnf --apply bnf", 0, statusYes, "S_190"},
		{"check wide.ebnf --require lr1", 0, statusYes, "LR(1)"},
		{"report wide.ebnf --format json", 0, statusYes, `"t4999"`},
		{"parse long.ebnf --input-file -", 50_000, statusYes, "Accepted"},
		{"parse long.ebnf --input-file - --method items", 50_000, statusYes, "Accepted"},
		{"generate long.ebnf --recover", 0, statusYes, "package main"},
		{"report options.ebnf --full", 0, statusYes, "t299"},
		{"transform nullable.ebnf --apply epsilon", 0, statusYes, "S"},
		{"check nullable.ebnf --require lalr1", 0, statusNo, "LALR(1)"},
		{"parse ambiguous.ebnf --input-file -", 60, statusYes, "ambiguous"},
		{"transform ambiguous.ebnf --apply left-recursion", 0, statusYes, "S"},
		{"report vast.ebnf", 0, statusYes, "A200"},
		{"parse vast.ebnf --input-file -", 2, statusNo, "Rejected"},
		{"compare vast.ebnf list.ebnf --format json", 0, statusNo, "different"},
		{"report before.ebnf", 0, statusYes, "too long to write down"},
		{"check behind.ebnf", 0, statusNo, "too long to write down"},
		{"parse hollow.ebnf --input-file -", 0, statusUndecided, "step limit"},
		{"parse hollow.ebnf --input-file - --method general", 0, statusUndecided, "step limit"},
		{"parse bushy.ebnf --input-file -", 0, statusYes, "too large to show"},
		{"check witnesses.ebnf --require llk", 0, statusNo, "has two derivations"},
		{"report empty.ebnf", 0, statusYes, "S"},
		{"parse empty.ebnf --input b", 0, statusNo, "Rejected"},
		{"transform empty.ebnf --apply useless", 0, statusBadInput, "derives nothing"},
		{"generate empty.ebnf", 0, statusBadInput, "derives nothing"},
		{"parse list.ebnf --input-file - --method lr", 1_000_000, statusYes, "Accepted"},
		{"parse loop.ebnf --input-file - --method general", 100_000, statusYes, "Accepted"},
		{"report list.ebnf -o chain.ebnf/out", 0, statusBadInput, "cannot write"},
		{"transform list.ebnf -o ./list.ebnf", 0, statusBadInput, "will not overwrite"},
	} {
		t.Run(c.command, func(t *testing.T) {
			var out bytes.Buffer
			a := &app{stdin: strings.NewReader(strings.Repeat("a ", c.tokens)), stdout: &out, stderr: &out}
			if got := a.run(strings.Fields(c.command)); got != c.want || !strings.Contains(out.String(), c.says) {
				t.Errorf("got %v, want %v and %q in:\n%.600s", got, c.want, c.says, &out)
			}
		})
	}
}

type strainFullDevice struct{}

func (strainFullDevice) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestStrainFullDevice(t *testing.T) {
	strainFiles(t)
	for _, command := range []string{"report", "check", "check --format json", "parse --input a", "transform", "generate", "compare list.ebnf"} {
		var errs bytes.Buffer
		a := &app{stdout: strainFullDevice{}, stderr: &errs}
		if got := a.run(append(strings.Fields(command), "list.ebnf")); got != statusBadInput || !strings.Contains(errs.String(), "cannot write the output") {
			t.Errorf("%s: got %v and %q", command, got, &errs)
		}
	}
}

func TestStrainSharedFolder(t *testing.T) {
	strainFiles(t)
	report := func(folder string) status {
		var out bytes.Buffer
		return (&app{stdout: &out, stderr: &out}).run([]string{"report", "list.ebnf", "empty.ebnf", "--format", "json", "-o", folder})
	}
	other := make(chan status)
	go func() { other <- report("shared") }()
	if got := report("shared").worse(<-other).worse(report("alone")); got != statusYes {
		t.Fatal(got)
	}
	entries, err := os.ReadDir("shared")
	if err != nil || len(entries) != 3 {
		t.Fatal(entries, err)
	}
	for _, entry := range entries {
		got, _ := os.ReadFile(filepath.Join("shared", entry.Name()))
		if want, err := os.ReadFile(filepath.Join("alone", entry.Name())); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is not as one run writes it: %v", entry.Name(), err)
		}
	}
}
