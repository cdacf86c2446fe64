package notation

import (
	"strings"
)

var (
	latexSign    = lazy(`\\(?:to|[rR]ightarrow|[lL]ongrightarrow|mid|(?:var)?epsilon|lambda|math[a-z]{2}|text[a-z]*)\b|\\\{.*\\\}|\$\\`)
	latexLayout  = lazy(`(?m)\\(?:begin|end)\{[a-zA-Z*]+\}(?:\{[lcr|@{} ]*\})?|^[ \t]*\\(?:documentclass|usepackage|title|author|date|newcommand|(?:sub)*section|caption|label)\b.*$|\\\\(?:\[\w+\])?|\\[\[\]()]|\\(?:item|hline|nonumber|noindent|left|right|big|Big)\b|(?:^|[ \t])%.*$`)
	latexFont    = lazy(`\\(?:text[a-z]{0,2}|math[a-z]{2,3}|operatorname|emph|mbox|underline|bm|boldsymbol)\s*\{((?:\\[{}]|[^{}])*)\}|\{\\(?:tt|bf|it|rm|sf)\s+([^{}]*)\}`)
	latexScript  = lazy(`\^\{?((?:\\prime\s*)+|'+)\}?|_\{(\w+)\}|\^\{?([*+]|\\ast)\}?`)
	latexMath    = lazy(`(?m)^.*\$.*$`)
	latexDollar  = lazy(`\\?\$`)
	latexCommand = lazy(`\\[a-zA-Z]+|\\[^a-zA-Z\n]|[&~]`)
)

var latexSymbols = map[string]string{
	"to": "→", "rightarrow": "→", "longrightarrow": "→", "Rightarrow": "⇒", "Longrightarrow": "⇒", "mapsto": "→", "Coloneqq": "::=",
	"mid": "|", "vert": "|", "textbar": "|", "|": "|", "epsilon": "ε", "varepsilon": "ε", "lambda": "λ", "Lambda": "Λ",
	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "sigma": "σ", "prime": "'", "emptyset": "∅", "varnothing": "∅",
	"ast": "*", "star": "*", "times": "×", "cdot": "·", "bullet": "•", "div": "÷", "land": "∧", "wedge": "∧", "lor": "∨", "vee": "∨",
	"neg": "¬", "lnot": "¬", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "cup": "∪", "in": "∈", "dashv": "⊣",
	"langle": "<", "rangle": ">", "lbrace": "{", "rbrace": "}", "ldots": "...", "dots": "...", "cdots": "...",
	"sim": "~", "textless": "<", "textgreater": ">", "enspace": " ", "maketitle": "", "centering": "", "newline": "\n",
	"quad": " ", "qquad": " ", ",": " ", ";": " ", ":": " ", " ": " ", "!": "",
	"{": "{", "}": "}", "$": "$", "#": "#", "%": "%", "&": "&", "_": "_",
}

// PlainText rewrites the LaTeX of a formula as the characters that it prints.
// Other text comes back as it is.
func PlainText(text string) string { return withoutLaTeX(excerpt{text: text}).text }

func withoutLaTeX(x excerpt) excerpt {
	if !strings.Contains(x.text, `\`) || !latexSign().MatchString(x.text) {
		return x
	}
	aligned := strings.Contains(x.text, `\begin`) || strings.Contains(x.text, `\\`) || strings.Contains(x.text, `&\`) || strings.Contains(x.text, `& \`)
	x = x.replace(latexLayout, func(m []string) string {
		switch text := strings.TrimSpace(m[0]); {
		case strings.HasPrefix(text, `\\`):
			return "\n"
		case strings.HasPrefix(text, "%") && text != m[0] && !isProse(text):
			return m[0]
		}
		return ""
	})
	for range 3 { // fonts nest
		x = x.replace(latexFont, func(m []string) string { return " " + m[1] + m[2] + " " })
	}
	x = x.replace(latexScript, func(m []string) string {
		switch {
		case m[1] != "":
			return strings.Repeat("'", strings.Count(m[1], "prime")+strings.Count(m[1], "'"))
		case m[2] != "":
			return "_" + m[2]
		}
		return m[3]
	})
	// Dollars come in pairs round mathematics; a lone one is the end marker.
	x = x.replace(latexMath, func(line []string) string {
		if strings.Count(line[0], "$")-strings.Count(line[0], `\$`) == 1 && strings.TrimSpace(line[0]) != "$" {
			return line[0]
		}
		return latexDollar().ReplaceAllStringFunc(line[0], func(dollar string) string { return strings.TrimPrefix(dollar, "$") })
	})
	return x.replace(latexCommand, func(m []string) string {
		if symbol, ok := latexSymbols[m[0][1:]]; ok {
			return symbol
		}
		if m[0] == "~" || m[0] == "&" && aligned {
			return " "
		}
		return m[0]
	})
}
