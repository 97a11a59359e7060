package decode

import (
	"slices"
	"sync"
)

// chunk is a run of pieces that one worker sweeps.
type chunk struct {
	course     *course
	next, stop int // the pieces not yet begun
}

// schedule hands out chunks. A worker that finds none waiting takes the later half of another's,
// so cores of unequal speed still finish together.
type schedule struct {
	mutex           sync.Mutex
	waiting, active []*chunk
	minChunk        int // positions
}

// take returns a chunk and its first piece, which counts as begun, or nil if there is no more to share.
func (s *schedule) take() (*chunk, int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	var c *chunk
	if len(s.waiting) > 0 {
		c, s.waiting = s.waiting[0], s.waiting[1:]
	} else if c = s.split(); c == nil {
		return nil, 0
	}
	s.active = append(s.active, c)
	c.next++
	return c, c.next - 1
}

func (s *schedule) split() *chunk {
	var longest *chunk
	most := s.minChunk
	for _, c := range s.active {
		if half := c.laterHalf(); half < c.stop {
			if size := c.course.pieces[c.stop-1].end - c.course.pieces[half].start; size >= most {
				longest, most = c, size
			}
		}
	}
	if longest == nil {
		return nil
	}
	taken := &chunk{longest.course, longest.laterHalf(), longest.stop}
	longest.stop = taken.next
	longest.course.chunks++
	return taken
}

func (c *chunk) laterHalf() int { return (c.next + c.stop) / 2 }

// exhausted begins the chunk's next piece, or reports that it has none.
func (s *schedule) exhausted(c *chunk) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if c.next == c.stop {
		return true
	}
	c.next++
	return false
}

// release notes that a chunk has been swept, and reports whether it was the last of its sequence.
func (s *schedule) release(c *chunk) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.active = slices.DeleteFunc(s.active, func(other *chunk) bool { return other == c })
	c.course.chunks--
	return c.course.chunks == 0
}
