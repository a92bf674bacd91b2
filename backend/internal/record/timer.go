package record

import (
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
	bits := d.Physical.Families[d.Families.Graphics].TimestampValidBits
	run.NoTimestamps = bits == 0
	if run.NoTimestamps {
		return nil, nil
	}
	t := &timer{
		device:  d,
		stats:   run,
		mask:    1<<bits - 1,
		period:  d.Physical.Caps.Limits["timestampPeriod"][0],
		running: make([]*recording, images),
	}
	for _, frame := range p.Frames {
		t.perImage = max(t.perImage, vk.Count(frame.Steps)+1)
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

func (t *timer) firstQuery(image int) uint32 { return uint32(image) * t.perImage }

func (t *timer) start(r *recorder) {
	if t != nil {
		r.add(func(buffer vk.CommandBuffer) {
			r.vk.CmdResetQueryPool(buffer, t.pool, t.firstQuery(r.image), t.perImage)
		})
		t.writeTimestamp(r, 0)
	}
}

func (t *timer) lap(r *recorder, of *recording, pass *plan.Pass) {
	if t != nil {
		times := t.stats.Pass(pass.Number, pass.Label())
		times.Pos, of.times = pass.Pos, append(of.times, times)
		t.writeTimestamp(r, vk.Count(of.times))
	}
}

func (t *timer) writeTimestamp(r *recorder, index uint32) {
	r.add(func(buffer vk.CommandBuffer) {
		r.vk.CmdWriteTimestamp(buffer, vk.PipelineStageBottomOfPipe, t.pool, t.firstQuery(r.image)+index)
	})
}

// collect adds up the times of a swapchain image's last frame, which must be over, and notes the recording that runs there next.
func (t *timer) collect(image int, next *recording) {
	if t == nil {
		return
	}
	d := t.device
	last := t.running[image]
	t.running[image] = next
	if last == nil || d.Lost() {
		return
	}
	queries := vk.Count(last.times) + 1
	if d.VK.GetQueryPoolResults(d.Handle, t.pool, t.firstQuery(image), queries, uintptr(8*queries), unsafe.Pointer(&t.ticks[0]), 8, vk.QueryResult64) != vk.Success {
		return
	}
	for i, pass := range last.times {
		pass.Total += time.Duration(float64((t.ticks[i+1]-t.ticks[i])&t.mask) * t.period)
		if i == 0 || last.times[i-1] != pass { // mipmaps is one pass of several steps
			pass.Frames++
		}
	}
}
