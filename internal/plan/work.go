package plan

import (
	"math"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Work is what a pass records. Only the types of this package are Work.
type Work interface {
	// Record calls the recorder's method for this kind of work, if it has commands.
	Record(Recorder)
	// Calls returns the shaders that the work runs, or nil, and what each draw call or dispatch gives them.
	Calls() (*Program, []*Arguments)
	isWork()
}

// Recorder has a method for each kind of work that has commands, so a new kind does not compile until every recorder handles it.
type Recorder interface {
	Clear(*Clear)
	Fill(*Fill)
	Copy(*Copy)
	Blit(*Blit)
	Resolve(*Resolve)
	Build(*Build)
	Draw(*Draw)
	Dispatch(*Dispatch)
	Pose(*Pose)
	Trace(*Trace)
}

func (w *Clear) Record(r Recorder)      { r.Clear(w) }
func (w *Fill) Record(r Recorder)       { r.Fill(w) }
func (w *Copy) Record(r Recorder)       { r.Copy(w) }
func (w *Blit) Record(r Recorder)       { r.Blit(w) }
func (w *Resolve) Record(r Recorder)    { r.Resolve(w) }
func (w *Draw) Record(r Recorder)       { r.Draw(w) }
func (w *Dispatch) Record(r Recorder)   { r.Dispatch(w) }
func (*WrittenBarrier) Record(Recorder) {} // its step's barriers are all there is to it
func (NoCommands) Record(Recorder)      {}

func (*Clear) Calls() (*Program, []*Arguments)          { return nil, nil }
func (*Fill) Calls() (*Program, []*Arguments)           { return nil, nil }
func (*Copy) Calls() (*Program, []*Arguments)           { return nil, nil }
func (*Blit) Calls() (*Program, []*Arguments)           { return nil, nil }
func (*Resolve) Calls() (*Program, []*Arguments)        { return nil, nil }
func (*WrittenBarrier) Calls() (*Program, []*Arguments) { return nil, nil }
func (NoCommands) Calls() (*Program, []*Arguments)      { return nil, nil }
func (w *Dispatch) Calls() (*Program, []*Arguments)     { return w.Program, []*Arguments{&w.Arguments} }

func (w *Draw) Calls() (*Program, []*Arguments) {
	calls := make([]*Arguments, len(w.Objects))
	for i := range w.Objects {
		calls[i] = &w.Objects[i].Arguments
	}
	return w.Program, calls
}

func (*Clear) isWork()          {}
func (*Fill) isWork()           {}
func (*Copy) isWork()           {}
func (*Blit) isWork()           {}
func (*Resolve) isWork()        {}
func (*Draw) isWork()           {}
func (*Dispatch) isWork()       {}
func (*WrittenBarrier) isWork() {}
func (NoCommands) isWork()      {}

// NoCommands is the work of present, and of mipmaps on an image that has shrunk to one level.
type NoCommands struct{}

// Clear fills those aspects of an image. Where nothing was written before, it fills the other aspects too.
type Clear struct {
	View    View
	Aspects vk.ImageAspectFlags
	Value   vk.ClearValue
}

// DepthStencil encodes a VkClearDepthStencilValue.
func DepthStencil(depth float64, stencil int) vk.ClearValue {
	return vk.ClearValue{math.Float32bits(float32(depth)), uint32(stencil)}
}

// Fill sets every element of a buffer, or of a range of it.
type Fill struct {
	Buffer *Resource
	Offset uint64
	Size   uint64 // 0 for the rest
	Value  uint32
}

// Region is a rectangle of one level, or a range of a buffer.
type Region struct {
	View         View
	Rect         vk.Rect2D
	Offset, Size uint64
}

// WholeLevel returns the region that is all of one level of an image.
func WholeLevel(image *Resource, level int) Region {
	return Region{View: image.Level(level), Rect: vk.Rect2D{Extent: image.Image.LevelExtent(level)}}
}

// Copy moves bytes.
type Copy struct{ From, To Region }

// Blit scales and converts.
type Blit struct {
	From, To Region
	Filter   vk.Filter
}

// Resolve averages the samples of each layer of a colour image into another.
type Resolve struct{ From, To View }

// Dispatch runs a compute shader.
type Dispatch struct {
	Program   *Program
	Arguments Arguments
	Groups    [3]uint32
	Indirect  *Indirect
	Predicate *Predicate
	Counters  *Counters
}
