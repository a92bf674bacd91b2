package spirv

// target is an id, or one member of the struct that it names.
type target struct{ id, member uint32 }

const noMember = ^uint32(0)

func whole(id uint32) target { return target{id, noMember} }

// notes is the name and the decorations of a target.
type notes struct {
	name   string
	has    uint64 // a bit for each decoration
	values [12]uint32
}

// slot returns where notes keeps a decoration's value, or -1 if reflection needs none.
func slot(decoration uint32) int {
	switch decoration {
	case decorationArrayStride, decorationMatrixStride: // one is for types, the other for members
		return 0
	case decorationBuiltIn:
		return 1
	case decorationSpecID, decorationInputAttachment: // one is for constants, the other for variables
		return 2
	}
	if decoration >= decorationStream && decoration <= decorationXfbStride {
		return 3 + int(decoration-decorationStream)
	}
	return -1
}

func (n notes) is(decoration uint32) bool { return n.has&bitOf(decoration) != 0 }

// bitOf gives the last bits to the decorations of extensions that matter here. Other large numbers have none.
func bitOf(decoration uint32) uint64 {
	switch decoration {
	case decorationPerPrimitive:
		return 1 << 62
	case decorationPerVertex:
		return 1 << 63
	}
	return 1 << decoration
}

// value returns zero for a decoration that is absent.
func (n notes) value(decoration uint32) uint32 { return n.values[slot(decoration)] }

func (n *notes) decorate(decoration, value uint32) {
	n.has |= bitOf(decoration)
	if i := slot(decoration); i >= 0 {
		n.values[i] = value
	}
}

func (n *notes) inherit(group notes) {
	n.has |= group.has
	for i, value := range group.values {
		n.values[i] |= value
	}
}

func (x *index) notesOn(t target) notes {
	if n := x.notes[t]; n != nil {
		return *n
	}
	return notes{}
}

func (x *index) edit(t target) *notes {
	if x.notes[t] == nil {
		x.notes[t] = &notes{}
	}
	return x.notes[t]
}

func (x *index) annotate(in instruction) {
	switch in.op() {
	case opName:
		x.edit(whole(in.word(1))).name, _ = in.text(2)
	case opMemberName:
		x.edit(target{in.word(1), in.word(2)}).name, _ = in.text(3)
	case opDecorate:
		x.edit(whole(in.word(1))).decorate(in.word(2), in.word(3))
		if in.word(2) == decorationBuiltIn && in.word(3) == builtInWorkgroupSize {
			x.workgroupSize = in.word(1)
		} else if in.word(2) == decorationFastMathMode {
			x.fastMathModes = append(x.fastMathModes, in)
		}
	case opMemberDecorate:
		x.edit(target{in.word(1), in.word(2)}).decorate(in.word(3), in.word(4))
	case opGroupDecorate:
		for _, id := range in.from(2) {
			x.edit(whole(id)).inherit(x.notesOn(whole(in[1])))
		}
	case opGroupMemberDecorate:
		for i := 2; i+1 < len(in); i += 2 {
			x.edit(target{in[i], in[i+1]}).inherit(x.notesOn(whole(in[1])))
		}
	}
}
