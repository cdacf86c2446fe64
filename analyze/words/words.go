// Package words holds finite sets of words as tries in which equal subtrees
// are one. The 8¹² words of twelve letters from eight take twelve nodes, so
// FIRSTₖ sets and the short sentences of a language can be built, compared and
// counted without being listed.
package words

import (
	"encoding/binary"
	"iter"
	"math"

	"lookahead/analyze/grammar"
)

// A Set names a set of words in its Store. Equal sets have equal names.
type Set int32

// The two sets that every Store has.
const (
	None    Set = iota // no word
	Epsilon            // just the empty word
)

// An Edge leads from a set to the rests of its words that begin with Token.
type Edge struct {
	Token grammar.Terminal
	Rest  Set
}

type node struct {
	edges []Edge // by ascending Token
	empty bool   // the set has the empty word
	least int32  // the lengths of the shortest …
	most  int32  // … and of the longest word
	count int64
}

// A Store makes sets. When it has done its budget of steps it is Exhausted,
// and its results mean nothing from then on.
type Store struct {
	nodes  []node
	index  map[string]Set
	memo   map[operation]Set
	budget int
	key    []byte
}

type operation struct {
	kind uint8
	room int32
	a, b Set
}

const (
	union = iota
	minus
	intersect
	concatCut
	concatWithin
)

// NewStore returns a Store with a budget of steps.
func NewStore(budget int) *Store {
	return &Store{
		nodes: []node{{least: math.MaxInt32 / 2}, {empty: true, count: 1}},
		index: map[string]Set{"\x00": None, "\x01": Epsilon}, memo: map[operation]Set{}, budget: budget,
	}
}

// Exhausted reports whether the budget has run out.
func (s *Store) Exhausted() bool { return s.budget < 0 }

func (s *Store) make(empty bool, edges []Edge) Set {
	s.budget -= 1 + len(edges)
	n := node{edges: edges, empty: empty, least: math.MaxInt32 / 2}
	if s.key = append(s.key[:0], 0); empty {
		s.key[0], n.least, n.count = 1, 0, 1
	}
	for _, e := range edges {
		s.key = binary.AppendUvarint(binary.AppendUvarint(s.key, uint64(e.Token)), uint64(e.Rest))
		rest := &s.nodes[e.Rest]
		n.least, n.most, n.count = min(n.least, rest.least+1), max(n.most, rest.most+1), min(n.count+rest.count, math.MaxInt64/2)
	}
	set, known := s.index[string(s.key)]
	if !known {
		set = Set(len(s.nodes))
		s.index[string(s.key)], s.nodes = set, append(s.nodes, n)
	}
	return set
}

// Single returns the set of one word of one token.
func (s *Store) Single(t grammar.Terminal) Set { return s.make(false, []Edge{{t, Epsilon}}) }

// Edges returns the first tokens of a set's words, each with its rests.
func (s *Store) Edges(a Set) []Edge { return s.nodes[a].edges }

// HasEmpty reports whether the empty word is in a set.
func (s *Store) HasEmpty(a Set) bool { return s.nodes[a].empty }

// Count returns the number of words; it saturates near 4.6·10¹⁸.
func (s *Store) Count(a Set) int64 { return s.nodes[a].count }

// Union returns a ∪ b.
func (s *Store) Union(a, b Set) Set { return s.merge(union, min(a, b), max(a, b)) }

// Minus returns the words of a that are not in b.
func (s *Store) Minus(a, b Set) Set { return s.merge(minus, a, b) }

// Intersect returns a ∩ b.
func (s *Store) Intersect(a, b Set) Set { return s.merge(intersect, a, b) }

