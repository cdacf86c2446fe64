package source

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestDecodeUnicode(t *testing.T) {
	const want = "größe → a | ε\n"
	encoded := func(name string) string {
		text, _ := byName(name).NewEncoder().String(want)
		return text
	}
	for name, data := range map[string]string{
		"UTF-8":              want,
		"byte order mark":    "\ufeff" + want,
		"UTF-16 LE":          "\xff\xfe" + encoded("utf-16le"),
		"UTF-16 BE":          "\xfe\xff" + encoded("utf-16be"),
		"UTF-16 LE unmarked": encoded("utf-16le"),
		"UTF-16 BE unmarked": encoded("utf-16be"),
		"CRLF":               "größe → a | ε\r\n\x1a",
		"CR":                 "größe → a | ε\r",
		"decomposed":         "gro\u0308ße → a | ε\n",
		"unseen characters":  "grö\u00adße\u00a0→\u2009a\u200b | ε\n",
	} {
		if f, diagnostics := Decode("f", []byte(data), ""); f.Text != want || len(diagnostics) > 0 {
			t.Errorf("%s: got %q with %v", name, f.Text, diagnostics)
		}
	}
}

func TestDecodeGuessesCodePages(t *testing.T) {
	for _, c := range [][2]string{
		{"windows-1252", "größe = 'groß' | “klein” ;"},
		{"windows-1252", "E’ -> é | ×"},
		{"windows-1251", "Выр -> число Хвост"},
		{"koi8-r", "Выр -> число Хвост"},
		{"ibm866", "Выр -> число Хвост"},
		{"windows-1253", "S -> a S | ε"},
		{"gbk", "E→TA|ε"},
		{"gbk", "<表达式> ::= <项> 加"},
		{"big5", "E→TA|ε"},
		{"shift_jis", "式 → 項 | ε"},
		{"euc-jp", "E→TA|ε"},
		{"euc-kr", "E→TA|ε"},
	} {
		data, err := byName(c[0]).NewEncoder().Bytes([]byte(c[1]))
		if err != nil {
			t.Fatal(err)
		}
		if f, diagnostics := Decode("f", data, ""); f.Text != c[1] || len(diagnostics) != 1 || diagnostics[0].Severity != Note {
			t.Errorf("%s guessed: got %q with %v", c[0], f.Text, diagnostics)
		}
		if f, diagnostics := Decode("f", data, c[0]); f.Text != c[1] || len(diagnostics) > 0 {
			t.Errorf("%s named: got %q with %v", c[0], f.Text, diagnostics)
		}
	}
}

func TestDecodeKeepsUTF8RoundAStrayByte(t *testing.T) {
	f, diagnostics := Decode("f", []byte("S -> ε\n# caf\xe9"), "")
	if f.Text != "S -> ε\n# café" || len(diagnostics) != 1 || !strings.HasPrefix(diagnostics[0].Error(), "f:2:6: note") {
		t.Errorf("got %q with %v", f.Text, diagnostics)
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct{ data, encoding, code string }{
		{"\x7fELF\x02\x01\x01\x00\x00\x00", "", "binary"},
		{"%PDF-1.7\n", "", "binary"},
		{"S -> a", "klingon", "encoding"},
		{"S -> \xe9", "utf-8", "encoding"},
		{strings.Repeat("a", MaxSize+1), "", "limit"},
	} {
		if _, diagnostics := Decode("f", []byte(c.data), c.encoding); !Failed(diagnostics) || diagnostics[0].Code != c.code {
			t.Errorf("%.20q: got %v, want the error %s", c.data, diagnostics, c.code)
		}
	}
}

func TestPositionAndOffset(t *testing.T) {
	f := &File{Text: "a\n\n" + strings.Repeat("é→x", 3*stride) + "\nε"}
	line, column := 1, 1
	for offset, c := range f.Text + "\n" {
		if l, col := f.Position(offset); l != line || col != column || f.Offset(line, column) != offset {
			t.Fatalf("offset %d is %d:%d, but got %d:%d and offset %d", offset, line, column, l, col, f.Offset(line, column))
		}
		if column++; c == '\n' {
			line, column = line+1, 1
		}
	}
}

func TestNearest(t *testing.T) {
	for name, want := range map[string]string{"strat": "start", "Rule_s": "rules", "ends": "end", "and": "", "grammar": ""} {
		if got := Nearest(name, []string{"start", "rules", "end"}); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestYAMLErrorsNameTheirLine(t *testing.T) {
	for text, want := range map[string]int{
		"rules:\n  A: a\n  F: '(' F ')'\n": 3,
		"rules:\n\tA: a\n":                 2,
		"S: * a\n":                         1,
		"S: a\n---\nT: b\n":                3,
	} {
		f := &File{Text: text}
		_, d := ParseYAML(f, Span{0, len(text)})
		if d == nil {
			t.Fatalf("%q is accepted", text)
		}
		if line, _ := f.Position(d.Span().Start); line != want {
			t.Errorf("%q: got line %d, want %d", text, line, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"S → ε\r\n", "\xff\xfeS\x00", "gr\xf6\xdfe", "ε\xe9", "E\xa1\xfaT"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, diagnostics := Decode("f", data, "")
		if !utf8.ValidString(file.Text) || strings.Contains(file.Text, "\r") {
			t.Fatalf("the text %q is not clean", file.Text)
		}
		for _, d := range diagnostics {
			if d.Span().End > len(file.Text) {
				t.Fatalf("%v lies outside the file", d)
			}
		}
	})
}
