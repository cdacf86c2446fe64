package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// outputRun runs a command of lookahead, and fails unless it exits with one of some statuses.
func outputRun(t *testing.T, allowed []status, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, notes bytes.Buffer
	if got := (&app{stdin: strings.NewReader(""), stdout: &out, stderr: &notes}).run(args); !slices.Contains(allowed, got) {
		t.Fatalf("lookahead %q: %v\n%s%s", args, got, &out, &notes)
	}
	return out.String(), notes.String()
}

// outputOf returns what a command of lookahead prints when it succeeds.
func outputOf(t *testing.T, args ...string) string {
	t.Helper()
	out, _ := outputRun(t, []status{statusYes}, args...)
	return out
}

func outputWrite(t *testing.T, path, text string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

// outputTool returns the first of some programs that is installed, or skips the test.
func outputTool(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("%s is not installed", names[0])
	return ""
}

// outputExec runs another program in a folder, and returns all that it prints.
func outputExec(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = folder
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, out[max(0, len(out)-3000):])
	}
	return string(out)
}

// A generatedOutcome is what a parser does with an input.
type generatedOutcome struct {
	status         int
	stdout, stderr string
}

type generatedCase struct {
	name, grammar string
	flags         []string
	inputs        []string                    // are judged by the general parser
	exact         map[string]generatedOutcome // by input
}

const (
	generatedSums = `E ::= T (('+' | '-') T)*
T ::= '-'? F ('*' F)*
F ::= '(' E ')' | 'id'+`
	generatedAwkward = `class ::= func E' E'' (выражение | 式)* main
func ::= 'if' | 'END' | 'UNKNOWN' | 'NULL' | '+' | 'PLUS' | 'a-b' | 'a_b'
E' ::= '*/' | '/*' | '"' | "'" | '"""' | '%s' | '{x}' | '\'
E'' ::= '\u000a' | '\n' | '` + "``" + `' | '?????/'
выражение ::= 'если' | '😀' | #xFEFF
式 ::= '数' | '??/'
main ::= 'EOF' | '$' | '\'`
)

