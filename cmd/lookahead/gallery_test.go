package main

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

// gallery is the commands that write out/, each after its folder there.
var gallery = [][]string{
	{".", "report", "grammars"},
	{"formats", "report", "grammars/json.ebnf", "--format", "html"},
	{"formats", "report", "grammars/dangling-else.yaml", "--format", "latex"},
	{"formats", "report", "grammars/not-strong.yaml", "--sections", "all", "--k", "2"},
	{"parsers/table", "parse", "grammars/expr-factored.yaml", "--method", "table", "--input", "id + id * id"},
	{"parsers/items", "parse", "grammars/expr-regular.yaml", "--method", "items", "--input", "id * id"},
	{"parsers/descent", "parse", "grammars/statements-ll2.yaml", "--method", "descent", "--input", "id : id ( id )"},
	{"parsers/regular", "parse", "grammars/expr-regular.yaml", "--method", "regular", "--input", "id - id - id", "--ast"},
	{"parsers/backtrack", "parse", "grammars/two-counts.yaml", "--method", "backtrack", "--input", "a 1 b b"},
	{"parsers/shift-reduce", "parse", "grammars/expr-left.yaml", "--method", "shift-reduce", "--input", "id * id", "--frames"},
	{"parsers/lr", "parse", "grammars/pointers.yaml", "--method", "lr", "--input", "* id = id"},
	{"parsers/general", "parse", "grammars/expr-ambiguous.yaml", "--method", "general", "--input", "id + id * id"},
	{"course/ll1/papers", "handout", "grammars/course/ll1.yaml"},
	{"course/ll1/marks", "grade", "grammars/course/ll1.yaml", "grammars/course/ll1-class"},
	{"course/lr/papers", "handout", "grammars/course/lr.yaml"},
	{"course/lr/marks", "grade", "grammars/course/lr.yaml", "grammars/course/lr-class"},
}

const refresh = "run: go test ./cmd/lookahead -run 'Gallery|Docs' -update"

func readFolder(t *testing.T, dir string) map[string]string {
	t.Helper()
	contents, folder := map[string]string{}, os.DirFS(dir)
	if err := fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(folder, path)
		contents[path] = string(data)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return contents
}

// The gallery is written on an unusual number of cores, since the bytes must not depend on it.
func TestGallery(t *testing.T) {
	t.Chdir("../..")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	dir := t.TempDir()
	if *update {
		if dir = "out"; os.RemoveAll(dir) != nil {
			t.Fatal("cannot clear out/")
		}
		runtime.GOMAXPROCS(1)
	}
	for _, command := range gallery {
		runHere(t, statusYes, slices.Concat(command[1:], []string{"-o", filepath.Join(dir, command[0])})...)
	}
	fresh, stored := readFolder(t, dir), readFolder(t, "out")
	all := maps.Clone(fresh)
	maps.Copy(all, stored)
	for _, path := range slices.Sorted(maps.Keys(all)) {
		if fresh[path] != stored[path] {
			t.Errorf("out/%s is stale; %s", path, refresh)
		}
	}
}

func TestDocs(t *testing.T) {
	t.Chdir("../..")
	pages, err := filepath.Glob("docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	args := slices.Concat([]string{"docs", "README.md"}, pages)
	if *update {
		runHere(t, statusYes, args...)
	}
	t.Log("if this fails,", refresh)
	runHere(t, statusYes, append(args, "--check")...)
}
