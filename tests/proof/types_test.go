package proof

// The ingredients that are made of random types: blocks that the scene fills, and variables that pass between stages.

import (
	"fmt"
	"slices"
	"strings"
)

// scalar is a GLSL type, with the prefix of its vectors and matrices.
type scalar struct {
	name, prefix string
	bits         int
}

func (s scalar) isFloat() bool  { return strings.HasPrefix(s.name, "float") || s.name == "double" }
func (s scalar) isSigned() bool { return strings.HasPrefix(s.name, "int") }

var scalarsByBits = map[int][]scalar{
	8:  {{"int8_t", "i8", 8}, {"uint8_t", "u8", 8}},
	16: {{"float16_t", "f16", 16}, {"int16_t", "i16", 16}, {"uint16_t", "u16", 16}},
	32: {{"float", "", 32}, {"float", "", 32}, {"int", "i", 32}, {"uint", "u", 32}},
	64: {{"double", "d", 64}, {"int64_t", "i64", 64}, {"uint64_t", "u64", 64}},
}

// glslType is an array if it has a length, a struct if it has members, and else a scalar, a vector or a matrix.
type glslType struct {
	name          string
	scalar        scalar
	rows, columns int
	length        int
	element       *glslType
	members       []*glslType
}

// typeMaker makes the types of one ingredient.
type typeMaker struct {
	dice       dice
	prefix     string
	scalars    []scalar
	bits       int
	hasWidth   bool // some scalar has that many bits
	arithmetic bool // without it, small types can only be stored and converted
	structs    []string
	extensions []string
}

func newTypeMaker(p *assembly, d dice, bits int) *typeMaker {
	return &typeMaker{dice: d, prefix: p.prefix, bits: bits, arithmetic: bits > 16 || d.oneIn(2), scalars: slices.Concat(scalarsByBits[32], scalarsByBits[bits], scalarsByBits[bits])}
}

func (m *typeMaker) declareIn(s *shader) {
	s.extensions, s.declarations = append(s.extensions, m.extensions...), append(s.declarations, m.structs...)
}

func (m *typeMaker) make(depth int) *glslType {
	switch choice := m.dice.below(5); {
	case depth > 0 && choice == 0:
		return &glslType{length: 1 + m.dice.below(3), element: m.make(depth - 1)}
	case depth > 0 && choice == 1:
		return m.makeStruct(depth - 1)
	}
	t := &glslType{scalar: pick(m.dice, m.scalars...), rows: 1 + m.dice.below(4), columns: 1}
	if !m.hasWidth {
		t.scalar, m.hasWidth = pick(m.dice, scalarsByBits[m.bits]...), true
	}
	switch t.name = t.scalar.name; {
	case t.rows > 1 && t.scalar.isFloat() && (m.arithmetic || t.scalar.bits > 16) && m.dice.oneIn(2):
		t.columns = 2 + m.dice.below(3)
		t.name = fmt.Sprintf("%smat%dx%d", t.scalar.prefix, t.columns, t.rows)
	case t.rows > 1:
		t.name = fmt.Sprintf("%svec%d", t.scalar.prefix, t.rows)
	}
	if name, sized := strings.CutSuffix(strings.TrimPrefix(t.scalar.name, "u"), "_t"); sized && m.arithmetic {
		m.extensions = append(m.extensions, "GL_EXT_shader_explicit_arithmetic_types_"+name)
	} else if sized {
		m.extensions = append(m.extensions, fmt.Sprintf("GL_EXT_shader_%dbit_storage", t.scalar.bits))
	}
	return t
}

func (m *typeMaker) makeMembers(depth int) *glslType {
	t := &glslType{}
	for range 1 + m.dice.below(3) {
		t.members = append(t.members, m.make(depth))
	}
	return t
}

func (m *typeMaker) makeStruct(depth int) *glslType {
	t := m.makeMembers(depth)
	t.name = fmt.Sprintf("%sStruct%d", m.prefix, len(m.structs))
	m.structs = append(m.structs, fmt.Sprintf("struct %s { %s};", t.name, m.body(t, func(int) string { return "" })))
	return t
}

