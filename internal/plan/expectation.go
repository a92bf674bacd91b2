package plan

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/element"
)

// Expectation is a check of one frame's result. One of Want, Cells, Equals, Golden and Bounds says what is expected.
type Expectation struct {
	Pos   diag.Pos
	Frame int
	After *Pass // nil for the end of the frame
	View  View

	Rect    vk.Rect2D
	Stencil bool      // the stencil aspect is checked
	Want    []float64 // a pixel's channels
	Stored  bool      // Want is what is stored, not what a shader sees
	Skipped [4]bool   // the channels that are not checked

	Layout element.Layout // by which a buffer is read
	Start  int            // the first byte that is checked
	Cells  []element.Cell // in the order of their offsets

	// For a buffer whose type the scene does not name, and that is read as floats:
	Words     *element.Words // the types that its shaders give it, if they have integers
	IsUntyped bool           // nothing says what it holds

	Equals View
	Golden string
	Bounds *Bounds

	// A value passes if it is within Tolerance of the expected one, or within Relative times that one's size.
	Tolerance, Relative float64
	Tolerances          []float64 // by channel, in place of Tolerance
	MaxDiffering        float64
	// DefaultTolerance is set when the scene gives none. It then holds for the floats of a buffer, and not for its integers.
	DefaultTolerance bool
}

// Bounds is the least and the greatest value that pass. One that the scene leaves open is infinite.
type Bounds struct{ Min, Max element.Number }
