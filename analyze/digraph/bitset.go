package digraph

import (
	"iter"
	"math/bits"
)

// A Set holds small non-negative integers. The nil Set is empty. Sets are
// shared freely, so only the code that made one may call Add or AddAll on it.
type Set[T ~int] []uint64

// Of returns the set of the given members.
func Of[T ~int](members ...T) Set[T] {
	var s Set[T]
	for _, m := range members {
		s.Add(m)
	}
	return s
}

func (s *Set[T]) grow(words int) {
	if len(*s) < words {
		*s = append(*s, make([]uint64, words-len(*s))...)
	}
}

// Add puts m into s.
func (s *Set[T]) Add(m T) {
	s.grow(int(m)/64 + 1)
	(*s)[m/64] |= 1 << (m % 64)
}

// AddAll puts the members of t into s.
func (s *Set[T]) AddAll(t Set[T]) {
	s.grow(len(t))
	for i, w := range t {
		(*s)[i] |= w
	}
}

// Has reports whether m is in s.
func (s Set[T]) Has(m T) bool { return m >= 0 && int(m/64) < len(s) && s[m/64]&(1<<(m%64)) != 0 }

// Covers reports whether t ⊆ s.
func (s Set[T]) Covers(t Set[T]) bool {
	for i, w := range t {
		if i < len(s) {
			w &^= s[i]
		}
		if w != 0 {
			return false
		}
	}
	return true
}

// Meets reports whether s and t share a member.
func (s Set[T]) Meets(t Set[T]) bool {
	for i := range min(len(s), len(t)) {
		if s[i]&t[i] != 0 {
			return true
		}
	}
	return false
}

// Union returns s ∪ t, which is s or t itself if that covers the other.
func (s Set[T]) Union(t Set[T]) Set[T] {
	switch {
	case s.Covers(t):
		return s
	case t.Covers(s):
		return t
	}
	u := make(Set[T], max(len(s), len(t)))
	copy(u, s)
	u.AddAll(t)
	return u
}

// Intersect returns s ∩ t.
func (s Set[T]) Intersect(t Set[T]) Set[T] {
	u := make(Set[T], min(len(s), len(t)))
	for i := range u {
		u[i] = s[i] & t[i]
	}
	return u
}

// Minus returns s without the members of t.
func (s Set[T]) Minus(t Set[T]) Set[T] {
	u := append(Set[T](nil), s...)
	for i := range min(len(s), len(t)) {
		u[i] &^= t[i]
	}
	return u
}

// Len returns the number of members.
func (s Set[T]) Len() int {
	n := 0
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// All yields the members in ascending order.
func (s Set[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(T(64*i + bits.TrailingZeros64(w))) {
					return
				}
			}
		}
	}
}

// Members returns the members in ascending order.
func (s Set[T]) Members() []T {
	members := make([]T, 0, s.Len())
	for m := range s.All() {
		members = append(members, m)
	}
	return members
}
