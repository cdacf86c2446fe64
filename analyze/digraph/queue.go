package digraph

// A Queue hands out its values by ascending priority and, among equals, in
// the order they came. The zero Queue is empty.
type Queue[T any] struct {
	heap   []entry[T]
	pushed int
}

type entry[T any] struct {
	priority int64
	serial   int
	value    T
}

func (q *Queue[T]) less(i, j int) bool {
	a, b := &q.heap[i], &q.heap[j]
	return a.priority < b.priority || a.priority == b.priority && a.serial < b.serial
}

// Len returns the number of values waiting.
func (q *Queue[T]) Len() int { return len(q.heap) }

// Push adds a value.
func (q *Queue[T]) Push(priority int64, value T) {
	q.heap = append(q.heap, entry[T]{priority, q.pushed, value})
	q.pushed++
	for i := len(q.heap) - 1; i > 0 && q.less(i, (i-1)/2); i = (i - 1) / 2 {
		q.heap[i], q.heap[(i-1)/2] = q.heap[(i-1)/2], q.heap[i]
	}
}

// Pop removes the next value and returns it with its priority.
func (q *Queue[T]) Pop() (T, int64) {
	top, last := q.heap[0], len(q.heap)-1
	q.heap[0] = q.heap[last]
	q.heap = q.heap[:last]
	for i := 0; 2*i+1 < last; {
		child := 2*i + 1
		if child+1 < last && q.less(child+1, child) {
			child++
		}
		if !q.less(child, i) {
			break
		}
		q.heap[i], q.heap[child] = q.heap[child], q.heap[i]
		i = child
	}
	return top.value, top.priority
}
