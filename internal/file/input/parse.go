package input

import "errors"

// Parse opens a text file for parse, and sees that an error names it.
func Parse[Content any](path string, parse func(*Reader) (Content, error)) (content Content, err error) {
	text, err := Open(path)
	if err != nil {
		return content, err
	}
	defer text.Close()
	content, err = parse(text)
	if _, named := errors.AsType[*Error](err); err != nil && !named {
		err = &Error{Name: text.Name(), Err: err}
	}
	return content, err
}
