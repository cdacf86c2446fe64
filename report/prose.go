package report

import (
	"fmt"
	"strconv"
	"strings"
)

// Count writes a number with its noun, as in "1 rule" and "1,204 rules".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "ch"):
		noun += "e"
	}
	return thousands(int64(n)) + " " + noun + "s"
}

func thousands(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// tokenCount writes a small number of tokens in words.
func tokenCount(n int) string {
	if words := []string{"no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"}; n < len(words) {
		return words[n] + strings.TrimLeft(Count(n, "token"), "0123456789")
	}
	return Count(n, "token")
}

// agree picks the form of a word that goes with a number.
func agree(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

func subscript(n int) string {
	return strings.Map(func(c rune) rune { return '₀' + c - '0' }, strconv.Itoa(n))
}

func llOf(k int) string { return fmt.Sprintf("LL(%d)", k) }

// shellWord quotes an argument of a command that the reader may copy.
func shellWord(word string) string {
	if word != "" && strings.Trim(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./=,:") == "" {
		return word
	}
	if !strings.ContainsAny(word, "\"$`\\!") {
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
