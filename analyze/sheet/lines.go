package sheet

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/analyze/notation"
)

// The largest answer that is read. The readers try many ways to cut a line,
// and these limits bound their work.
const (
	maxAnswerLines = 2500
	maxLineBytes   = 5000
)

// Oversized reports whether an answer has too many lines, or too long a line, to be read.
func Oversized(answer string) bool {
	count := 0
	for line := range strings.Lines(answer) {
		if count++; count > maxAnswerLines || len(line) > maxLineBytes {
			return true
		}
	}
	return false
}

// escapedBar stands for a bar that does not end a cell.
const escapedBar = "\uE000"

var (
	longArrow = regexp.MustCompile(`[-–—]{1,3}>|⟶|➔|➝`)
	boldText  = regexp.MustCompile(`\*\*([^*\s](?:[^*]*[^*\s])?|\*)\*\*`)
	bullet    = regexp.MustCompile(`^\s*(?:[-*•>]\s+)(\S.*(?:=|:|→))`)
	picture   = regexp.MustCompile(`!\[[^\]]*\]\(|<img\b|\\includegraphics`)
	respelt   = strings.NewReplacer("’", "'", "‘", "'", "′", "'", "´", "'", "″", "''", "“", `"`, "”", `"`, "−", "-", "∗", "*", "，", ",", "（", "(", "）", ")", "｛", "{", "｝", "}", "＝", "=", "：", ":", "｜", "|", "\u00a0", " ")

	escaped     = regexp.MustCompile(`\\([$*_{}\[\]<>#()&])`)
	command     = regexp.MustCompile(`\\[a-zA-Z]{2}`)
	environment = regexp.MustCompile(`\\(begin|end)\{(\w+)\*?\}(?:\{(?:[^{}]|\{[^{}]*\})*\})?`)
	rowEnd      = regexp.MustCompile(`\\\\(?:\[\w+\])?\s*$`)
	latexRuling = regexp.MustCompile(`\\(?:hline|toprule|midrule|bottomrule|cline\{[^{}]*\})`)
	alignedSign = regexp.MustCompile(`&\s*(?:=|::=|\\(?:to|mid|[rR]ightarrow)\b\s*&)|(?:=|\\to|\\[rR]ightarrow)\s*&|^[^&]*&\s*\\(?:to|mid|[rR]ightarrow)\b[^&]*$`)
	ampersand   = regexp.MustCompile(`\\?&`)
	// A formula has no wide gap, which tells it from a stack and an input that each have an end marker.
	formula = regexp.MustCompile(`^([ *-]*)\$((?:[^$\s]| [^$\s])+)\$`)
)

// HasPicture reports whether an answer shows an image.
func HasPicture(answer string) bool { return picture.MatchString(answer) }

// lines returns the lines of an answer without their markup: LaTeX, code
// marks, bold, bullets, and the other spellings of primes and arrows.
func (a *Alphabet) lines(answer string) []string {
	var lines []string
	inTable := false
	for line := range strings.Lines(answer) {
		line = strings.TrimRight(line, " \t\n")
		if isFence(strings.TrimSpace(line)) {
			continue
		}
		for _, m := range environment.FindAllStringSubmatch(line, -1) {
			inTable = m[1] == "begin" && (m[2] == "tabular" || m[2] == "array")
		}
		line = a.withoutLaTeX(line, inTable)
		if strings.Count(line, "`")%2 == 0 && !primedByBackquote(line) {
			line = strings.ReplaceAll(line, "`", "")
		}
		line = respelt.Replace(strings.ReplaceAll(boldText.ReplaceAllString(line, "$1"), "`", "'"))
		if !a.has("->") {
			line = longArrow.ReplaceAllString(line, "→")
		}
		if m := bullet.FindStringSubmatchIndex(line); m != nil {
			line = line[m[2]:]
		}
		if strings.TrimSpace(line) != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func isFence(line string) bool {
	return strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~") || line == "$$" || line == `\[` || line == `\]`
}

func primedByBackquote(line string) bool {
	i := strings.IndexByte(line, '`')
	before, _ := utf8.DecodeLastRuneInString(line[:max(i, 0)])
	return unicode.IsLetter(before)
}

// withoutLaTeX returns what a line prints. A row of a table gets bars between its cells.
func (a *Alphabet) withoutLaTeX(line string, inTable bool) string {
	if !inTable && !strings.ContainsAny(line, `\$`) {
		return line
	}
	line = latexRuling.ReplaceAllString(environment.ReplaceAllString(line, ""), "")
	ended := rowEnd.MatchString(line)
	line = strings.ReplaceAll(rowEnd.ReplaceAllString(line, ""), `\|`, escapedBar)
	hasTabs := strings.Contains(line, "&") && (inTable || ended || command.MatchString(line) && !a.has("&"))
	switch {
	case hasTabs && (inTable || ended) && !alignedSign.MatchString(line):
		cells := strings.Split(replaceTabs(line, "\n"), "\n")
		for i, cell := range cells {
			cells[i] = strings.ReplaceAll(a.printed(cell), "|", escapedBar)
		}
		return "| " + strings.Join(cells, " | ") + " |"
	case hasTabs:
		return a.printed(replaceTabs(line, " "))
	case strings.HasPrefix(strings.TrimSpace(line), "|"):
		cells := strings.Split(line, "|")
		for i, cell := range cells {
			cells[i] = strings.ReplaceAll(a.printed(cell), "|", escapedBar)
		}
		return strings.Join(cells, "|")
	}
	return a.printed(line)
}

// replaceTabs replaces LaTeX's alignment tabs, and keeps the escaped ampersands.
func replaceTabs(line, with string) string {
	return ampersand.ReplaceAllStringFunc(line, func(sign string) string {
		if sign == "&" {
			return with
		}
		return sign
	})
}

// printed returns what a cell or a line of LaTeX prints.
func (a *Alphabet) printed(text string) string {
	if command.MatchString(text) {
		text += `\text{}` // PlainText needs a sure sign of LaTeX, and a cell may have none
	}
	if strings.Contains(text, `\`) {
		plain := notation.PlainText(text)
		if plain != text {
			return strings.TrimRight(escaped.ReplaceAllString(strings.ReplaceAll(plain, "\n", " "), "$1"), " ")
		}
		return escaped.ReplaceAllString(text, "$1")
	}
	if m := formula.FindStringSubmatch(text); m != nil && !a.has("$") && strings.ContainsFunc(m[2], isFormulaSign) {
		return m[1] + m[2] + text[len(m[0]):]
	}
	return text
}

func isFormulaSign(r rune) bool { return unicode.IsLetter(r) || strings.ContainsRune("()+*", r) }