func generatedCases() []generatedCase {
	return []generatedCase{
		{
			name: "regular", grammar: generatedSums,
			inputs: []string{"id", "- id id * ( id -\tid )\r\n+\v\fid", "", "id +", "( id ) )", "id ? id"},
			exact: map[string]generatedOutcome{
				strings.Repeat("( ", 20000): {1, "", "token 3334: the input is nested too deeply\n"},
			},
		},
		{
			name: "notstrong", grammar: "S ::= 'a' B 'a' 'a' | 'b' B 'b' 'a'\nB ::= A\nA ::= 'b' | ε",
			inputs: []string{"a a a", "a b a a", "b b a", "b b b a", "a b a", "b a"},
		},
		{
			name: "awkward", grammar: generatedAwkward,
			inputs: []string{`END */ \u000a если 数 😀 ??/ $`, `PLUS """ ?????/ \`, "a_b %s `` EOF", `UNKNOWN ' \n €`, "if"},
		},
		{
			name: "edges", grammar: "S ::= [a-zа-я]+ (ε)? ('0'?)* ('1'? '2'?)+ Nothing\nNothing ::= ε\nUnused ::= '3'", flags: []string{"--resolve", "first", "--recognise"},
			exact: map[string]generatedOutcome{
				"q ж 0 0 2 1": {0, "accepted\n", ""},
				"qq":          {1, "", "token 1: found 'qq', expected '[a-z#x430-#x44F]'\n"},
			},
		},
		{
			name: "resolve", grammar: "S ::= 'if' S ('else' S)? | 'x'", flags: []string{"--resolve", "first"},
			inputs: []string{"if x else x", "if x else x else x"},
			exact: map[string]generatedOutcome{
				"if if x else x": {0, "S\n  if\n  S\n    if\n    S\n      x\n    else\n    S\n      x\n", ""},
			},
		},
		{
			name: "recover", grammar: "P ::= (S ';')*\nS ::= 'id' '=' V | 'id' '(' ')'\nV ::= 'n' | '(' V ')'", flags: []string{"--recover"},
			inputs: []string{"", "id = ( n ) ; id ( ) ;"},
			exact: map[string]generatedOutcome{
				"id = ; id = n ; id = ( n ; id ( ) ;": {1, "", "token 3: found ';', expected '(' or 'n'\ntoken 12: found ';', expected ')'\n"},
				"id = " + strings.Repeat("( ", 20000): {1, "", "token 10001: the input is nested too deeply\n"},
			},
		},
		{
			name: "recognise", grammar: generatedSums, flags: []string{"--recognise", "--recover"},
			inputs: []string{"id * id", "id *"},
			exact: map[string]generatedOutcome{
				strings.Repeat("( ", 3000) + "id" + strings.Repeat(" )", 3000): {0, "accepted\n", ""},
			},
		},
	}
}

type generatedTree struct {
	Rule, Token string
	Children    []generatedTree
}

func (n generatedTree) text(indent string) string {
	text := indent + n.Rule + n.Token + "\n"
	for _, child := range n.Children {
		text += child.text(indent + "  ")
	}
	return text
}

// generatedReference returns the general parser's outcome. Its stderr is only
// the beginning of the first error.
func generatedReference(t *testing.T, c generatedCase, path, input string) generatedOutcome {
	t.Helper()
	out, _ := outputRun(t, []status{statusYes, statusNo}, "parse", path, "--method", "general", "--format", "json", "--input="+input)
	var result struct {
		Accepted bool
		Tree     generatedTree
		Errors   []struct{ At int }
	}
	if err := json.Unmarshal([]byte(out), &result); err != nil {
		t.Fatal(err)
	}
	switch {
	case !result.Accepted:
		return generatedOutcome{1, "", fmt.Sprintf("token %d: found ", result.Errors[0].At+1)}
	case slices.Contains(c.flags, "--recognise"):
		return generatedOutcome{0, "accepted\n", ""}
	}
	return generatedOutcome{0, result.Tree.text(""), ""}
}

func generatedRun(t *testing.T, command []string, input string) generatedOutcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	cmd.Env = append(os.Environ(), "LC_ALL=C") // the parsers read UTF-8 in any locale
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return generatedOutcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// A generatedBuild compiles sources, by the name of their case, in a folder.
// It returns the command that runs a case.
type generatedBuild func(t *testing.T, folder string, sources map[string]string) func(name string) []string

func generatedGo(t *testing.T, folder string, sources map[string]string) func(string) []string {
	outputWrite(t, filepath.Join(folder, "go.mod"), "module parsers\n\ngo 1.21\n")
	for name, text := range sources {
		if formatted, err := format.Source([]byte(text)); err != nil || string(formatted) != text {
			t.Errorf("%s is not as gofmt leaves it: %v", name, err)
		}
		outputWrite(t, filepath.Join(folder, name, "main.go"), text)
	}
	outputExec(t, folder, "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", "bin/", "./...")
	return func(name string) []string { return []string{filepath.Join(folder, "bin", name)} }
}

func generatedPython(t *testing.T, folder string, sources map[string]string) func(string) []string {
	// A version manager's wrapper takes longer to start than Python does.
	python := strings.TrimSpace(outputExec(t, folder, outputTool(t, "python3"), "-c", "import sys; print(sys.executable)"))
	for name, text := range sources {
		outputWrite(t, filepath.Join(folder, name+".py"), text)
	}
	return func(name string) []string {
		return []string{python, "-I", "-S", "-W", "error", filepath.Join(folder, name+".py")}
	}
}

func generatedC(t *testing.T, folder string, sources map[string]string) func(string) []string {
	compiler := outputTool(t, "gcc", "clang")
	for name, text := range sources {
		outputExec(t, folder, compiler, "-std=c11", "-Wall", "-Wextra", "-pedantic", "-Werror", "-o", name+".exe", outputWrite(t, filepath.Join(folder, name+".c"), text))
	}
	return func(name string) []string { return []string{filepath.Join(folder, name+".exe")} }
}

func generatedJava(t *testing.T, folder string, sources map[string]string) func(string) []string {
	compiler, java := outputTool(t, "javac"), outputTool(t, "java")
	args := []string{"-J-XX:TieredStopAtLevel=1", "-Xlint:all", "-Werror", "-encoding", "ascii"}
	for name, text := range sources { // a package each lets one run of the compiler take them all
		args = append(args, outputWrite(t, filepath.Join(folder, name, "Parser.java"), "package "+name+"; "+text))
	}
	outputExec(t, folder, compiler, args...)
	return func(name string) []string {
		return []string{java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp", folder, name + ".Parser"}
	}
}

func TestGeneratedParsers(t *testing.T) {
	t.Parallel()
	for language, build := range map[string]generatedBuild{"go": generatedGo, "python": generatedPython, "c": generatedC, "java": generatedJava} {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			folder, sources := t.TempDir(), map[string]string{}
			for _, c := range generatedCases() {
				path := outputWrite(t, filepath.Join(folder, c.name+".ebnf"), c.grammar)
				sources[c.name] = outputOf(t, append([]string{"generate", path, "--lang", language}, c.flags...)...)
			}
			if language != "java" && !strings.Contains(sources["awkward"], "E'' →") {
				t.Error("the comments do not show the rule for E'' as it is written")
			}
			command := build(t, folder, sources)
			for _, c := range generatedCases() {
				for _, input := range c.inputs {
					got, want := generatedRun(t, command(c.name), input), generatedReference(t, c, filepath.Join(folder, c.name+".ebnf"), input)
					if want.stderr != "" && strings.HasPrefix(got.stderr, want.stderr) {
						want.stderr = got.stderr
					}
					if got != want {
						t.Errorf("%s on %q:\ngot  %+v\nwant %+v", c.name, input, got, want)
					}
				}
				for input, want := range c.exact {
					if got := generatedRun(t, command(c.name), input); got != want {
						t.Errorf("%s on %.40q:\ngot  %+v\nwant %+v", c.name, input, got, want)
					}
				}
			}
		})
	}
}

func TestGenerateRefusesAConflict(t *testing.T) {
	for name, text := range map[string]string{"ambiguous": "S ::= 'if' S ('else' S)? | 'x'", "left recursive": "E ::= E '+' 'n' | 'n'"} {
		out, notes := outputRun(t, []status{statusNo, statusBadInput}, "generate", outputWrite(t, filepath.Join(t.TempDir(), "g.ebnf"), text))
		if out != "" || !strings.Contains(notes, "cannot write a recursive-descent parser") {
			t.Errorf("%s: printed %q and said %q", name, out, notes)
		}
	}
}
