package proof

// The generator's written barriers: mostly right for the use that follows, with any of their parts left out.

import (
	"slices"
	"strings"
)

// usage is how a pass is about to use a resource.
type usage struct{ layout, stage, access string }

var (
	transferRead  = usage{"transfer_src_optimal", "transfer", "transfer_read"}
	transferWrite = usage{"transfer_dst_optimal", "transfer", "transfer_write"}
	colorWrite    = usage{"color_attachment_optimal", "color_attachment_output", "color_attachment_write"}
	depthWrite    = usage{"depth_stencil_attachment_optimal", "early_fragment_tests", "depth_stencil_attachment_write"}
	indirectRead  = usage{"", "draw_indirect", "indirect_command_read"}

	layouts = []string{"undefined", "general", "color_attachment_optimal", "depth_stencil_attachment_optimal", "depth_stencil_read_only_optimal",
		"depth_read_only_stencil_attachment_optimal", "depth_attachment_stencil_read_only_optimal",
		"shader_read_only_optimal", "transfer_src_optimal", "transfer_dst_optimal", "present_src"}
	stages = []string{"top_of_pipe", "draw_indirect", "vertex_input", "vertex_shader", "tessellation_control_shader", "tessellation_evaluation_shader", "geometry_shader",
		"task_shader", "mesh_shader", "conditional_rendering", "fragment_shader", "early_fragment_tests", "late_fragment_tests",
		"color_attachment_output", "compute_shader", "transfer", "bottom_of_pipe", "host", "all_graphics", "all_commands"}
	accesses = []string{"none", "indirect_command_read", "index_read", "vertex_attribute_read", "uniform_read", "input_attachment_read", "shader_read",
		"shader_write", "color_attachment_read", "color_attachment_write", "depth_stencil_attachment_read", "depth_stencil_attachment_write",
		"conditional_rendering_read", "transfer_read", "transfer_write", "host_read", "host_write", "memory_read", "memory_write"}
)

func sampled(stage string) usage {
	return usage{"shader_read_only_optimal", stage + "_shader", "shader_read"}
}

func inShader(stage, access string) usage { return usage{"general", stage + "_shader", access} }

func (b *builder) wantsBarrier() bool { return b.barriers > 0 && b.dice.oneIn(b.barriers) }

func (b *builder) maybeBarrier(l *level, u usage, mayDiscard bool) {
	defer func() { l.layout = u.layout }()
	// A pass on many layers gets about as many barriers as a pass on one, or nearly every such scene would have a wrong one.
	others := slices.DeleteFunc(slices.Clone(l.image.levels), func(other *level) bool { return other == l || !b.busy[other] })
	if !b.wantsBarrier() || !b.dice.oneIn(1+len(others)/3) {
		return
	}
	n := l.ref()
	switch b.dice.below(8) {
	case 0, 1, 2:
		n["to"] = u.layout
	case 3, 4:
		n["to"], u.layout = "general", "general"
	case 5:
		if n["to"] = pick(b.dice, "transfer_src_optimal", "transfer_dst_optimal", "shader_read_only_optimal"); hasDepth(l.image.format) {
			n["to"] = "depth_stencil_read_only_optimal"
		}
	}
	if l.managed = true; mayDiscard && b.dice.oneIn(3) {
		n["from"] = "undefined"
	} else if l.layout != "undefined" && b.dice.oneIn(5) {
		n["from"] = l.layout
	} else if b.dice.oneIn(2) && len(others) == 0 {
		delete(n, pick(b.dice, "mip", "mip", "layer"))
		delete(n, pick(b.dice, "mip", "layer"))
		for _, other := range l.image.named(n) {
			other.managed = true
		}
	}
	b.add("barrier", b.masks(n, u))
}

func (b *builder) maybeBufferBarrier(name string, u usage) {
	if b.wantsBarrier() {
		b.add("barrier", b.masks(node{"buffer": name}, u))
	}
}

func (b *builder) masks(n node, u usage) node {
	switch b.dice.below(12) {
	case 1:
		n["src_stage"] = "all_commands"
	case 2:
		n["src_stage"], n["src_access"] = "all_commands", "memory_write"
	case 3:
		n["src_access"] = "memory_write"
	case 4:
		n["src_stage"] = list{"transfer", "compute_shader", pick(b.dice, stages...)}
	}
	var access any = u.access
	if written, writes := strings.CutSuffix(u.access, "write"); writes {
		access = list{written + "read", u.access}
	}
	switch b.dice.below(10) {
	case 1:
		n["dst_stage"] = u.stage
	case 2:
		n["dst_access"] = access
	case 3:
		n["dst_stage"], n["dst_access"] = u.stage, access
	case 4:
		n["dst_stage"], n["dst_access"] = "all_commands", list{"memory_read", "memory_write"}
	}
	return n
}
