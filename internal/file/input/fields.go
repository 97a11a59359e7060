package input

import "bytes"

// Fields appends the columns of a table's line to fields. They are parted by tabs or, in a line
// without tabs, by spaces. Each is trimmed and freed of the quotes that spreadsheets and R add.
// Empty columns at the end are dropped, so a blank line has none.
func Fields(fields [][]byte, line []byte) [][]byte {
	first := len(fields)
	if line = bytes.TrimRight(line, " \t\x1a"); bytes.IndexByte(line, '\t') < 0 {
		for field := range bytes.SplitSeq(line, []byte{' '}) {
			if len(field) > 0 {
				fields = append(fields, unquote(field))
			}
		}
	} else {
		for field := range bytes.SplitSeq(line, []byte{'\t'}) {
			fields = append(fields, unquote(field))
		}
	}
	for len(fields) > first && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

func unquote(field []byte) []byte {
	for len(field) > 0 && field[0] == ' ' {
		field = field[1:]
	}
	for len(field) > 0 && field[len(field)-1] == ' ' {
		field = field[:len(field)-1]
	}
	if len(field) >= 2 && field[0] == '"' && field[len(field)-1] == '"' {
		return bytes.ReplaceAll(field[1:len(field)-1], []byte(`""`), []byte(`"`))
	}
	return field
}
