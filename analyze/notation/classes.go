package notation

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"lookahead/analyze/grammar"
)

// splitClasses makes overlapping classes clash. It cuts the characters into the
// fewest disjoint terminals such that every class, and every terminal of one
// character, is a choice of some of them.
func (v *resolver) splitClasses() {
	var classes []grammar.Class
	index := map[string]int{}
	var words []*grammar.Expr
	v.walk(func(e *grammar.Expr) {
		c, ok := grammar.Class(nil), false
		if e.Op != grammar.Alt {
			c, ok = v.characters(e)
		}
		if !ok {
			if e.Op == opQuoted {
				words = append(words, e)
			}
			return
		}
		if _, seen := index[c.String()]; !seen {
			index[c.String()], classes = len(classes), append(classes, c)
		}
	})
	atoms := v.partition(classes)
	if v.stopped() {
		return
	}
	v.info.Classes = map[string]grammar.Class{}
	var wide []grammar.Range
	v.rewrite(func(e *grammar.Expr) *grammar.Expr {
		if e.Op != opClass {
			return e
		}
		c, _ := v.characters(e)
		parts := atoms[index[c.String()]]
		if !v.spend(e.Span, len(parts)) {
			return e
		}
		wide = append(wide, c...)
		choice := make([]*grammar.Expr, len(parts))
		for i, atom := range parts {
			choice[i] = &grammar.Expr{Op: opQuoted, Name: string(atom[0].Lo), Span: e.Span}
			if len(atom) > 1 || atom[0].Lo < atom[0].Hi || !utf8.ValidRune(atom[0].Lo) {
				choice[i].Name = atom.String()
				v.info.Classes[choice[i].Name] = atom
			}
		}
		return grammar.Choice(choice...)
	})
	covered := grammar.NewClass(wide...)
	for _, e := range words {
		if c, _ := utf8.DecodeRuneInString(e.Name); covered.Has(c) {
			v.note(e.Span, "strings", "%s is read as one terminal, though a class holds its first character: the verdict holds if a scanner tells them apart", quote(e.Name))
			break
		}
	}
}

// partition returns the atoms of each class. Two characters share an atom when
// just the same classes hold them.
func (v *resolver) partition(classes []grammar.Class) [][]grammar.Class {
	var cuts []rune
	for _, c := range classes {
		for _, r := range c {
			cuts = append(cuts, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	// Each class splits every group of intervals into those inside it and the rest.
	group, groups := make([]int, len(cuts)), 1
	intervals := func(c grammar.Class, visit func(i int)) {
		for _, r := range c {
			i, _ := slices.BinarySearch(cuts, r.Lo)
			for ; cuts[i] <= r.Hi && v.spend(v.draft.Rules[0].Span, 1); i++ {
				visit(i)
			}
		}
	}
	for _, c := range classes {
		inside := map[int]int{}
		intervals(c, func(i int) {
			if inside[group[i]] == 0 {
				inside[group[i]] = groups
				groups++
			}
			group[i] = inside[group[i]]
		})
	}
	ranges := map[int][]grammar.Range{}
	for i := 0; i+1 < len(cuts); i++ {
		ranges[group[i]] = append(ranges[group[i]], grammar.Range{Lo: cuts[i], Hi: cuts[i+1] - 1})
	}
	atoms := make([][]grammar.Class, len(classes))
	for k, c := range classes {
		seen := map[int]bool{}
		intervals(c, func(i int) {
			if !seen[group[i]] {
				seen[group[i]], atoms[k] = true, append(atoms[k], grammar.NewClass(ranges[group[i]]...))
			}
		})
		slices.SortFunc(atoms[k], func(a, b grammar.Class) int { return cmp.Compare(a[0].Lo, b[0].Lo) })
	}
	return atoms
}