func (m *typeMaker) member(i int) string { return fmt.Sprintf("%s%c", m.prefix, 'a'+i) }

func (m *typeMaker) body(t *glslType, qualifiers func(member int) string) (text string) {
	for i, member := range t.members {
		text += qualifiers(i) + member.declaration(m.member(i)) + "; "
	}
	return text
}

func (t *glslType) declaration(name string) string {
	if t.element != nil {
		return t.element.declaration(fmt.Sprintf("%s[%d]", name, t.length))
	}
	return t.name + " " + name
}

// locations returns how many a variable of the type takes.
func (t *glslType) locations() (count int) {
	if t.element != nil {
		return t.length * t.element.locations()
	}
	for _, member := range t.members {
		count += member.locations()
	}
	return count + t.columns*((t.rows*t.scalar.bits+127)/128)
}

// leaf is one scalar of a variable.
type leaf struct {
	path   string
	scalar scalar
	value  int64
}

// fill chooses a value. It returns it as a scene writes it, and visits its scalars.
func (m *typeMaker) fill(t *glslType, path string, visit func(leaf)) any {
	each := func(count int, element *glslType) (values list) {
		for i := range count {
			step := fmt.Sprintf("[%d]", i)
			if t.columns == 1 { // a vector of a type that can only be stored takes no index
				step = "." + "xyzw"[i:i+1]
			}
			values = append(values, m.fill(element, path+step, visit))
		}
		return values
	}
	switch {
	case t.element != nil:
		return each(t.length, t.element)
	case t.members != nil:
		values := node{}
		for i, member := range t.members {
			values[m.member(i)] = m.fill(member, path+"."+m.member(i), visit)
		}
		return values
	case t.columns > 1:
		return each(t.columns, &glslType{scalar: t.scalar, rows: t.rows, columns: 1})
	case t.rows > 1:
		return each(t.rows, &glslType{scalar: t.scalar, rows: 1, columns: 1})
	}
	// An integer uses all of its bits, and a double more than a float has.
	value := int64(m.dice.next() >> (65 - t.scalar.bits))
	if t.scalar.isFloat() {
		value = int64(m.dice.below(1000) + t.scalar.bits/64<<25)
	} else if t.scalar.name == "bool" {
		visit(leaf{path, t.scalar, value & 1})
		return value&1 == 1
	} else if t.scalar.isSigned() && m.dice.oneIn(2) {
		value = -value
	}
	visit(leaf{path, t.scalar, value})
	return value
}

// reading reads the scalar under that name of its variable.
func (l leaf) reading(variable string) reading {
	switch path := variable + l.path; {
	case l.scalar.name == "double":
		return reading{"uint(" + path + ")", uint32(l.value)}
	case l.scalar.isFloat():
		return reading{"uint(float(" + path + ") + 0.5)", uint32(l.value)}
	case l.scalar.bits == 64:
		return reading{fmt.Sprintf("uint(%s) + 3 * uint(%[1]s >> 32)", path), uint32(l.value) + 3*uint32(l.value>>32)}
	case l.scalar.isSigned():
		return reading{"uint(int(" + path + "))", uint32(l.value)}
	default:
		return reading{"uint(" + path + ")", uint32(l.value)}
	}
}

func (l leaf) literal() string {
	if l.scalar.name == "double" {
		return fmt.Sprint(l.value, ".0lf")
	}
	return fmt.Sprintf("%s(%d%s)", l.scalar.name, l.value, map[int]string{64: "l"}[l.scalar.bits])
}

func typedIngredients() (all []*ingredient) {
	producers := []string{"vertex", "tess_control", "tess_evaluation", "geometry"}
	for _, bits := range []int{8, 16, 32, 64} {
		for _, storage := range []string{"uniform", "push_constant", "buffer"} {
			all = append(all, &ingredient{name: fmt.Sprintf("a %s block of %d-bit types", storage, bits), exclusive: map[string]string{"push_constant": "push"}[storage],
				add: func(p *assembly, s *shader, d dice) { addBlock(p, s, newTypeMaker(p, d, bits), storage) }})
		}
		if bits > 8 {
			all = append(all, &ingredient{name: fmt.Sprintf("an interface of %d-bit types", bits), stages: producers, exclusive: "interface",
				add: func(p *assembly, s *shader, d dice) { addInterface(s, newTypeMaker(p, d, bits)) }})
		}
	}
	return all
}

