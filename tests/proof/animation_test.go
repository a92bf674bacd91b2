package proof

// The generator's animated model.

import (
	"strings"

	"github.com/vkrun/vkrun/internal/plan"
)

const walker = "walker"

// animate sometimes puts the animated model in the place of a draw's mesh, and gives its shader another of its moving attributes.
func (b *builder) animate(n node) {
	hasPlainMesh := n["mesh"] == "cube" || n["mesh"] == "triangle"
	if !hasPlainMesh || n["indirect"] != nil || n["indices"] != nil || b.dice.oneIn(3) {
		return
	}
	n["mesh"] = walker
	b.section("meshes")[walker] = node{
		"file":      "moving.gltf",
		"animation": pick[any](b.dice, true, "turn", 2, "lift"),
		"time":      pick[any](b.dice, "frame / 4", "1 - frame / 2", 0.5),
	}
	if attribute := pick(b.dice, "", "normal", "tangent", "previous_position"); attribute != "" {
		n["attributes"] = node{"position": attribute}
	}
}

// isOfWalker reports whether a resource is the animated model's. Its passes and barriers are added under manual sync too.
func isOfWalker(r *plan.Resource) bool { return strings.HasPrefix(r.Name, walker+".") }
