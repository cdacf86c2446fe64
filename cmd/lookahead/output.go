package main

import (
	"path/filepath"

	"lookahead/cmd/internal/files"
	"lookahead/render"
	"lookahead/report/doc"
)

func documentFormats() []string {
	var names []string
	for _, f := range render.Formats() {
		names = append(names, f.Name)
	}
	return names
}

func documentFormat(name string) (render.Format, error) {
	format, ok := render.FormatNamed(name)
	if !ok {
		return format, unknown("format", name, documentFormats()...)
	}
	return format, nil
}

// formatNames lists the formats of documents, and JSON.
func formatNames() []string { return append(documentFormats(), "json") }

// formatNamed looks up a format of documents. JSON is a Format that cannot Write.
func formatNamed(name string) (render.Format, error) {
	if name == "json" {
		return render.Format{Name: name, Extension: ".json"}, nil
	}
	format, ok := render.FormatNamed(name)
	if !ok {
		return format, unknown("format", name, formatNames()...)
	}
	return format, nil
}

// A publication is files to write, and pictures of an earlier run to remove.
type publication struct {
	changes []files.Change
	stale   []string
	notes   []string
}

// add sets a document as folder/name.ext, with its pictures under folder/name/.
func (p *publication) add(d *doc.Document, format render.Format, opts render.Options, folder, name string) error {
	opts.Folder = name
	out, err := format.Write(d, opts)
	if err != nil {
		return err
	}
	var changes []files.Change
	for _, picture := range out.Pictures {
		changes = append(changes, files.Change{Path: filepath.Join(folder, name, picture.Name), Data: picture.Data})
	}
	if format.Name == "md" {
		p.stale = append(p.stale, files.Stale(filepath.Join(folder, name), changes, render.IsOwnPicture)...)
	}
	// The document comes last, so that it never points at a picture that is missing.
	p.changes = append(append(p.changes, changes...), files.Change{Path: filepath.Join(folder, name+format.Extension), Data: out.Text})
	p.notes = append(p.notes, out.Notes...)
	return nil
}

func (p *publication) write(inputs files.Inputs) error {
	if err := inputs.Guard(p.changes); err != nil {
		return err
	}
	if err := files.Write(p.changes...); err != nil {
		return err
	}
	return files.Remove(p.stale)
}

// show prints a document.
func (a *app) show(d *doc.Document, format render.Format, opts render.Options) error {
	out, err := format.Write(d, opts)
	if err != nil {
		return err
	}
	for _, note := range out.Notes {
		a.say("lookahead: note: %s", note)
	}
	return a.print(out.Text)
}

// publish writes a publication, unless that would overwrite one of the inputs.
func (a *app) publish(p *publication, inputs files.Inputs) error {
	for _, note := range p.notes {
		a.say("lookahead: note: %s", note)
	}
	err := p.write(inputs)
	if err == nil && a.progress() != nil {
		a.say("Wrote %s", p.changes[len(p.changes)-1].Path)
	}
	return err
}

// deliver prints a result or, if out is not empty, writes it to that file.
func (a *app) deliver(data []byte, out string, inputs ...string) error {
	if out == "" || out == stdinName {
		return a.print(data)
	}
	return a.publish(&publication{changes: []files.Change{{Path: out, Data: data}}}, files.InputsOf(inputs...))
}
