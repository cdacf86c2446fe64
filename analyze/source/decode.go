package source

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// MaxSize is the largest input, in bytes. PostgreSQL's grammar, actions
// included, has half a megabyte.
const MaxSize = 16 << 20

// Decode turns the bytes of a file into text. The encoding is the named one,
// or else the one that the bytes show; a legacy code page can only be guessed,
// and gets a note. The file is never nil, but it is empty after an error.
func Decode(name string, data []byte, encodingName string) (*File, []Diagnostic) {
	f := &File{Name: name}
	refuse := func(code, help, format string, args ...any) (*File, []Diagnostic) {
		d := f.At(Span{}, Error, code, format, args...)
		d.Help = help
		return f, []Diagnostic{d}
	}
	if len(data) > MaxSize {
		return refuse("limit", "", "the file is larger than the limit of %d MiB", MaxSize>>20)
	}
	enc, guessed := marked(data), ""
	switch {
	case encodingName != "":
		named := byName(encodingName)
		if named == nil {
			return refuse("encoding", "try utf-8, utf-16, windows-1252, windows-1251, gbk or shift_jis", "unknown encoding %q", encodingName)
		}
		if enc == nil {
			enc = named
		}
	case enc != nil:
	case utf8.Valid(data) || binary(string(data)):
	case mostlyUTF8(data):
		text, before := mended(data)
		f.Text = clean(text)
		at := min(len(clean(before)), len(f.Text))
		return f, []Diagnostic{f.At(Span{at, at}, Note, "encoding", "this byte is not UTF-8, as the rest of the file is; read as windows-1252, which is a guess (--encoding picks another)")}
	default:
		guessed = guessCodePage(data)
		enc = byName(guessed)
	}
	text := string(data)
	if enc != nil {
		decoded, err := enc.NewDecoder().Bytes(data)
		if err != nil {
			return refuse("encoding", "", "cannot decode the file: %v", err)
		}
		text = string(decoded)
	}
	if binary(text) {
		return refuse("binary", "save it as plain text", "this is not a text file")
	}
	f.Text = clean(text)
	if i := strings.IndexRune(f.Text, utf8.RuneError); i >= 0 && encodingName != "" {
		return f, []Diagnostic{f.At(Span{i, i + 3}, Error, "encoding", "these bytes are not %s", encodingName)}
	}
	if guessed == "" {
		return f, nil
	}
	i := max(0, strings.IndexFunc(f.Text, func(r rune) bool { return r >= utf8.RuneSelf }))
	return f, []Diagnostic{f.At(Span{i, i}, Note, "encoding", "the file is not UTF-8; read as %s, which is a guess (--encoding picks another)", guessed)}
}

func clean(text string) string {
	return norm.NFC.String(strings.TrimRight(cleaner.Replace(text), "\x1a"))
}

// cleaner removes the differences that a reader of the text cannot see.
var cleaner = strings.NewReplacer(
	"\r\n", "\n", "\r", "\n", "\u2028", "\n", "\u2029", "\n", "\u0085", "\n", "\f", " ", "\v", " ",
	"\u00a0", " ", "\u202f", " ", "\u2007", " ", "\u2009", " ", "\u2002", " ", "\u2003", " ", "\u3000", " ",
	"\u2004", " ", "\u2005", " ", "\u2006", " ", "\u2008", " ", "\u200a", " ", "\u205f", " ",
	"\u00ad", "", "\u2061", "", "\u2062", "", "\ufeff", "", "\u200b", "", "\u2060", "", "\u200e", "", "\u200f", "",
)

func byName(name string) encoding.Encoding {
	if enc, err := htmlindex.Get(name); err == nil {
		return enc
	}
	if enc, err := ianaindex.IANA.Encoding(name); err == nil {
		return enc
	}
	return nil
}

// marked returns the Unicode encoding that a byte order mark declares, or that
// the zero bytes of mostly ASCII UTF-16 betray.
func marked(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xef\xbb\xbf")):
		return utf16.UTF8
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("\xfe\xff")):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	}
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := max(1, len(head)/16); {
	case zeros[1] >= enough && zeros[0] <= zeros[1]/16:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case zeros[0] >= enough && zeros[1] <= zeros[0]/16:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

func binary(text string) bool {
	controls := 0
	for i := range len(text) {
		if c := text[i]; c < ' ' && (c < '\t' || c > '\r') {
			controls++
		}
	}
	return controls > 1+len(text)/100 || strings.IndexByte(text, 0) >= 0 ||
		strings.HasPrefix(text, "%PDF-") || strings.HasPrefix(text, `{\rtf`)
}
