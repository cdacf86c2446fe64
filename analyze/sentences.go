package analyze

import (
	"lookahead/analyze/derive"
	"lookahead/analyze/words"
)

// ShortestSentences returns up to n sentences, shortest first, and whether the language has no others.
func (f *Facts) ShortestSentences(n int) (sentences []derive.Word, complete bool) {
	const steps, beyond = 3_000_000, 40
	least := derive.Never
	for _, r := range f.G.Starts {
		least = min(least, f.Shortest().Yield(r.Root))
	}
	if least.Tokens() > 500 {
		return nil, least == derive.Never
	}
	store := words.NewStore(steps)
	for length := least.Tokens(); length <= least.Tokens()+beyond && len(sentences) < n; length++ {
		language := store.Language(f.G, length, nil)
		if store.Exhausted() {
			return sentences, false
		}
		sentences = store.List(language, n)
	}
	if len(sentences) == 0 || len(sentences) == n {
		return sentences, false
	}
	// A longer sentence would show as a prefix of one more token than the longest here.
	first, longest := words.None, len(sentences[len(sentences)-1])
	derived := store.First(f.G, longest+1)
	for _, r := range f.G.Starts {
		first = store.Union(first, derived[r.Root.ID])
	}
	return sentences, !store.Exhausted() && store.Count(first) == int64(len(sentences))
}
