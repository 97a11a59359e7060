package modelfile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// checkShape refuses what [json.Unmarshal] would let through in silence: unknown and missing fields,
// null for a number, and an array of the wrong length. Wrong types are left to json.Unmarshal.
func checkShape(value any, want reflect.Type, path string) error {
	if reflect.PointerTo(want).Implements(reflect.TypeFor[json.Unmarshaler]()) {
		return nil
	}
	kind := want.Kind()
	if value == nil {
		if kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map {
			return nil
		}
		return fmt.Errorf("%s: must not be null", path)
	}
	if kind == reflect.Pointer {
		return checkShape(value, want.Elem(), path)
	}
	if list, ok := value.([]any); ok && (kind == reflect.Array || kind == reflect.Slice) {
		return checkList(list, want, path)
	}
	if object, ok := value.(map[string]any); ok && kind == reflect.Struct {
		return checkObject(object, want, path)
	}
	return nil
}

func checkList(list []any, want reflect.Type, path string) error {
	if want.Kind() == reflect.Array && len(list) != want.Len() {
		return fmt.Errorf("%s: has %d entries, and needs %d", path, len(list), want.Len())
	}
	for i, item := range list {
		if _, isNumber := item.(float64); isNumber {
			continue
		}
		if err := checkShape(item, want.Elem(), Index(path, i)); err != nil {
			return err
		}
	}
	return nil
}

func checkObject(object map[string]any, want reflect.Type, path string) error {
	if path != "" {
		path += "."
	}
	var known []string
	var firstError error
	for _, field := range reflect.VisibleFields(want) {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if !field.IsExported() || name == "-" || field.Anonymous && name == "" {
			continue
		}
		name = cmp.Or(name, field.Name)
		known = append(known, name)
		if value, present := object[name]; present {
			firstError = cmp.Or(firstError, checkShape(value, field.Type, path+name))
		} else if !strings.Contains(options, "omit") {
			firstError = cmp.Or(firstError, fmt.Errorf("%s: missing", path+name))
		}
	}
	// A misspelt field is both unknown and missing; the former is the more useful message.
	for _, name := range slices.Sorted(maps.Keys(object)) {
		if !slices.Contains(known, name) {
			return fmt.Errorf("%s: unknown field; the fields here are %s", path+name, strings.Join(known, ", "))
		}
	}
	return firstError
}
