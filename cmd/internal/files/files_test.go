package files

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A tree is the contents of files by their paths. A link is "-> target".
type tree map[string]string

// enter makes a tree in a new working folder.
func enter(t *testing.T, files tree) {
	t.Helper()
	t.Chdir(t.TempDir())
	for path, text := range files {
		must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		if to, link := strings.CutPrefix(text, "-> "); !link {
			must(t, os.WriteFile(path, []byte(text), 0o666))
		} else if err := os.Symlink(to, path); err != nil {
			t.Skip("no symbolic links here:", err)
		}
	}
}

// expect checks all the files under the working folder, temporary ones included.
func expect(t *testing.T, want tree) {
	t.Helper()
	got := tree{}
	must(t, filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if to, err := os.Readlink(path); err == nil {
			got[filepath.ToSlash(path)] = "-> " + filepath.ToSlash(to)
			return nil
		}
		data, err := os.ReadFile(path)
		got[filepath.ToSlash(path)] = string(data)
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func change(path, text string) Change { return Change{path, []byte(text)} }

func TestWrite(t *testing.T) {
	enter(t, tree{"old": "1", "link": "-> real", "real": "2", "d/ahead": "-> ../later"})
	must(t, Write(change("old", "a"), change("x/y/new", ""), change("link", "b"), change("d/ahead", "c")))
	expect(t, tree{"old": "a", "x/y/new": "", "link": "-> real", "real": "b", "d/ahead": "-> ../later", "later": "c"})
}

func TestAFailedWriteChangesNothing(t *testing.T) {
	for _, bad := range []string{"folder", "old/below"} {
		before := tree{"old": "1", "folder/file": "2"}
		enter(t, before)
		err := Write(change("old", "a"), change("new", "b"), change(bad, "c"))
		if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+bad+": ") {
			t.Errorf("writing %s: %v", bad, err)
		}
		expect(t, before)
	}
}

func TestWriteReplacesOnlyWhatDiffersAndKeepsTheMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no modes")
	}
	enter(t, tree{"file": "1"})
	for _, c := range []struct {
		text     string
		mode     fs.FileMode
		replaced bool
	}{{"1", 0o644, false}, {"2", 0o600, true}, {"3", 0o775, true}} {
		must(t, os.Chmod("file", c.mode))
		before, err := os.Stat("file")
		must(t, err)
		must(t, Write(change("file", c.text)))
		after, err := os.Stat("file")
		must(t, err)
		if replaced := !os.SameFile(before, after); replaced != c.replaced || after.Mode() != c.mode {
			t.Errorf("%+v: replaced is %v, and the mode %v", c, replaced, after.Mode())
		}
	}
}

func ours(_ string, head []byte) bool { return string(head) == "ours" }

func TestOnlyOwnStaleFilesAreRemoved(t *testing.T) {
	kept := tree{"p/current": "ours", "p/theirs": "notes", "p/link": "-> current", "p/deeper/old": "ours", "linked": "-> q", "q/theirs": "notes"}
	all := maps.Clone(kept)
	maps.Copy(all, tree{"p/old": "ours", "q/old": "ours", "emptied/old": "ours"})
	enter(t, all)
	for _, folder := range []string{"p", "linked", "emptied", "absent"} {
		must(t, Remove(Stale(folder, []Change{change("./p/current", "")}, ours)))
	}
	expect(t, kept)
	if _, err := os.Stat("emptied"); err == nil {
		t.Error("an empty folder is left")
	}
}

func TestAFileUnderAnotherCaseIsNotStale(t *testing.T) {
	enter(t, tree{"p/rule-S": "ours"})
	if _, err := os.Stat("p/rule-s"); err != nil {
		must(t, os.Link("p/rule-S", "p/rule-s")) // stands in for a file system that ignores case
	}
	if stale := Stale("p", []Change{change("p/rule-s", "")}, ours); stale != nil {
		t.Errorf("%q would be removed after being written", stale)
	}
}

func TestGuardKnowsAnInputByAnyPath(t *testing.T) {
	enter(t, tree{"real/g": "S", "real/alias": "-> g", "here": "-> real"})
	root, err := os.Getwd()
	must(t, err)
	t.Chdir(filepath.Join(root, "here"))
	inputs := InputsOf("g")
	for _, path := range []string{"g", "./g", "alias", "../real/g", "new/../g", filepath.Join(root, "real", "g"), filepath.Join(root, "here", "g")} {
		if inputs.Guard([]Change{change("other", ""), change(path, "")}) == nil {
			t.Errorf("%s would be overwritten", path)
		}
	}
	must(t, inputs.Guard([]Change{change("g.md", "")}))
}

func TestRead(t *testing.T) {
	enter(t, tree{"d/file": "12345"})
	for limit, want := range map[int64]string{2: "123", 5: "12345"} {
		if got, err := Read("d/file", limit); err != nil || string(got) != want {
			t.Errorf("with the limit %d: %q, %v", limit, got, err)
		}
	}
	for _, path := range []string{"d", "absent"} {
		if _, err := Read(path, 9); err == nil || strings.Contains(err.Error(), "open ") {
			t.Errorf("reading %s: %v", path, err)
		}
	}
}

func TestNamesDifferWhereCaseIsIgnored(t *testing.T) {
	names := Names{}
	got := []string{names.Take("a"), names.Take("A"), names.Take("a-2"), names.Take("a")}
	if want := []string{"a", "A-2", "a-2-2", "a-3"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSafeName(t *testing.T) {
	for text, want := range map[string]string{
		"Zoë Li": "Zoë Li", "../a/b": "_a_b", `c:\x?`: "c__x_", "a\nb": "a_b", "": "_", "..": "_", "end. ": "end",
		"nul": "nul_", "COM1": "COM1_", "aux.b": "aux_.b", "com": "com", "conrad": "conrad",
		"a" + strings.Repeat("é", 100): "a" + strings.Repeat("é", 59),
	} {
		if got := SafeName(text); got != want {
			t.Errorf("SafeName(%q) = %q, want %q", text, got, want)
		}
	}
}
