//go:build unix

package wasmcache

import (
	"os"
	"path/filepath"
	"testing"
)

// TestMain undoes init without publishing anything in the user's real cache.
func TestMain(m *testing.M) {
	_ = os.RemoveAll(fresh)
	fresh = ""
	Restore()
	os.Exit(m.Run())
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newHome gives the test an empty home, and returns the program's folder in it.
func newHome(t *testing.T) string {
	t.Helper()
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("XDG_CACHE_HOME", home)
	base, err := os.UserCacheDir()
	must(t, err)
	return base + "/lookahead"
}

const codeName = "/go-graphviz/code"

// start does what a process does, and reports whether it found compiled code.
func start(t *testing.T) (reused bool) {
	t.Helper()
	fresh = ""
	folder := choose()
	defer Restore()
	if code, err := os.ReadFile(folder + codeName); err == nil {
		if string(code) != "native" {
			t.Errorf("the library was handed %q", code)
		}
		return true
	}
	must(t, os.MkdirAll(filepath.Dir(folder+codeName), 0o700))
	must(t, os.WriteFile(folder+codeName, []byte("native"), 0o600))
	return false
}

func TestAnUnsoundCacheIsReplaced(t *testing.T) {
	for name, spoil := range map[string]func(base string) error{
		"missing":        os.RemoveAll,
		"changed":        func(base string) error { return os.WriteFile(base+"/graphviz"+codeName, []byte("nativE"), 0o600) },
		"cut short":      func(base string) error { return os.Truncate(base+"/graphviz"+codeName, 2) },
		"code lost":      func(base string) error { return os.RemoveAll(base + "/graphviz/go-graphviz") },
		"stamp lost":     func(base string) error { return os.Remove(base + "/graphviz" + stampName) },
		"unreadable":     func(base string) error { return os.Chmod(base+"/graphviz"+codeName, 0) },
		"open to others": func(base string) error { return os.Chmod(base, 0o777) },
	} {
		t.Run(name, func(t *testing.T) {
			base := newHome(t)
			if start(t) || !start(t) {
				t.Fatal("the first run should fill the cache, and the second use it")
			}
			must(t, spoil(base))
			if start(t) || !start(t) {
				t.Error("one run should fill the cache anew, and the next use it")
			}
			info, err := os.Stat(base)
			must(t, err)
			if entries, _ := os.ReadDir(base); len(entries) != 1 || info.Mode().Perm() != 0o700 {
				t.Errorf("the folder has mode %v and holds %v", info.Mode(), entries)
			}
		})
	}
}

func TestNoCacheWithoutAPrivateFolder(t *testing.T) {
	for name, spoil := range map[string]func(t *testing.T, base string){
		"no home": func(t *testing.T, _ string) {
			t.Setenv("HOME", "")
			t.Setenv("XDG_CACHE_HOME", "")
		},
		"a file in its place": func(t *testing.T, base string) {
			must(t, os.Remove(base))
			must(t, os.WriteFile(base, nil, 0o600))
		},
		"another user's": func(t *testing.T, base string) {
			if os.Chown(base, os.Geteuid()+1, -1) != nil {
				t.Skip("only root can give a folder away")
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			base := newHome(t)
			must(t, os.MkdirAll(base, 0o700))
			spoil(t, base)
			if folder := choose(); folder != os.DevNull {
				t.Errorf("chose %s", folder)
			}
		})
	}
}
