package modelfile

import "bytes"

// indent lays out compact JSON with a field to a line. Unlike [json.Indent] it keeps an array of
// numbers or strings on one line, so that a matrix reads as one.
func indent(compact []byte) []byte {
	out := make([]byte, 0, len(compact)+len(compact)/8)
	depth, flat := 0, false
	newLine := func() { out = append(append(out, '\n'), bytes.Repeat([]byte("  "), depth)...) }
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; {
		case c == '"':
			end := closingQuote(compact, i)
			out, i = append(out, compact[i:end+1]...), end
		case c == ':', c == ',' && flat:
			out = append(out, c, ' ')
		case c == ',':
			out = append(out, c)
			newLine()
		case c == '[' && holdsOnlyScalars(compact[i+1:]), c == ']' && flat:
			out, flat = append(out, c), c == '['
		case c == '[', c == '{':
			out, depth = append(out, c), depth+1
			newLine()
		case c == ']', c == '}':
			depth--
			newLine()
			out = append(out, c)
		default:
			out = append(out, c)
		}
	}
	return append(out, '\n')
}

// holdsOnlyScalars reports whether the array whose contents start rest has no array or object in it.
func holdsOnlyScalars(rest []byte) bool {
	for i := 0; rest[i] != ']'; i++ {
		switch rest[i] {
		case '"':
			i = closingQuote(rest, i)
		case '[', '{':
			return false
		}
	}
	return true
}

func closingQuote(text []byte, opening int) int {
	i := opening + 1
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}
