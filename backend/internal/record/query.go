package record

// Records queries and predicates.

import (
	"unsafe"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// queryPool returns a query's pool. Each frame in flight has its own.
func (r *recorder) queryPool(query *plan.Query) vk.QueryPool {
	d := r.prepared.device
	key := pipeline.Key("query pool", unsafe.Pointer(query), r.image)
	pool, err := pipeline.LookUp(r.prepared.views, key, func(made *device.Cleanup) (pool vk.QueryPool, err error) {
		if err := d.Check("vkCreateQueryPool", d.VK.CreateQueryPool(d.Handle, vkinfo.QueryPool(query), nil, &pool)); err != nil {
			return 0, err
		}
		made.Add(func() { d.VK.DestroyQueryPool(d.Handle, pool, nil) })
		return pool, nil
	})
	r.failed(err)
	return pool
}

// eachQuery calls record for each query of the counters, which may be nil.
func (r *recorder) eachQuery(counters *plan.Counters, record func(*plan.Query, vk.QueryPool)) {
	for i := 0; counters != nil && i < len(counters.Queries); i++ {
		record(&counters.Queries[i], r.queryPool(&counters.Queries[i]))
	}
}

func (r *recorder) resetQueries(run []plan.Step) {
	for i := range run {
		r.eachQuery(run[i].Pass.Counters(), func(query *plan.Query, pool vk.QueryPool) {
			r.add(func(buffer vk.CommandBuffer) { r.vk.CmdResetQueryPool(buffer, pool, 0, vk.Count(query.Results)) })
		})
	}
}

// counted adds the calls of a pass, inside its queries and its predicate. Either may be nil.
func (r *recorder) counted(counters *plan.Counters, predicate *plan.Predicate, calls func()) {
	if counters == nil && predicate == nil {
		calls()
		return
	}
	optional := r.vk.Optional()
	index := r.viewRun
	r.eachQuery(counters, func(query *plan.Query, pool vk.QueryPool) {
		r.add(func(buffer vk.CommandBuffer) { optional.CmdBeginQuery(buffer, pool, index, query.Control) })
	})
	if predicate != nil {
		info := vkinfo.ConditionalRendering(predicate, r.object(predicate.Buffer).Buffer)
		r.add(func(buffer vk.CommandBuffer) { optional.CmdBeginConditionalRenderingEXT(buffer, info) })
	}
	calls()
	if predicate != nil {
		r.add(func(buffer vk.CommandBuffer) { optional.CmdEndConditionalRenderingEXT(buffer) })
	}
	r.eachQuery(counters, func(_ *plan.Query, pool vk.QueryPool) {
		r.add(func(buffer vk.CommandBuffer) { optional.CmdEndQuery(buffer, pool, index) })
	})
}

func (r *recorder) copyQueryResults(run []plan.Step) {
	for i := range run {
		counters := run[i].Pass.Counters()
		if counters == nil {
			continue
		}
		copyResults := r.vk.Optional().CmdCopyQueryPoolResults
		r.eachQuery(counters, func(query *plan.Query, pool vk.QueryPool) {
			for index, result := range query.Results {
				to := r.object(result.View.Resource).Buffer
				r.add(func(buffer vk.CommandBuffer) {
					copyResults(buffer, pool, uint32(index), 1, to, result.Offset, result.Size, query.Flags)
				})
			}
		})
		for _, step := range counters.Delivery() {
			r.recordRun([]plan.Step{step})
		}
	}
}
