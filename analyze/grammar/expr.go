package grammar

import (
	"strconv"
	"strings"

	"lookahead/analyze/source"
)

// Op fixes the shape and meaning of a part of a right side:
//
//	Eps      no Sub    the empty word
//	Term     no Sub    a terminal
//	Nonterm  no Sub    a nonterminal
//	Seq      ≥ 2 Sub   each in turn; none is a Seq or Eps
//	Alt      ≥ 2 Sub   any one, in source order; none is an Alt
//	Opt      1 Sub     Sub[0] or ε
//	Star     1 Sub     Sub[0] repeated, possibly not at all
//	Plus     1 Sub     Sub[0] repeated, at least once
type Op uint8

// The operators of a regular right side.
const (
	Eps Op = iota
	Term
	Nonterm
	Seq
	Alt
	Opt
	Star
	Plus
)

func (op Op) String() string {
	return [...]string{"eps", "t", "nt", "seq", "alt", "opt", "star", "plus"}[op]
}

// IsDecision reports whether a parser has to choose at such a part.
func (op Op) IsDecision() bool { return op >= Alt }

// IsLoop reports whether op is Star or Plus.
func (op Op) IsLoop() bool { return op >= Star }

// IsSymbol reports whether op is Term or Nonterm.
func (op Op) IsSymbol() bool { return op == Term || op == Nonterm }

// An Expr is a regular right side whose symbols are names. It is never changed
// once its Draft is complete, so rewrites may share parts.
type Expr struct {
	Op   Op
	Name string
	Sub  []*Expr
	Span source.Span // zero if a rewrite made it
	Prec string      // of a whole alternative: the terminal named by yacc's %prec
}

// Symbol returns a terminal or a nonterminal.
func Symbol(op Op, name string) *Expr { return &Expr{Op: op, Name: name} }

// Wrap returns the option or loop with this body.
func Wrap(op Op, body *Expr) *Expr { return &Expr{Op: op, Sub: []*Expr{body}, Span: body.Span} }

// Sequence returns the parts in turn, in normal form.
func Sequence(parts ...*Expr) *Expr { return join(Seq, parts) }

// Choice returns the choice between one or more parts, in normal form.
func Choice(parts ...*Expr) *Expr { return join(Alt, parts) }

func join(op Op, parts []*Expr) *Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	var span source.Span
	sub := make([]*Expr, 0, len(parts))
	for i, p := range parts {
		if i == 0 {
			span = p.Span
		}
		span = span.To(p.Span)
		switch {
		case p.Op == op:
			sub = append(sub, p.Sub...)
		case p.Op != Eps || op == Alt:
			sub = append(sub, p)
		}
	}
	switch len(sub) {
	case 0:
		return &Expr{Op: Eps, Span: span}
	case 1:
		return sub[0]
	}
	return &Expr{Op: op, Sub: sub, Span: span}
}

// Alternatives returns the branches of a choice; anything else is its own only one.
func (e *Expr) Alternatives() []*Expr {
	if e.Op == Alt {
		return e.Sub[:len(e.Sub):len(e.Sub)]
	}
	return []*Expr{e}
}

// Factors returns the parts of a sequence; ε has none, and anything else is its own only one.
func (e *Expr) Factors() []*Expr {
	switch e.Op {
	case Seq:
		return e.Sub[:len(e.Sub):len(e.Sub)]
	case Eps:
		return nil
	}
	return []*Expr{e}
}

// Walk visits e and all its parts, each before its own parts.
func (e *Expr) Walk(visit func(*Expr)) {
	visit(e)
	for _, s := range e.Sub {
		s.Walk(visit)
	}
}

// Map rebuilds e from the leaves up, passing each rebuilt part through f.
// What f leaves alone is shared with e.
func (e *Expr) Map(f func(*Expr) *Expr) *Expr {
	var sub []*Expr
	for i, s := range e.Sub {
		m := s.Map(f)
		if m != s && sub == nil {
			sub = append(sub, e.Sub...)
		}
		if sub != nil {
			sub[i] = m
		}
	}
	if sub == nil {
		return f(e)
	}
	rebuilt := Expr{Op: e.Op, Sub: sub}
	if e.Op == Seq || e.Op == Alt {
		rebuilt = *join(e.Op, sub)
	}
	rebuilt.Span, rebuilt.Prec = e.Span, e.Prec
	return f(&rebuilt)
}

// Key returns a string that two expressions share exactly when they have the
// same shape and symbols.
func (e *Expr) Key() string {
	var b strings.Builder
	e.Walk(func(p *Expr) {
		b.WriteByte('a' + byte(p.Op))
		b.WriteString(strconv.Itoa(len(p.Sub) + len(p.Name)))
		b.WriteByte(':')
		b.WriteString(p.Name)
	})
	return b.String()
}
