package source

import "strings"

// Nearest returns the candidate that name is most likely a misspelling of, or
// "" if none is close: one slip for a name of four letters or more, two from
// ten on. Case, hyphens and underscores do not count.
func Nearest(name string, candidates []string) string {
	folder := strings.NewReplacer("-", "", "_", "", " ", "")
	fold := func(s string) []rune { return []rune(strings.ToLower(folder.Replace(s))) }
	a := fold(name)
	allowed := 0
	switch {
	case len(a) >= 10:
		allowed = 2
	case len(a) >= 4:
		allowed = 1
	}
	best := ""
	for _, candidate := range candidates {
		if gap := len(candidate) - len(name); candidate == name || gap > 4 || gap < -4 || len(name) > 100 {
			continue
		}
		if d := distance(a, fold(candidate)); d <= allowed {
			best, allowed = candidate, d-1
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			row[j+1] = min(old[j+1]+1, row[j]+1, old[j]+change)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
