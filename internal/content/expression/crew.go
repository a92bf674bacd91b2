package expression

import "sync"

// leastShare is how many items make it worth waking another core.
const leastShare = 2000

// Crew works out a frame's items in one Batch or, if they are thousands, in one for each of several cores.
// It is for one goroutine.
type Crew struct {
	shares []*share
	busy   sync.WaitGroup
}

// share is one core's items. Its functions are made beforehand, so that a frame allocates nothing.
type share struct {
	batch   *Batch
	inputs  Inputs
	take    func(item int, value *Value)
	runAway func()
}

// NewCrew prepares the items for frames of one resolution. take gets each item's value, on up to that many goroutines at once.
func NewCrew(resolution [2]float64, items []Item, cores int, take func(item int, value *Value)) *Crew {
	count := max(min(cores, len(items)/leastShare), 1)
	own, numbers := make([][]Item, count), make([][]int, count)
	for i, item := range items {
		to := i * count / len(items)
		if item.Program.Remembers() { // the Past is for one goroutine
			to = 0
		}
		own[to], numbers[to] = append(own[to], item), append(numbers[to], i)
	}
	c := &Crew{}
	for i, number := range numbers {
		s := &share{batch: NewBatch(resolution, own[i]), take: func(item int, value *Value) { take(number[item], value) }}
		s.runAway = func() {
			defer c.busy.Done()
			s.batch.Eval(&s.inputs, s.take)
		}
		c.shares = append(c.shares, s)
	}
	return c
}

// Eval returns once every item has been taken.
func (c *Crew) Eval(in *Inputs) {
	c.busy.Add(len(c.shares) - 1)
	for _, s := range c.shares[1:] {
		s.inputs = *in
		go s.runAway()
	}
	first := c.shares[0]
	first.inputs = *in
	first.batch.Eval(&first.inputs, first.take)
	c.busy.Wait()
}
