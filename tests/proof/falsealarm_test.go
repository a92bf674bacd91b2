package proof

// The one objection of a layer that the properties excuse.

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// A buffer is written from an offset, a draw's shader reads all of it, and it is written again. An execution dependency
// is enough before that, but the current layer misses the read. The system's layer still judges these scenes.
const errFalseAlarm = excuse("the current layer misses a shader's read")

func isFalseAlarm(p *plan.Plan, log string) bool {
	hazards := regexp.MustCompile(`WRITE_AFTER_WRITE hazard detected\. \w+ writes to [^,]*VkBuffer 0x\w+\[([^\]]+)\]`).FindAllStringSubmatch(log, -1)
	if on.HasOldLayer() || hazards == nil || len(hazards) != strings.Count(log, "hazard detected") || strings.Contains(log, "VUID-") {
		return false
	}
	suspects := reliesOnShaderRead(p)
	for _, hazard := range hazards {
		if !suspects[hazard[1]] {
			return false
		}
	}
	return true
}

// reliesOnShaderRead returns the buffers with a write after a shader's read, whose written barriers do not name the write's access.
func reliesOnShaderRead(p *plan.Plan) map[string]bool {
	const writes = vk.AccessShaderWrite | vk.AccessTransferWrite
	suspects, wasRead, hasWritten, allowed := map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]vk.AccessFlags{}
	for n := range rehearsed {
		for _, step := range p.Frame(n).Steps {
			for _, b := range step.Barriers {
				name := b.View.Resource.Name
				hasWritten[name], allowed[name] = hasWritten[name] || b.Written, allowed[name]|b.Dst.Access
			}
			for _, use := range step.Uses {
				if name := use.View.Resource.Name; use.Writes {
					suspects[name] = suspects[name] || wasRead[name] && hasWritten[name] && use.Scope.Access&writes&^allowed[name] != 0
					wasRead[name], hasWritten[name], allowed[name] = false, false, 0
				} else if step.Pass.Kind == "draw" && use.Scope.Access&(vk.AccessShaderRead|vk.AccessUniformRead) != 0 {
					wasRead[name] = true
				}
			}
		}
	}
	return suspects
}

func TestOnlyTheKnownFalseAlarmIsExcused(t *testing.T) {
	const scene = `
window: {size: [8, 8]}
buffers: {from: {count: 64}, in: {count: 512}}
passes:
  - draw: {fragment: shaders/buffers.frag, bind: {src: in, block: from}}
  - barrier: {buffer: in, dst_access: ACCESS}
  - copy: {from: from, to: {buffer: in, offset: 16}}
  - present
`
	const log = "WRITE_AFTER_WRITE hazard detected. vkCmdCopyBuffer writes to VkBuffer 0x1[in], which"
	onEachStack(t, func(t *testing.T) {
		for access, suspect := range map[string]bool{"transfer_read": true, "transfer_write": false} {
			g, err := loadText(strings.Replace(scene, "ACCESS", access, 1))
			if err != nil {
				t.Fatal(err)
			}
			excused := suspect && !on.HasOldLayer()
			if _, err := run(g, graph.Target{}); err != nil && (!excused || !errors.Is(err, errFalseAlarm)) {
				t.Errorf("%s: %v", access, err)
			} else if err != nil {
				t.Log(err)
			}
			p, _ := g.Compile(graph.Target{})
			if isFalseAlarm(p, log) != excused || isFalseAlarm(p, log+"\nREAD_AFTER_WRITE hazard detected") {
				t.Errorf("%s: the wrong hazards are excused", access)
			}
		}
	})
}