func addBlock(p *assembly, s *shader, m *typeMaker, storage string) {
	d, name := m.dice, p.prefix+"block"
	m.scalars = append(m.scalars, scalar{"bool", "b", 32})
	layout := []string{pick(d, "std140", "std430", "scalar"), pick(d, "row_major", "column_major")}
	if layout[0] == "scalar" || layout[0] == "std430" && storage == "uniform" {
		m.extensions = append(m.extensions, "GL_EXT_scalar_block_layout")
	}
	read := func(l leaf) { s.readings = append(s.readings, l.reading(name)) }
	qualifiers := func(member int) string {
		if member == 0 && d.oneIn(4) {
			return "layout(offset = 32) "
		}
		return pick(d, "", "", "", "layout(row_major) ", "layout(column_major) ")
	}
	var body string
	switch storage {
	case "buffer":
		element := m.make(2)
		body, storage, layout = element.declaration("items[]")+"; ", "readonly buffer", append(layout, p.binding(d))
		elements := list{m.fill(element, ".items[0]", read), m.fill(element, ".items[1]", read)}
		s.readings = append(s.readings, reading{"uint(" + name + ".items.length())", 2})
		merge(p.scene, node{"buffers": node{name: node{"elements": elements}}})
		merge(p.pass, node{"bind": node{name: name}})
	case "push_constant":
		block := m.makeMembers(d.below(2))
		body, storage, layout = m.body(block, qualifiers), "uniform", append(layout, storage)
		merge(p.pass, node{"uniforms": m.fill(block, "", read)})
	default:
		block := m.makeMembers(2)
		body, layout = m.body(block, qualifiers), append(layout, p.binding(d))
		merge(p.pass, node{"uniforms": m.fill(block, "", read)})
	}
	m.declareIn(s)
	s.declare("layout(%s) %s %sBlock { %s} %s;", strings.Join(layout, ", "), storage, p.prefix, body, name)
}

// addInterface passes values to the next stage, in a block or in variables. Each vertex has the same, so interpolation keeps them.
func addInterface(s *shader, m *typeMaker) {
	m.arithmetic = true
	all := m.makeMembers(1)
	for all.locations() > 12 {
		m.hasWidth = false
		all = m.makeMembers(1)
	}
	var qualifiers []string
	for _, member := range all.members {
		qualifier := "flat "
		if member.scalar.isFloat() && member.scalar.bits == 32 {
			qualifier = pick(m.dice, "", "flat ", "noperspective ", "centroid ", "sample ")
		}
		qualifiers = append(qualifiers, qualifier)
	}
	isBlock, first := m.dice.oneIn(2), 1+m.dice.below(3)
	// declare returns what goes before a member's name, and what after it.
	declare := func(s *shader, direction, index string) (before, after string) {
		m.declareIn(s)
		array := map[bool]string{true: "[]"}[index != ""]
		if isBlock {
			s.declare("layout(location = %d) %s %sInterface { %s} %s%s;", first, direction, m.prefix, m.body(all, func(i int) string { return qualifiers[i] }), m.prefix+direction, array)
			return m.prefix + direction + index + ".", ""
		}
		location := first
		for i, member := range all.members {
			s.declare("layout(location = %d) %s%s %s;", location, qualifiers[i], direction, member.declaration(m.member(i)+array))
			location += member.locations()
		}
		return "", index
	}
	outBefore, outAfter := declare(s, "out", map[string]string{"tess_control": "[gl_InvocationID]"}[s.stage])
	inBefore, inAfter := declare(s.next, "in", map[bool]string{true: "[1]"}[s.next.stage != "fragment"])
	for i, member := range all.members {
		m.fill(member, "", func(l leaf) {
			s.outputs = append(s.outputs, fmt.Sprintf("%s = %s;", outBefore+m.member(i)+outAfter+l.path, l.literal()))
			s.next.readings = append(s.next.readings, l.reading(inBefore+m.member(i)+inAfter))
		})
	}
}
