package analyze_test

import (
	"fmt"

	"lookahead/analyze"
	"lookahead/analyze/compare"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/notation"
	"lookahead/analyze/transform"
)

func Example() {
	g, _ := notation.Read("statements.txt", []byte("S -> id := id | id ( id )"), notation.Options{})
	f := analyze.New(g, ll.Limits{})
	fmt.Println("ε-ffi:", g.Names(f.Sets().First(g.Rule("S").Root).Members()))
	fmt.Println("least k:", f.LL().K)
	for _, sentence := range f.LL().Decisions[0].Witnesses[0].Sentences {
		fmt.Println("witness:", g.Names(sentence))
	}
	fmt.Println(f.LR().Is(lr.LR0))
	// Output:
	// ε-ffi: [id]
	// least k: 2
	// witness: [id := id]
	// witness: [id ( id )]
	// true true
}

func Example_rewriting() {
	g, _ := notation.Read("list.txt", []byte("L -> L , x | x"), notation.Options{})
	result, _ := transform.Apply(g, []transform.Step{transform.LL1}, transform.AsWritten)
	fmt.Println(result.Steps, len(result.Conflicts), result.G.Rules[1].Name)
	fmt.Println(compare.Languages(g, result.G).Verdict)
	// Output:
	// [left-recursion] 0 L'
	// equal
}
