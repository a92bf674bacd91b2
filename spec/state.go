package spec

import (
	"strconv"

	"github.com/vkrun/vkrun/spec/internal/tree"
)

// The long forms of a draw's and a binding's keys.

// Blend is a blend equation. What is not written for alpha is as for colour.
type Blend struct {
	Pos      Pos
	Src      Value[string] `key:"src"`
	Dst      Value[string] `key:"dst"`
	Op       Value[string] `key:"op"`
	SrcAlpha Value[string] `key:"src_alpha"`
	DstAlpha Value[string] `key:"dst_alpha"`
	AlphaOp  Value[string] `key:"alpha_op"`
	Constant *Color        `key:"constant"`
}

// StencilBack is what differs in the stencil test of back faces.
type StencilBack struct {
	Pos       Pos
	Compare   Value[string] `key:"compare"`
	Reference Value[int]    `key:"reference"`
	Pass      Value[string] `key:"pass"`
	Fail      Value[string] `key:"fail"`
	DepthFail Value[string] `key:"depth_fail"`
	ReadMask  Value[int]    `key:"read_mask"`
	WriteMask Value[int]    `key:"write_mask"`
}

// Indirect is commands in a buffer. Their number is Count, or a uint in CountBuffer.
type Indirect struct {
	Buffer      Value[string] `key:"buffer"`
	Count       Value[int]    `key:"count,numbers"`
	CountBuffer Value[string] `key:"count,text"`
	CountOffset Value[int]    `key:"count_offset"`
	Offset      Value[int]    `key:"offset"`
	Stride      Value[int]    `key:"stride"`
}

// Lod bounds and shifts a sampler's level of detail.
type Lod struct {
	Pos  Pos
	Min  Value[float64] `key:"min"`
	Max  Value[float64] `key:"max"`
	Bias Value[float64] `key:"bias"`
}

// Macro is the text that a define stands for. A boolean is 1 or 0, since that is what #if understands.
type Macro string

func (m *Macro) decode(n *node) {
	*m = Macro(n.Text)
	if n.Kind == tree.Bool {
		*m = Macro(strconv.Itoa(int(n.Number)))
	}
}
