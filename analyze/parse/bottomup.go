package parse

import (
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lr"
	"lookahead/analyze/sets"
)

// A Stack is that of an LR parser, by its top.
type Stack struct {
	State  int32
	Symbol lr.Symbol // that led to State; none at the bottom
	Below  *Stack
}

type bottomUp struct {
	*Result
	table   *lr.Table
	actions []int32
}

// LR parses by a table. A cell with several actions takes its first: a shift
// before a reduction, and the earlier production. The sets must be Useful.
func LR(useful *sets.Sets, table *lr.Table, input derive.Word, opts Options) (*Result, error) {
	return fromEachStart(useful, input, func(i int, start *grammar.Rule) (*Result, error) {
		p := &bottomUp{Result: &Result{Input: input, Start: start, trace: opts.Trace}, table: table}
		return p.Result, p.run(&Stack{State: int32(i)}, opts.Recover)
	})
}

func (p *bottomUp) push(stack *Stack, s lr.Symbol) *Stack {
	return &Stack{p.table.Goto(stack.State, s), s, stack}
}

func (p *bottomUp) reduce(stack *Stack, production int32) *Stack {
	for range p.table.Productions[production].Right {
		stack = stack.Below
	}
	return p.push(stack, p.table.Productions[production].Left)
}

func (p *bottomUp) run(stack *Stack, recovers bool) error {
	g, shifted := p.table.G, stack // the stack as it was after the last token
	var moves []int32
	for at := 0; p.Total <= allowance(at); {
		token := p.token(g, at)
		p.actions = p.table.Actions(stack.State, token, p.actions[:0])
		s := Step{Action: Fail, At: at, Stack: stack, Settled: len(p.actions) > 1}
		switch {
		case len(p.actions) == 0:
			p.record(s)
			e := Error{At: at}
			for t := range g.End() + 1 {
				if p.fits(shifted, t) {
					e.Expected.Add(t)
				}
			}
			if p.Errors = append(p.Errors, e); !recovers {
				return nil
			}
			if stack, at = p.resume(shifted, at); stack == nil {
				return nil
			}
			continue
		case p.actions[0] != lr.Shift:
			s.Action, s.Branch, stack = Reduce, int(p.actions[0]), p.reduce(stack, p.actions[0])
		case token == g.End():
			if s.Action = Accept; p.Accepted() {
				p.Moves, p.Derivations = moves, []derive.Derivation{p.table.Derivation(moves)}
			}
			p.record(s)
			return nil
		default:
			s.Action, stack, at = Match, p.push(stack, lr.Symbol(token)), at+1
			shifted = stack
		}
		p.record(s)
		moves = append(moves, p.actions[0])
	}
	return ErrLimit
}

// fits reports whether the parser would come to shift a token.
func (p *bottomUp) fits(stack *Stack, token grammar.Terminal) bool {
	for range derive.MaxSteps + 8*len(p.Input) {
		if p.actions = p.table.Actions(stack.State, token, p.actions[:0]); len(p.actions) == 0 || p.actions[0] == lr.Shift {
			return len(p.actions) > 0
		}
		stack = p.reduce(stack, p.actions[0])
	}
	return false
}

// resume is panic mode: it skips to a token that fits the stack, or that fits
// once the top of the stack is taken for some nonterminal. The next token then
// matches, so each error is reported once.
func (p *bottomUp) resume(stack *Stack, at int) (*Stack, int) {
	const deepest = 64
	for ; ; at++ {
		token := p.token(p.table.G, at)
		if p.fits(stack, token) {
			return stack, at
		}
		for kept, depth := stack, 0; kept != nil && depth < deepest; kept, depth = kept.Below, depth+1 {
			for _, t := range p.table.States[kept.State].Transitions {
				if assumed := (&Stack{t.To, t.Symbol, kept}); !p.table.IsTerminal(t.Symbol) && p.fits(assumed, token) {
					p.record(Step{Action: Abandon, At: at, Stack: stack, Branch: int(t.Symbol)})
					return assumed, at
				}
			}
		}
		if at == len(p.Input) {
			return nil, at
		}
		p.record(Step{Action: Skip, At: at, Stack: stack})
		p.Errors[len(p.Errors)-1].Skipped++
	}
}
