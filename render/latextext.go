package render

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lookahead/report/doc"
)

// mathSymbols are set by a command of mathematics.
var mathSymbols = map[rune]string{
	'→': `\to`, '⇒': `\Rightarrow`, '←': `\leftarrow`, '•': `\bullet`, '∅': `\emptyset`, '∈': `\in`, '⊆': `\subseteq`, '∪': `\cup`, '⊣': `\dashv`,
	'…': `\ldots`, '⋯': `\cdots`, '·': `\cdot`, '×': `\times`, '÷': `\div`, '≤': `\le`, '≥': `\ge`, '≠': `\ne`, '¬': `\neg`, '∧': `\wedge`, '∨': `\vee`,
	'−': `-`, '∞': `\infty`, '⊥': `\bot`, '′': `{}'`, 'ⁿ': `{}^n`, 'ₖ': `{}_k`,
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ζ': `\zeta`, 'η': `\eta`, 'θ': `\theta`, 'ι': `\iota`, 'κ': `\kappa`,
	'λ': `\lambda`, 'μ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`, 'π': `\pi`, 'ρ': `\rho`, 'σ': `\sigma`, 'τ': `\tau`, 'φ': `\varphi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Π': `\Pi`, 'Σ': `\Sigma`, 'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
}

var (
	textSymbols = map[rune]string{
		'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`,
		'–': `\textnormal{--}`, '—': `\textnormal{---}`, '“': "\\textnormal{``}", '”': `\textnormal{''}`, '‘': "{`}", '’': `{'}`,
	}
	accents = map[rune]string{0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x308: `"`, 0x30a: "r", 0x30c: "v", 0x327: "c", 0x304: "=", 0x306: "u"}
)

func mathOf(c rune) (string, bool) {
	if i := strings.IndexRune("₀₁₂₃₄₅₆₇₈₉", c); i >= 0 {
		return fmt.Sprintf("{}_%d", c-'₀'), true
	}
	for i, power := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹") {
		if c == power {
			return fmt.Sprintf("{}^%d", i), true
		}
	}
	command, ok := mathSymbols[c]
	return command, ok
}

// text escapes text. The typewriter font has all of ASCII, so it lends its
// marks to the others. A long word may break anywhere, rather than leave the page.
func (w *latexWriter) text(text string, typewriter bool) string {
	const longWord = 24
	var b strings.Builder
	run := 0
	for _, c := range oneLine(text) {
		if run++; c == ' ' {
			run = 0
		} else if run%longWord == 0 {
			b.WriteString(`\allowbreak{}`)
		}
		parts := []rune(norm.NFD.String(string(c)))
		command, math := mathOf(c)
		switch {
		case typewriter && c == '\'':
			b.WriteString(`\char13{}`)
		case typewriter && c == '`':
			b.WriteString(`\char18{}`)
		case strings.ContainsRune("\\{}$&#^_~%<>|\"`", c) && typewriter:
			fmt.Fprintf(&b, `\char%d{}`, c)
		case strings.ContainsRune("\\{}$&#^_~%<>|\"`", c):
			fmt.Fprintf(&b, `\texttt{\upshape\char%d}`, c)
		case c == '-' || c == '!' || c == '?' || c == '[' || c == ']' || c == '\'': // no ligature, and no optional argument
			b.WriteString("{" + string(c) + "}")
		case c <= unicode.MaxASCII:
			b.WriteRune(c)
		case math:
			b.WriteString(`\ensuremath{` + command + "}")
		case textSymbols[c] != "":
			b.WriteString(textSymbols[c])
		case len(parts) == 2 && parts[0] <= unicode.MaxASCII && unicode.IsLetter(parts[0]) && accents[parts[1]] != "":
			fmt.Fprintf(&b, `\%s{%c}`, accents[parts[1]], parts[0])
		default:
			w.foreign[c] = true
			fmt.Fprintf(&b, `\lookaheadchar{%04X}{%c}`, c, c)
		}
	}
	// Under a Unicode engine the two quotes are at their ASCII places.
	return strings.NewReplacer(`\char13{}`, `\ifdefined\Umathcode\char39\else\char13\fi{}`, `\char18{}`, `\ifdefined\Umathcode\char96\else\char18\fi{}`).Replace(b.String())
}

var (
	mathName = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9]{0,23})('*)$`)
	metaWord = regexp.MustCompile(`[A-Za-z][A-Za-z-]*|.`)
)

// formula sets a span of a formula. Its blanks stay outside the mathematics, so that lines can break there.
func (w *latexWriter) formula(s doc.Span) string {
	switch m := mathName.FindStringSubmatch(s.Text); {
	case s.Style == doc.Terminal:
		return `\texttt{\upshape ` + strings.ReplaceAll(w.text(s.Text, true), " ", `\ `) + "}"
	case s.Style == doc.Nonterminal && m != nil:
		return `\ensuremath{\mathit{` + m[1] + "}" + m[2] + "}"
	case s.Style == doc.Nonterminal:
		return `\textit{` + w.text(s.Text, false) + "}"
	}
	return metaWord.ReplaceAllStringFunc(s.Text, func(word string) string {
		command, ok := map[string]string{"|": `|`, "*": "{}^*", "+": "{}^+", "?": "{}^?", "{": `\{`, "}": `\}`, "(": "(", ")": ")", "=": "="}[word]
		if ok {
			return `\ensuremath{` + command + "}"
		}
		return w.text(word, false)
	})
}

func (w *latexWriter) inline(t doc.Text) string {
	var b strings.Builder
	for i, s := range t {
		var text string
		switch s.Style {
		case doc.Plain:
			text = w.text(s.Text, false)
		case doc.Strong:
			text = `\textbf{` + w.text(s.Text, false) + "}"
		case doc.Emphasis:
			text = `\quad\emph{` + w.text(strings.TrimSpace(s.Text), false) + "} "
		case doc.Code:
			text = `\texttt{` + w.text(s.Text, true) + "}"
		default:
			text = w.formula(s)
		}
		// A box cannot break across lines, so a long run is marked in pieces.
		const piece = 12
		if s.Marked && (i%piece == 0 || !t[i-1].Marked) {
			text = `\lookaheadmark{` + text
		}
		if s.Marked && ((i+1)%piece == 0 || i+1 == len(t) || !t[i+1].Marked) {
			text += `}\allowbreak{}`
		}
		// TeX reads a line at a time into a buffer of fixed size.
		if b.WriteString(text); b.Len()/2000 != (b.Len()-len(text))/2000 {
			b.WriteString(lineJoint)
		}
	}
	return b.String()
}

// lineJoint stands, until the document is complete, for a line end that TeX ignores.
// It is a noncharacter, which printable keeps out of the user's text.
const lineJoint = "\uFFFF"
