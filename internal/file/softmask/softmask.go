// Package softmask tells lower case that marks repeats from lower case that is only a style.
package softmask

// leastUpper is the share of upper case under which the lower case is a style.
const leastUpper = 0.02

// IsStyle reports whether some sequences, taken together, are nearly all in lower case.
func IsStyle(sequences ...[]byte) bool {
	bases := 0
	for _, letters := range sequences {
		bases += len(letters)
	}
	upper, enough := 0, int(leastUpper*float64(bases))
	for _, letters := range sequences {
		for _, letter := range letters {
			if letter < 'a' && letter != 'N' {
				if upper++; upper > enough {
					return false
				}
			}
		}
	}
	return true
}