func (s *Store) merge(kind uint8, a, b Set) Set {
	keeps := func(inA, inB bool) bool {
		return kind == union && (inA || inB) || kind == minus && inA && !inB || kind == intersect && inA && inB
	}
	if a == b || a == None || b == None || s.Exhausted() {
		if keeps(a != None, b != None) {
			return max(a, b)
		}
		return None
	}
	op := operation{kind: kind, a: a, b: b}
	if set, ok := s.memo[op]; ok {
		return set
	}
	left, right := s.nodes[a].edges, s.nodes[b].edges
	edges := make([]Edge, 0, max(len(left), len(right)))
	for len(left)+len(right) > 0 {
		var e Edge
		switch {
		case len(right) == 0 || len(left) > 0 && left[0].Token < right[0].Token:
			e, left = Edge{left[0].Token, s.merge(kind, left[0].Rest, None)}, left[1:]
		case len(left) == 0 || right[0].Token < left[0].Token:
			e, right = Edge{right[0].Token, s.merge(kind, None, right[0].Rest)}, right[1:]
		default:
			e, left, right = Edge{left[0].Token, s.merge(kind, left[0].Rest, right[0].Rest)}, left[1:], right[1:]
		}
		if e.Rest != None {
			edges = append(edges, e)
		}
	}
	set := s.make(keeps(s.nodes[a].empty, s.nodes[b].empty), edges)
	s.memo[op] = set
	return set
}

// Concat returns a ⊕ₖ b = { k:xy | x ∈ a, y ∈ b }.
func (s *Store) Concat(a, b Set, k int) Set { return s.concat(concatCut, a, b, int32(k)) }

// ConcatWithin returns the words xy of at most length tokens, with x ∈ a and y ∈ b.
func (s *Store) ConcatWithin(a, b Set, length int) Set {
	return s.concat(concatWithin, a, b, int32(length))
}

func (s *Store) concat(kind uint8, a, b Set, room int32) Set {
	left, right := s.nodes[a], s.nodes[b]
	switch {
	case a == None || b == None || s.Exhausted(), kind == concatWithin && left.least+right.least > room:
		return None
	case room == 0:
		return Epsilon
	case b == Epsilon && left.most <= room, kind == concatCut && left.least == room && left.most == room:
		return a
	case a == Epsilon:
		return s.concat(kind, b, Epsilon, room)
	}
	op := operation{kind, min(room, left.most+right.most), a, b}
	if set, ok := s.memo[op]; ok {
		return set
	}
	edges := make([]Edge, 0, len(left.edges))
	for _, e := range left.edges {
		if rest := s.concat(kind, e.Rest, b, room-1); rest != None {
			edges = append(edges, Edge{e.Token, rest})
		}
	}
	set := s.make(false, edges)
	if left.empty {
		set = s.Union(set, s.concat(kind, Epsilon, b, room))
	}
	s.memo[op] = set
	return set
}

// All yields the words of a set, shorter ones first and then by token. A word
// is valid only until the next.
func (s *Store) All(a Set) iter.Seq[[]grammar.Terminal] {
	return func(yield func([]grammar.Terminal) bool) {
		var word []grammar.Terminal
		barren := map[[2]int32]bool{} // a set has no word of a length
		var list func(a Set, length int32) (found, more bool)
		list = func(a Set, length int32) (found, more bool) {
			n := s.nodes[a]
			switch {
			case length < n.least || length > n.most || barren[[2]int32{int32(a), length}]:
				return false, true
			case length == 0:
				return true, yield(word)
			}
			for _, e := range n.edges {
				word = append(word, e.Token)
				some, more := list(e.Rest, length-1)
				if word, found = word[:len(word)-1], found || some; !more {
					return true, false
				}
			}
			barren[[2]int32{int32(a), length}] = !found
			return found, true
		}
		for length := s.nodes[a].least; length <= s.nodes[a].most; length++ {
			if _, more := list(a, length); !more {
				return
			}
		}
	}
}

// List returns the first words of a set, at most limit of them.
func (s *Store) List(a Set, limit int) [][]grammar.Terminal {
	list := [][]grammar.Terminal{}
	for word := range s.All(a) {
		if len(list) == limit {
			break
		}
		list = append(list, append([]grammar.Terminal{}, word...))
	}
	return list
}
