package engine

import (
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spoor-sast/spoor/engine/internal/store"
)

const (
	maxRows = math.MaxInt32
	// Work is counted in values read, and a call counts as callCost of them.
	callCost     = 16
	pollWork     = 1 << 14 // between looks at the context
	chunksPerJob = 8
)

// errOverflow stops a chunk that has too much to hold back.
var errOverflow = errors.New("chunk overflow")

// worker is the state of one goroutine that runs joins.
type worker struct {
	db        *Database
	cancelled func() error
	rule      *rule
	lead      span   // the rows of the leading atom that are this worker's
	chunk     *chunk // where results are held back; nil if they go straight to the head
	batch     []Value
	filled    int
	work      int
	nextPoll  int
	scratch   store.Scratch
}

// chunk is a run of leading rows, and the tuples derived from them that the head lacked.
type chunk struct {
	rows    span
	output  []Value
	work    int
	fired   bool
	failure any // what the join panicked with
}

func (w *worker) spend(work int) {
	if w.work += work; w.work > w.nextPoll {
		w.poll()
	}
}

func (w *worker) poll() {
	w.nextPoll = w.work + pollWork
	if err := w.cancelled(); err != nil {
		panic(stop{err})
	}
}

// run joins some of the leading rows and returns the work that it took.
func (w *worker) run(r *rule, join func(), rows span, c *chunk) int {
	if size := r.head.Width() * store.Batch; len(w.batch) < size {
		w.batch = make([]Value, size)
	}
	before := w.work
	w.rule, w.lead, w.chunk, w.filled = r, rows, c, 0
	join()
	if w.filled > 0 {
		w.flush()
	}
	return w.work - before
}

func (w *worker) flush() {
	tuples := w.batch[:w.filled]
	w.filled = 0
	w.spend(len(tuples))
	c := w.chunk
	if c == nil {
		w.rule.fired = true
		w.insert(w.rule, tuples)
		return
	}
	if c.fired = true; w.rule.derives.bag {
		c.output = append(c.output, tuples...)
	} else {
		c.output = w.rule.head.AppendAbsent(c.output, tuples, &w.scratch)
	}
	if len(c.output) > w.db.maxChunkOutput {
		panic(stop{errOverflow})
	}
}

// budget is the number of further tuples with which the run passes its limit.
func (d *Database) budget() int {
	if d.options.MaxTuples <= 0 || d.options.MaxTuples == math.MaxInt {
		return math.MaxInt
	}
	return d.options.MaxTuples + 1 - d.derived
}

func (w *worker) insert(r *rule, tuples []Value) {
	switch to, width := r.derives, r.head.Width(); {
	case to.bag:
		n := min(len(tuples)/width, w.db.budget())
		r.head.Append(tuples[:n*width])
		to.loose = true
		w.db.count(r, n)
	case to.sieve == nil:
		w.db.count(r, r.head.InsertBatch(tuples, w.db.budget(), &w.scratch))
	default:
		for tuple := range slices.Chunk(tuples, width) {
			if to.sieve.insert(tuple) {
				w.db.count(r, 1)
			}
		}
	}
}

func (d *Database) count(r *rule, added int) {
	r.tuples += added
	if d.derived += added; d.budget() == 0 {
		panic(stop{ErrBudget})
	}
	if d.options.Derived != nil && added > 0 {
		d.options.Derived(d.derived)
	}
}

// join returns the plan's closures for the i'th worker.
func (d *Database) join(r *rule, p *plan, i int) func() {
	for n := len(p.joins); n <= i; n++ {
		if n == len(d.workers) {
			d.workers = append(d.workers, &worker{db: d})
		}
		p.joins = append(p.joins, d.workers[n].compile(r, p))
	}
	return p.joins[i]
}

// execute runs a plan over the rule's spans.
func (d *Database) execute(r *rule, p *plan) {
	for _, x := range p.indexes {
		x.Update()
	}
	for _, t := range p.sets {
		t.Check()
	}
	var rows span
	if p.lead != noAtom {
		rows = r.spans[p.lead]
	}
	for p.parallel && d.options.Jobs > 1 && rows.lo < rows.hi {
		size := max(int(float64(d.chunkWork)/max(p.work, 1)), 1)
		if rows.hi-rows.lo < 2*size {
			break
		}
		rows.lo = d.wave(r, p, rows, size)
	}
	if n := rows.hi - rows.lo; n > 0 || p.lead == noAtom {
		work := d.workers[0].run(r, d.join(r, p, 0), rows, nil)
		p.work = float64(work) / float64(max(n, 1))
	}
}

// wave joins the first few chunks of rows in parallel while all tables stand still, then inserts
// their results in the order of the chunks, which is the order that one goroutine would have found.
// It returns the first row that is left.
func (d *Database) wave(r *rule, p *plan, rows span, size int) int {
	count := min((rows.hi-rows.lo+size-1)/size, chunksPerJob*min(d.options.Jobs, maxRows/chunksPerJob))
	for len(d.chunks) < count {
		d.chunks = append(d.chunks, &chunk{})
	}
	chunks, end := d.chunks[:count], rows.lo
	for _, c := range chunks {
		*c = chunk{rows: span{end, min(end+size, rows.hi)}, output: c.output[:0]}
		end = c.rows.hi
	}
	jobs := min(d.options.Jobs, count)
	d.join(r, p, jobs-1)
	var taken atomic.Int64
	drain := func(job int) {
		for i := int(taken.Add(1)); i <= count; i = int(taken.Add(1)) {
			d.workers[job].runChunk(r, p.joins[job], chunks[i-1])
		}
	}
	var group sync.WaitGroup
	first := d.workers[0]
	for job := 1; job < jobs; job++ {
		d.workers[job].cancelled = first.cancelled
		group.Go(func() { drain(job) })
	}
	drain(0)
	group.Wait()

	work := 0
	for _, c := range chunks {
		work += first.merge(r, p, c)
	}
	p.work = float64(work) / float64(end-rows.lo)
	return end
}

func (w *worker) runChunk(r *rule, join func(), c *chunk) {
	defer func() { c.failure = recover() }()
	c.work = w.run(r, join, c.rows, c)
}

// merge inserts what a chunk derived and returns the work that the chunk took. A chunk that failed
// runs again with nothing held back, so that an error or a panic arises on the caller's goroutine.
func (w *worker) merge(r *rule, p *plan, c *chunk) int {
	if c.failure != nil {
		w.poll()
		return w.run(r, p.joins[0], c.rows, nil)
	}
	r.fired = r.fired || c.fired
	for tuples := range slices.Chunk(c.output, r.head.Width()*store.Batch) {
		w.insert(r, tuples)
	}
	return c.work
}
