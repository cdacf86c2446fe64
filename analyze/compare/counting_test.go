package compare

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"lookahead/analyze/internal/naive"
	"lookahead/analyze/parse"
	"lookahead/analyze/transform"
)

// Counting alone is held against the listed languages, on grammars of aⁱ bʲ that are often equal.
func TestCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(forms ...string) string { return forms[random.IntN(len(forms))] }
	generate := func() string {
		round := func() string { return pick("a S b", "a S b", "a S", "S b", "a a S b", "a S b b", "A S", "a T b", "T") }
		return fmt.Sprintf("S -> %s | %s | %s\nT -> a T b | %s | %s\nA -> %s | %s",
			round(), round(), pick("ε", "ε", "b", "A"), round(), pick("ε", "a"), pick("A A", "a A", "A A a", "A a A A"), pick("a", "a a", "ε"))
	}
	verdicts := map[Verdict]int{}
	for range 1000 {
		texts := [2]string{generate(), generate()}
		c := newComparison(naive.Read(t, texts[0]), naive.Read(t, texts[1]))
		verdict, side, sentence := c.pair(transform.Useless, transform.BNF).count()
		has := func(side int) bool {
			result, err := parse.General(c.useful[side], c.own(side, sentence))
			return err == nil && result.Accepted()
		}
		if verdicts[verdict]++; verdict == Different && (!has(side) || has(1-side)) ||
			verdict == Equal && !slices.Equal(naive.Language(c.Grammars[0], 10).Sorted(), naive.Language(c.Grammars[1], 10).Sorted()) {
			t.Fatalf("got %s, with %v, for\n%s\n\n%s", verdict, sentence, texts[0], texts[1])
		}
	}
	if t.Log(verdicts); verdicts[Equal] < 20 || verdicts[Undecided] > 10 {
		t.Error("too few pairs are decided")
	}
}
