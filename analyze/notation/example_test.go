package notation_test

import (
	"fmt"

	"lookahead/analyze/notation"
)

func ExampleRead() {
	g, diagnostics := notation.Read("sums.txt", []byte("E->TE'\nE'->+TE'|#\nT->(E)|id\n"), notation.Options{})
	fmt.Println(len(g.Rules), "rules over", g.Terminals)
	for _, d := range diagnostics {
		fmt.Println(d.Error())
	}
	// Output:
	// 3 rules over [+ ( ) id $]
	// sums.txt:2:10: note: a lone "#" is read as ε; if it is a terminal, use --epsilon none
}
