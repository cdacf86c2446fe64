package lms

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze/assignment"
	"lookahead/render"
	"lookahead/report/course"
)

func zipOf(t testing.TB, content string, names ...string) []byte {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range names {
		w, err := archive.Create(name)
		if err == nil && !strings.HasSuffix(name, "/") {
			_, err = w.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func open(t *testing.T, archive []byte) []Submission {
	t.Helper()
	path := filepath.Join(t.TempDir(), "class.zip")
	if err := os.WriteFile(path, archive, 0o600); err != nil {
		t.Fatal(err)
	}
	submissions, closer, err := Open(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = closer.Close() })
	return submissions
}

func TestWhoseFileIsWhose(t *testing.T) {
	for _, c := range []struct {
		name        string
		files, want []string // a student is id/name/number of files
	}{
		{"canvas", []string{"s01_11_5_hw-1.txt", "s01_11_6_more.md", "s01_LATE_12_7_hw_3_4_x.txt", "s_03_13_text.html", "LATE_anon_aB3_8_hw.md"},
			[]string{"11/s01/2", "12/s01/1 late", "13/s_03/1", "aB3//1 late"}},
		{"moodle", []string{"S 01_21_assignsubmission_file/a/hw.md", "S 01_21_assignsubmission_onlinetext/onlinetext.html", "S 01_22_assignsubmission_file_/hw.md", "S 03_23_assignsubmission_file_hw.md"},
			[]string{"21/S 01/2", "22/S 01/1", "23/S 03/1"}},
		{"one moodle student", []string{"S 01_21_assignsubmission_file/a.md", "S 01_21_assignsubmission_file/b.md"}, []string{"21/S 01/2"}},
		{"zipped canvas folder", []string{"hw/", "hw/s01_11_5_a.txt", "hw/s02_12_6_a.txt"}, []string{"11/s01/1", "12/s02/1"}},
		{"one stem", []string{"s01.md", "s01.txt", "S01.md"}, []string{"S01//1", "s01.md//1", "s01.txt//1"}},
		{"one name", []string{"s01.md", "s01.md"}, []string{"s01.md//1", "s01.md-2//1"}},
		{"folders", []string{"s01/a.md", "s01/b.md", "s02/a.md", "__MACOSX/s01/._a.md", ".DS_Store"}, []string{"s01//2", "s02//1"}},
		{"like canvas", []string{"hw_1_2_s01.txt", "hw_1_2_s02.txt"}, []string{"hw_1_2_s01//1", "hw_1_2_s02//1"}},
		{"escaping names", []string{"../../s01.md", "/s02.md", `..\s03.md`, "a/../../s04.md"}, []string{"s01//1", "s02//1", "s03//1", "s04//1"}},
	} {
		var got []string
		for _, s := range open(t, zipOf(t, "x", c.files...)) {
			text := fmt.Sprint(s.ID, "/", s.Name, "/", len(s.Files))
			if s.Late {
				text += " late"
			}
			got = append(got, text)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLargeEntryIsReadUpToTheLimit(t *testing.T) {
	data, err := open(t, zipOf(t, strings.Repeat("x", 8<<20), "s01.md"))[0].Files[0].Read(100)
	if err != nil || len(data) != 101 {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
}

func TestLinkIsNotFollowed(t *testing.T) {
	class, key := t.TempDir(), filepath.Join(t.TempDir(), "key.md")
	if err := os.WriteFile(key, []byte("x"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(key, filepath.Join(class, "s01.md")); err != nil {
		t.Skip(err)
	}
	submissions, _, err := Open(class, nil)
	if err != nil || len(submissions) != 1 {
		t.Fatal(submissions, err)
	}
	if _, err := submissions[0].Files[0].Read(100); err == nil {
		t.Error("the link was read")
	}
}

func TestRoster(t *testing.T) {
	for text, want := range map[string]string{
		"s02\ns01\n": "s02 s01",
		"\ufeffStudent,ID,Section\nPoints Possible,,\n\"01, S\",11,A\n": "11",
		"Identifier;Full name\nParticipant 21;S 01\n":                   "21",
		"s01\ns01\n": "",
		"id\n":       "",
	} {
		if ids, err := Roster("class.csv", []byte(text)); strings.Join(ids, " ") != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v", text, ids, err)
		}
	}
}

func student(id, name string, status course.Status, score float64) course.Student {
	q := &assignment.Question{ID: "1", Points: 4}
	return course.Student{
		ID: id, Name: name, Assignment: &assignment.Assignment{Questions: []*assignment.Question{q}},
		Marks: []course.Mark{{Question: q, Status: status, Score: score}},
	}
}

func TestWorksheet(t *testing.T) {
	class := []course.Student{student("21", "", course.Partial, 1), student("22", "", course.Review, 0), student("24", "", course.Right, 4)}
	const worksheet = "ID;Bewertung;Bestwertung\nTeilnehmer/in21;;10,00\nTeilnehmer/in22;5;10,00\nTeilnehmer/in23;7;10,00\n"
	filled, absent, err := FillWorksheet("w.csv", []byte(worksheet), class, "")
	const want = "\ufeffID;Bewertung;Bestwertung\r\nTeilnehmer/in21;2,5;10,00\r\nTeilnehmer/in22;;10,00\r\nTeilnehmer/in23;7;10,00\r\n"
	if err != nil || string(filled) != want || !slices.Equal(absent, []string{"24"}) {
		t.Errorf("got %q, %q, %v", filled, absent, err)
	}
	if _, _, err := FillWorksheet("w.csv", []byte(worksheet), class, "Mark"); err == nil {
		t.Error("another column is filled than the one named")
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	for _, name := range []string{"=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", "\x00=1", " =1", "＝1", "a;=1", `";=1`} {
		class := []course.Student{student("11", name, course.Right, 4), student(name, "", course.Right, 4)}
		for _, table := range [][]byte{render.GradesCSV(class), render.CanvasCSV(class[:1], name)} {
			for _, cell := range strings.FieldsFunc(string(table), func(r rune) bool { return strings.ContainsRune(",;\r\n", r) }) {
				if strings.IndexAny(strings.TrimLeft(cell, `" `), "=+-@＝\t\x00") == 0 {
					t.Errorf("the name %q gives the cell %q", name, cell)
				}
			}
		}
	}
}

func TestAutograderNeedsALinuxBuild(t *testing.T) {
	if _, err := Autograder([]byte("MZ"), "a.yaml", nil, nil); err == nil {
		t.Error("another program is accepted")
	}
}

func FuzzArchive(f *testing.F) {
	f.Add(zipOf(f, "Q1 yes", "s01_11_5_hw.txt", "s02_LATE_12_text.html"))
	f.Add(zipOf(f, "Q1 yes", "S 01_21_assignsubmission_file/hw.md", "S 02_22_assignsubmission_file_hw.md"))
	f.Add(zipOf(f, "Q1 yes", "a/../b.md", "a/b.md", "a/b.md", "..", `a\c/`))
	f.Fuzz(func(t *testing.T, data []byte) {
		archive, _ := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		if archive == nil {
			return
		}
		files := listArchive(archive)
		count, ids := 0, map[string]bool{}
		for _, s := range group(files) {
			if s.ID == "" || ids[s.ID] {
				t.Errorf("the id %q is empty or taken", s.ID)
			}
			ids[s.ID], count = true, count+len(s.Files)
			for _, file := range s.Files {
				if data, _ := file.Read(16); len(data) > 17 || slices.Contains(strings.Split(file.Name, "/"), "..") {
					t.Errorf("%q gave %d bytes", file.Name, len(data))
				}
			}
		}
		if count != len(files) {
			t.Errorf("%d of %d files have a student", count, len(files))
		}
	})
}
