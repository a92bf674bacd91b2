package backend

import (
	"time"
	"unsafe"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/stats"
	"github.com/vkrun/vkrun/internal/vk"
)

// timer times passes with timestamp queries. A nil timer does nothing.
type timer struct {
	*device
	stats   *stats.Run
	pool    vk.QueryPool
	perSlot uint32
	mask    uint64
	period  float64 // nanoseconds a tick
	ticks   []uint64
	running []*recording // by slot: the last one submitted
}

func (d *device) newTimer(made *cleanup, run *stats.Run, p *plan.Plan, slots int) (*timer, error) {
	if run == nil {
		return nil, nil
	}
	bits := d.adapter.families[d.graphics].TimestampValidBits
	if run.NoTimestamps = bits == 0; run.NoTimestamps {
		return nil, nil
	}
	t := &timer{device: d, stats: run, mask: 1<<bits - 1, period: d.adapter.Limits["timestampPeriod"][0], running: make([]*recording, slots)}
	for _, frame := range p.Frames {
		t.perSlot = max(t.perSlot, count(frame.Steps)+1)
	}
	t.ticks = make([]uint64, t.perSlot)
	info := &vk.QueryPoolCreateInfo{SType: vk.StructureTypeQueryPoolCreateInfo, QueryType: vk.QueryTypeTimestamp, QueryCount: t.perSlot * uint32(slots)}
	if err := d.check("vkCreateQueryPool", d.CreateQueryPool(d.handle, info, nil, &t.pool)); err != nil {
		return nil, err
	}
	made.add(func() {
		for slot := range t.running {
			t.collect(slot, nil)
		}
		d.DestroyQueryPool(d.handle, t.pool, nil)
	})
	return t, nil
}

func (t *timer) start(r *recorder) {
	if t != nil {
		r.add(func(buffer vk.CommandBuffer) {
			t.CmdResetQueryPool(buffer, t.pool, uint32(r.slot)*t.perSlot, t.perSlot)
		})
		t.stamp(r, 0)
	}
}

func (t *timer) lap(r *recorder, of *recording, pass *plan.Pass) {
	if t != nil {
		of.times = append(of.times, t.stats.Pass(pass.Number, pass.Label()))
		t.stamp(r, count(of.times))
	}
}

func (t *timer) stamp(r *recorder, index uint32) {
	r.add(func(buffer vk.CommandBuffer) {
		t.CmdWriteTimestamp(buffer, vk.PipelineStageBottomOfPipe, t.pool, uint32(r.slot)*t.perSlot+index)
	})
}

// collect adds up the times of the slot's last frame, which is over, and notes which recording runs there next.
func (t *timer) collect(slot int, next *recording) {
	if t == nil {
		return
	}
	last := t.running[slot]
	if t.running[slot] = next; last == nil || t.lost.Load() {
		return
	}
	queries := count(last.times) + 1
	if t.GetQueryPoolResults(t.handle, t.pool, uint32(slot)*t.perSlot, queries, uintptr(8*queries), unsafe.Pointer(&t.ticks[0]), 8, vk.QueryResult64) != vk.Success {
		return
	}
	for i, pass := range last.times {
		pass.Total += time.Duration(float64((t.ticks[i+1]-t.ticks[i])&t.mask) * t.period)
		if i == 0 || last.times[i-1] != pass { // mipmaps is one pass of several steps
			pass.Frames++
		}
	}
}
