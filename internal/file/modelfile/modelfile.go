// Package modelfile is the envelope that every kind of model is saved in: JSON with the fields
// "format", "version" and "kind", and the kind's own fields under "model".
//
// A field of a body must be present in the file unless its tag says omitempty or omitzero. A field
// added after a release therefore needs one of those, or older files would stop opening.
package modelfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
)

const (
	format = "annotate-model"
	// maxBytes is the limit on a file's size. Real models take a few megabytes at most.
	maxBytes = 64 << 20
)

// The format versions. Each adds fields to the one before, so one reader opens them all. A kind of
// model that has gained none is still written as First, which earlier releases open too.
const (
	First  = 1
	Latest = 2
)

type envelope[Body any] struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Kind    string `json:"kind"`
	Model   Body   `json:"model"`
}

// Write saves body as a model of the given kind and version. Floats read back exactly; NaN and the infinities
// are an error.
func Write[Body any](w io.Writer, kind string, version int, body Body) error {
	compact, err := json.Marshal(envelope[Body]{format, version, kind, body})
	if err != nil {
		return fmt.Errorf("cannot save the model: %w", err)
	}
	_, err = w.Write(indent(compact))
	return err
}

// File is a model file whose envelope has been checked.
type File struct {
	Kind string
	text []byte
	tree any // the parsed JSON, whose shape is not known until a body type is
}

// Open reads a model file of any kind. Follow it with [Decode].
func Open(r io.Reader) (*File, error) {
	text, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxBytes {
		return nil, fmt.Errorf("not a model file: it is larger than the limit of %d MB", maxBytes>>20)
	}
	file := &File{text: bytes.TrimPrefix(text, []byte("\ufeff"))}
	if err := json.Unmarshal(file.text, &file.tree); err != nil {
		return nil, describeSyntax(file.text, err)
	}
	fields, _ := file.tree.(map[string]any)
	if fields["format"] != format {
		return nil, fmt.Errorf("format: not a model file, which begins {\"format\": %q", format)
	}
	switch found, _ := fields["version"].(float64); {
	case found > Latest:
		return nil, fmt.Errorf("version: the file has version %v and this program reads up to %d; upgrade annotate", found, Latest)
	case found < First || found != float64(int(found)):
		return nil, fmt.Errorf("version: must be a whole number from %d to %d", First, Latest)
	}
	if file.Kind, _ = fields["kind"].(string); file.Kind == "" {
		return nil, errors.New("kind: missing")
	}
	return file, nil
}

// Decode returns the file's body. It refuses another kind, and fields that are unknown, missing or
// of the wrong type or size. Checking the values is left to the caller.
func Decode[Body any](file *File, kind string) (Body, error) {
	var whole envelope[Body]
	if file.Kind != kind {
		return whole.Model, fmt.Errorf("kind: this is a %q model, and a %q model is needed here", file.Kind, kind)
	}
	if err := checkShape(file.tree, reflect.TypeOf(whole), ""); err != nil {
		return whole.Model, err
	}
	err := json.Unmarshal(file.text, &whole)
	if wrongType, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		// The path holds the Go names of embedded structs, which are not in the file.
		path := slices.DeleteFunc(strings.Split(wrongType.Field, "."), func(name string) bool { return name != strings.ToLower(name) })
		err = fmt.Errorf("%s: %s does not fit a field of type %s", strings.Join(path, "."), wrongType.Value, wrongType.Type)
	}
	return whole.Model, err
}

// Read is [Open] followed by [Decode].
func Read[Body any](r io.Reader, kind string) (Body, error) {
	file, err := Open(r)
	if err != nil {
		var none Body
		return none, err
	}
	return Decode[Body](file, kind)
}

func describeSyntax(text []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:max(syntax.Offset-1, 0)], []byte("\n"))
		return fmt.Errorf("line %d: not a model file, or a damaged one: %w", line, err)
	}
	return fmt.Errorf("not a model file, or a damaged one: %w", err)
}
