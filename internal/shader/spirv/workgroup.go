package spirv

import "slices"

func (r *reflector) localSize(entry uint32) {
	size := &r.module.LocalSize
	for _, mode := range r.index.modes {
		for axis := range size {
			if mode[1] == entry && mode[2] == modeLocalSize {
				size[axis] = mode.word(3 + axis)
			} else if mode[1] == entry && mode[2] == modeLocalSizeID {
				size[axis] = uint32(r.index.constants[mode.word(3+axis)])
			}
		}
	}
	// The built-in takes precedence over the execution mode.
	if r.index.component(r.index.workgroupSize, 0) != 0 {
		for axis := range size {
			size[axis] = uint32(r.index.constants[r.index.component(r.index.workgroupSize, uint32(axis))])
		}
	}
	if slices.Contains(size[:], 0) {
		r.damaged("its workgroup size is missing or zero")
	}
}

// sharedBytes measures as Vulkan bounds it: by the layout of a storage buffer, with blocks overlapping.
func (r *reflector) sharedBytes() {
	loose, largestBlock := 0, 0
	for _, v := range r.index.globals {
		if v[3] != classWorkgroup {
			continue
		}
		t := r.sizedType(r.index.pointee(v))
		if r.err != nil {
			return
		}
		if r.index.notesOn(whole(r.index.pointee(v))).is(decorationBlock) {
			largestBlock = max(largestBlock, t.Size())
			r.module.SharedBlocks = append(r.module.SharedBlocks, t)
		} else {
			size, alignment := t.std430()
			loose = roundUp(loose, alignment) + size
		}
	}
	r.module.SharedBytes = loose + largestBlock
}
