package source

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// mostlyUTF8 reports whether bytes that are not UTF-8 are so but for a few,
// as when a word was added with an older editor.
func mostlyUTF8(data []byte) bool {
	good, bad := 0, 0
	for _, c := range string(data) {
		switch {
		case c == utf8.RuneError:
			bad++
		case c == 'ε' || c == '→': // no code page makes these by chance
			good += 4
		case c >= utf8.RuneSelf:
			good++
		}
	}
	return good > 2*bad
}

// mended reads the bytes that are not UTF-8 as windows-1252, and returns the
// text up to the first of them too.
func mended(data []byte) (text, before string) {
	var b strings.Builder
	first := -1
	for len(data) > 0 {
		c, size := utf8.DecodeRune(data)
		if c == utf8.RuneError && size == 1 {
			if c = charmap.Windows1252.DecodeByte(data[0]); first < 0 {
				first = b.Len()
			}
		}
		b.WriteRune(c)
		data = data[size:]
	}
	return b.String(), b.String()[:max(first, 0)]
}

// codePages are those that are guessed, from the most common.
var codePages = []string{"windows-1252", "windows-1251", "windows-1253", "gbk", "shift_jis", "euc-kr", "big5", "euc-jp", "koi8-r", "ibm866"}

// guessCodePage returns the legacy encoding under which the text looks most
// like writing. Ties go to the earlier, more common one.
func guessCodePage(data []byte) string {
	const sample = 32 << 10
	from := max(0, bytes.IndexFunc(data, func(c rune) bool { return c >= utf8.RuneSelf })-1)
	data = data[from:min(len(data), from+sample)]
	best, bestScore := "", 0
	for _, name := range codePages {
		text, err := byName(name).NewDecoder().Bytes(data)
		if err != nil {
			continue
		}
		if score := plausibility([]rune(string(text))); best == "" || score > bestScore {
			best, bestScore = name, score
		}
	}
	return best
}

// plausibility rewards what grammar files have (arrows, ε, words in one
// script) and punishes what a wrong code page makes (words that mix scripts or
// cases, runs of accented letters, undefined bytes).
func plausibility(text []rune) int {
	score := 0
	for i, r := range text {
		if r < utf8.RuneSelf {
			continue
		}
		before, after := ' ', ' '
		if i > 0 {
			before = text[i-1]
		}
		if i+1 < len(text) {
			after = text[i+1]
		}
		besideASCII := asciiLetter(before) || asciiLetter(after)
		switch {
		case r == utf8.RuneError || unicode.IsControl(r) || unicode.Is(unicode.Co, r):
			score -= 20
		case r == '→':
			score += 12
		case r == 'ε' && !unicode.IsLetter(before) && !unicode.IsLetter(after):
			score += 6
		case strings.ContainsRune("“”‘’–—…\u00a0", r):
			score += 2
		case strings.ContainsRune("×÷¬·«»", r) && !unicode.IsLetter(before) && !unicode.IsLetter(after):
			score++
		case unicode.In(r, unicode.Hiragana, unicode.Katakana) && r < 0xff00:
			score += 5
		case unicode.In(r, unicode.Han, unicode.Hangul):
			if !besideASCII {
				score += 3
			}
		case !unicode.IsLetter(r) || r >= 0xff00:
			score--
		case unicode.IsUpper(r) && unicode.IsLower(before):
			score -= 4
		case unicode.Is(unicode.Latin, r):
			if besideASCII {
				score += 2
			} else if unicode.IsLetter(before) {
				score -= 2
			}
		case besideASCII:
			score -= 3
		case unicode.IsLetter(before) || unicode.IsLetter(after):
			score += 2
		}
	}
	return score
}

func asciiLetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
