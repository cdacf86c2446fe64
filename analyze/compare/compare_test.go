package compare_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze/compare"
	"lookahead/analyze/internal/naive"
	"lookahead/analyze/transform"
)

const (
	expressions = "E -> E + T | T; T -> T * F | F; F -> ( E ) | id"
	brackets    = "S -> ( S ) S | ε"
	balanced    = "S -> a S b S | b S a S | ε"
)

// pairs are answers of the kind that students give, with the verdict or the length of the shortest sentence that tells.
var pairs = [][3]string{
	{"S -> a S b | ε", "T -> ε | a T b", "renaming"},
	{"S -> a S | S b | ε", "S -> A B; A -> a A | ε; B -> b B | ε", "equal"},
	{"S -> ( 'a' 'b' )* 'a'", "S -> S b a | a", "finite automata"},
	{"S -> [a-c] | 'x'", "S -> 'a' | [b-c] | 'x'", "equal"},
	{expressions, "E -> T X; X -> + E | ε; T -> F Y; Y -> * T | ε; F -> ( E ) | id", "equal"},
	{expressions, "E -> T X; X -> + T X | ε; T -> F Y; Y -> * F Y | ε; F -> ( E ) | id", "equal"},
	{expressions, "E -> E + E | E * E | ( E ) | id", "equal"},
	{expressions, "E -> F R; R -> + E | * E | ε; F -> ( E ) | id", "equal"},
	{expressions, "E -> id R | ( E ) R; R -> + E | * E | ε", "equal"},
	{brackets, "S -> S S | ( S ) | ε", "equal"},
	{brackets, "S -> S ( S ) | ε", "equal"},
	{brackets, "S -> S ( S ) S | ε", "equal"},
	{brackets, "S -> T S | ε; T -> ( S )", "equal"},
	{balanced, "S -> S S | a S b | b S a | ε", "equal"},
	{balanced, "S -> a B | b A | ε; A -> a S | b A A; B -> b S | a B B", "equal"},
	{"S -> a S b | ε", "S -> a T | ε; T -> a T b | b", "equal"},
	{"S -> a S b | B; B -> b B | b", "S -> A b B; A -> a A b | ε; B -> b B | ε", "counting"},
	{"S -> a S b | B; B -> b B | b", "S -> a S b | S b | b", "equal"},
	{"S -> a S b | a S b b | ε", "S -> a S B | ε; B -> b | b b", "equal"},
	{"S -> a S b | a S b b | ε", "S -> a S b | T; T -> a T b b | ε", "equal"},
	{"S -> a S a | b S b | a | b | ε", "S -> a A | b B | ε; A -> S a | ε; B -> S b | ε", "equal"},
	{"S -> a S c | T; T -> b T c | ε", "S -> a S c | b T c | ε; T -> b T c | ε", "equal"},
	{"S -> i S | i S e S | x", "S -> M | U; M -> i M e M | x; U -> i S | i M e U", "equal"},
	{"S -> i S | i S e S | x", "S -> i S R | x; R -> e S | ε", "equal"},
	{"S -> A | B; A -> a A b | a A | a; B -> a B b | B b | b", "S -> a S b | P | Q; P -> a P | a; Q -> b Q | b", "counting"},
	{"S -> a S a | B; B -> b B a | ε", "S -> a T a | T; T -> a a T a a | a S a | U; U -> b a | b U a | ε", "counting"},
	{"S -> A B; A -> a A b | ε; B -> b B c | ε", "S -> a A b B | b B c | ε; A -> a A b | ε; B -> b b B c c | b c | ε", "counting"},
	{"S -> S S | a a | a a a", "S -> a a T; T -> T a | ε", "equal"},
	{"S -> a S b | ε", "S -> a S b | a b", "0"},
	{balanced, "S -> a S b | b S a | a b S | b a S | S a b | S b a | ε", "8"},
	{brackets, "S -> ( A ) S | ε; A -> ( B ) A | ε; B -> ( C ) B | ε; C -> ( D ) C | ε; D -> ( E ) D | ε; E -> ( ) E | ε", "14"},
	{"S -> a S | ε", "S -> ε | a | a a | A a a a S | a a a S; A -> b" + strings.Repeat(" b", 60), "64"},
}

func TestPairs(t *testing.T) {
	for _, pair := range pairs {
		r := compare.Languages(naive.Read(t, strings.ReplaceAll(pair[0], "; ", "\n")), naive.Read(t, strings.ReplaceAll(pair[1], "; ", "\n")))
		answers := []string{string(r.Verdict), string(r.Method)}
		if r.Verdict == compare.Different && r.Shortest && slices.Equal(r.Derivation.Sentence(), r.Sentence) {
			answers = append(answers, fmt.Sprint(len(r.Sentence)))
		}
		if !slices.Contains(answers, pair[2]) {
			t.Errorf("%s  against  %s: got %q, want %s", pair[0], pair[1], answers, pair[2])
		}
	}
}

// A rewriting keeps the language, and a changed terminal mostly does not.
func TestRandomPairs(t *testing.T) {
	steps := []transform.Step{transform.LeftRecursion, transform.LeftFactor, transform.Epsilon, transform.Unit, transform.Iterate, transform.LL1}
	pairs, decided := 0, 0
	for text, g := range naive.Grammars(t, 12, 30, true) {
		result, _ := transform.Apply(g, steps[pairs/2%len(steps):][:1], transform.Plain)
		slipped := naive.Read(t, strings.Replace(text, "'a'", "'b'", 1))
		same, other := compare.Languages(g, result.G), compare.Languages(g, slipped)
		differ := !slices.Equal(naive.Language(g, 5).Sorted(), naive.Language(slipped, 5).Sorted())
		if same.Verdict == compare.Different || differ && other.Verdict != compare.Different {
			t.Fatalf("got %s and %s for\n%s", same.Verdict, other.Verdict, text)
		}
		for _, r := range []compare.Result{same, other} {
			if pairs++; r.Verdict != compare.Undecided {
				decided++
			}
		}
	}
	if t.Logf("%d of %d pairs decided", decided, pairs); 100*decided < 95*pairs {
		t.Error("too few")
	}
}

// No proof may rest on short sentences: these agree far beyond what is listed.
func TestNoProofFromAgreement(t *testing.T) {
	long := strings.Repeat("c ", 300)
	for _, other := range []string{"S -> a S b | ε | a X b\nX -> " + long, "S -> a S b | X\nX -> ε | S " + long} {
		if r := compare.Languages(naive.Read(t, "S -> a S b | ε"), naive.Read(t, other)); r.Verdict == compare.Equal {
			t.Errorf("proved equal: %s", other)
		}
	}
}

func BenchmarkLanguages(b *testing.B) {
	left, right := naive.Read(b, strings.ReplaceAll(pairs[4][0], "; ", "\n")), naive.Read(b, strings.ReplaceAll(pairs[4][1], "; ", "\n"))
	for b.Loop() {
		compare.Languages(left, right)
	}
}
