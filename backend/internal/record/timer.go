package record

import (
	"math/bits"
	"time"
	"unsafe"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/plan"
)

// timer times passes, with a timestamp query before the first step and one after each. A nil timer does nothing.
type timer struct {
	device   *device.Device
	stats    *stats.Run
	pool     vk.QueryPool
	perImage uint32  // queries
	mask     uint64  // of a timestamp's valid bits
	period   float64 // nanoseconds a tick
	ticks    []uint64
	running  []*recording // the last one submitted for each swapchain image
}

func newTimer(d *device.Device, made *device.Cleanup, run *stats.Run, p *plan.Plan, images int) (*timer, error) {
	if run == nil {
		return nil, nil
	}
	validBits := d.Physical.Families[d.Families.Graphics].TimestampValidBits
	run.NoTimestamps = validBits == 0
	if run.NoTimestamps {
		return nil, nil
	}
	t := &timer{
		device:  d,
		stats:   run,
		mask:    1<<validBits - 1,
		period:  d.Physical.Caps.Limits["timestampPeriod"][0],
		running: make([]*recording, images),
	}
	for _, frame := range p.Frames {
		t.perImage = max(t.perImage, countQueries(frame.Steps))
	}
	t.ticks = make([]uint64, t.perImage)
	info := &vk.QueryPoolCreateInfo{
		SType:      vk.StructureTypeQueryPoolCreateInfo,
		QueryType:  vk.QueryTypeTimestamp,
		QueryCount: t.perImage * uint32(images),
	}
	if err := d.Check("vkCreateQueryPool", d.VK.CreateQueryPool(d.Handle, info, nil, &t.pool)); err != nil {
		return nil, err
	}
	made.Add(func() {
		for image := range t.running {
			t.collect(image, nil)
		}
		d.VK.DestroyQueryPool(d.Handle, t.pool, nil)
	})
	return t, nil
}

// countQueries returns the most that a frame takes. Inside a render pass with multiview, a timestamp takes one for each view.
func countQueries(steps []plan.Step) uint32 {
	count := 1
	for _, step := range steps {
		count++
		if draw := step.Pass.Draw(); draw != nil {
			count += draw.Views
		}
	}
	return uint32(count)
}

func (t *timer) firstQuery(image int) uint32 { return uint32(image) * t.perImage }

// lap is a timestamp, and the pass that ran since the one before.
type lap struct {
	pass    *stats.Pass
	query   uint32 // counted from the recording's first
	isFirst bool   // of that pass: mipmaps has several, as has a draw that runs once for each view
}

// stopwatch writes the timestamps of one recording. A nil one does nothing.
type stopwatch struct {
	timer     *timer
	recording *recording
	next      uint32
	seen      map[*stats.Pass]bool
}

func (t *timer) start(r *recorder, of *recording) *stopwatch {
	if t == nil {
		return nil
	}
	r.add(func(buffer vk.CommandBuffer) {
		r.vk.CmdResetQueryPool(buffer, t.pool, t.firstQuery(r.image), t.perImage)
	})
	w := &stopwatch{timer: t, recording: of, seen: map[*stats.Pass]bool{}}
	w.writeTimestamp(r)
	return w
}

func (w *stopwatch) lap(r *recorder, pass *plan.Pass) {
	if w == nil {
		return
	}
	times := w.timer.stats.Pass(pass.Number, pass.Label())
	times.Pos = pass.Pos
	w.recording.laps = append(w.recording.laps, lap{pass: times, query: w.next, isFirst: !w.seen[times]})
	w.seen[times] = true
	w.writeTimestamp(r)
}

func (w *stopwatch) writeTimestamp(r *recorder) {
	pool := w.timer.pool
	query := w.timer.firstQuery(r.image) + w.next
	r.add(func(buffer vk.CommandBuffer) {
		r.vk.CmdWriteTimestamp(buffer, vk.PipelineStageBottomOfPipe, pool, query)
	})
	w.next += uint32(max(bits.OnesCount32(r.viewMask), 1))
}

// collect adds up the times of a swapchain image's last frame, which must be over, and notes the recording that runs there next.
func (t *timer) collect(image int, next *recording) {
	if t == nil {
		return
	}
	d := t.device
	last := t.running[image]
	t.running[image] = next
	if last == nil || last.laps == nil || d.Lost() {
		return
	}
	const size = 8
	count := last.laps[len(last.laps)-1].query + 1
	ticks := unsafe.Pointer(&t.ticks[0])
	if d.VK.GetQueryPoolResults(d.Handle, t.pool, t.firstQuery(image), count, uintptr(size*count), ticks, size, vk.QueryResult64) != vk.Success {
		return
	}
	before := t.ticks[0]
	for _, lap := range last.laps {
		now := t.ticks[lap.query]
		lap.pass.Total += time.Duration(float64((now-before)&t.mask) * t.period)
		before = now
		if lap.isFirst {
			lap.pass.Frames++
		}
	}
}
