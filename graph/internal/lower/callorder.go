package lower

// Barriers between the calls of one draw: its objects, and the materials of each model.

import (
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// drawCall is one of the draw's calls, beside its plan.Object.
type drawCall struct {
	Call    *binding.Call
	at      diag.Pos
	splitOf string // the model, if this is the call for one of several materials
}

const noMaterialsHint = "give the shader's material values under uniforms: and bind:, and leave out cull: back if some are double-sided"

// orderCalls puts a barrier before each call that races with an earlier one for storage.
// Inside a render pass no barrier can make an earlier stage wait for a later one, so all the races must be in one stage.
func (d *draw) orderCalls() {
	writesStorage := func(use plan.Use) bool { return use.Scope.Access&vk.AccessShaderWrite != 0 }
	if len(d.calls) < 2 || !slices.ContainsFunc(d.pass.out.Uses, writesStorage) {
		return
	}
	var earlier draft.AccessLog
	for i, call := range d.calls {
		if !d.pass.env.params.Spend(call.at, len(call.Call.Reached)) {
			return
		}
		accesses := slices.Concat(call.Call.Accesses, call.Call.Reached)
		for _, a := range accesses {
			if _, races := earlier.Race(a, func(draft.Access) bool { return false }); !races {
				continue
			}
			stage := a.Use.Scope.Stage
			_, acrossStages := earlier.Race(a, func(b draft.Access) bool { return b.Use.Scope.Stage == stage })
			d.work.SelfDependency |= stage
			if acrossStages || bits.OnesCount32(uint32(d.work.SelfDependency)) > 1 {
				d.reportRace(call, a)
				return
			}
			d.work.Objects[i].AfterBarrier = true
		}
		for _, a := range accesses {
			a.Use.Pos = diag.Pos{} // so that the log keeps one of the many that are alike
			earlier.Add(a)
		}
	}
}

func (d *draw) reportRace(call drawCall, a draft.Access) {
	const why = "A barrier between them can order only one shader stage"
	const hint = "use the storage that is written in one stage only, or "
	name := a.Use.View.Resource.Name
	if call.splitOf != "" {
		d.pass.log.Errorf(call.at, diag.Feedback, "%s takes a draw call for each of its materials, and each would write %s. %s",
			call.splitOf, name, why).
			Hintf(hint + noMaterialsHint)
		return
	}
	d.pass.log.Errorf(call.at, diag.Feedback, "one object of this draw writes %s and another uses it. %s", name, why).
		Hintf(hint + "make each object a draw pass of its own")
}
