package plan

import (
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Setting is the part of a graph's target that the device and the surface decide.
type Setting struct {
	Device *caps.Device       // nil leaves the needs unchecked, and takes each first preference
	Memory func(Image) Memory // nil estimates

	StructureSizes func(*Structure) StructureSizes // nil estimates

	Windowed bool      // nothing is read back
	Format   vk.Format // the swapchain's; undefined takes the scene's preference
	Capture  bool      // every image and buffer is read back after each pass that writes it
	Reloads  bool      // persistent contents may be copied into a later plan's resources

	NoMerging bool // each draw has a render pass of its own, and no attachment is transient

	// WindowSizes has the sizes of the extra windows, by name. One that is missing or zero has the size that the scene gives it.
	WindowSizes map[string]vk.Extent2D

	// InputDone counts the entries of the scene's input that have happened before the plan's first frame.
	InputDone int

	// KeptLevel and KeptLayer say what is read of the images that the target keeps. In a 3D image the layer is a slice.
	KeptLevel, KeptLayer int

	// Kept says whether a persistent resource's contents live on from an earlier plan.
	// Passes that run once then run only for the others. It is nil for the first plan.
	Kept func(identity string) bool
	// KeptResized says the same of an image that keeps its picture at another size. It may be nil.
	KeptResized func(*Resource) bool

	// AfterStage, if it is set, sees the plan as each stage leaves it. The tests check its invariants there.
	AfterStage func(Stage, *Plan)
}

// Stage is how far a plan has come.
type Stage int

// The stages, in their order.
const (
	Lowered  Stage = iota // it has resources and passes
	Pruned                // only those that are needed
	Merged                // a schedule, in which draws share render passes
	Checked               // usage flags, and needs that the device meets
	Aliased               // heaps
	Finished              // frames, with their barriers and render passes
)

// Reached calls AfterStage.
func (s *Setting) Reached(stage Stage, p *Plan) {
	if s.AfterStage != nil {
		s.AfterStage(stage, p)
	}
}

// KeepsContents joins Kept and KeptResized. It is nil for the first plan.
func (s Setting) KeepsContents() func(*Resource) bool {
	if s.Kept == nil {
		return nil
	}
	return func(r *Resource) bool { return s.Kept(r.Identity) || s.KeptResized != nil && s.KeptResized(r) }
}
