package spec

// Fills the typed scene from nodes whose shape has been checked, following the fields' key tags.

import (
	"encoding/hex"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// decoder is a type that reads itself.
type decoder interface{ decode(n *node) }

func decodeScene(root *node, scene *Scene) {
	decodeStruct(root, reflect.ValueOf(scene).Elem())
	var names []string
	for _, section := range []string{"images", "buffers", "meshes"} {
		if resources := root.get(section); resources != nil {
			for _, key := range resources.keys {
				names = append(names, key.text)
			}
		}
	}
	slices.Sort(names)
	for i := range scene.Passes {
		if pass := &scene.Passes[i]; pass.Broken {
			pass.Doubts = doubts(pass.Kind, itemsOf(root.get("passes"))[i], names)
		}
	}
}

// doubts lists what a broken pass may touch. A slip in a colour or a uniform casts none.
func doubts(kind string, pass *node, resources []string) []string {
	mentioned := func(root *node) (names []string) {
		root.walk(func(n *node) {
			name := strings.TrimSuffix(n.text, ".previous")
			if _, known := slices.BinarySearch(resources, name); known || name == "swapchain" {
				names = append(names, name)
			}
		})
		return names
	}
	harmless := kind == "clear" || kind == "draw" || kind == "compute"
	pass.walk(func(n *node) {
		harmless = harmless && !n.unsure && (!n.bad || len(mentioned(n)) == 0)
	})
	if harmless {
		return nil
	}
	return append(mentioned(pass), "swapchain")
}

func decodeValue(n *node, v reflect.Value) {
	if self, ok := v.Addr().Interface().(decoder); ok {
		self.decode(n)
		return
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(n.text)
	case reflect.Bool:
		v.SetBool(n.number != 0)
	case reflect.Int:
		v.SetInt(int64(n.number))
	case reflect.Float64:
		v.SetFloat(numberOf(n))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		decodeValue(n, v.Elem())
	case reflect.Array:
		for i, item := range n.items {
			decodeValue(item, v.Index(i))
		}
	case reflect.Slice:
		decodeSlice(n, v)
	case reflect.Struct:
		decodeStruct(n, v)
	}
}

// numberOf also reads a fraction, which a tolerance may be.
func numberOf(n *node) float64 {
	above, below, isFraction := strings.Cut(n.text, "/")
	if !isFraction {
		return n.number
	}
	numerator, _ := parseNumber(above)
	denominator, _ := parseNumber(below)
	return numerator / denominator
}

// itemsOf lets one item stand alone for a list.
func itemsOf(n *node) []*node {
	if n.kind == listNode {
		return n.items
	}
	return []*node{n}
}

func decodeSlice(n *node, v reflect.Value) {
	items := itemsOf(n)
	element := v.Type().Elem()
	if _, isEntry := reflect.New(element).Interface().(interface{ entry() }); isEntry {
		items = n.items
	} else if element.Kind() == reflect.Float64 {
		items = nil
		n.walk(func(leaf *node) {
			if leaf.kind != listNode {
				items = append(items, leaf)
			}
		})
	}
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	kept := 0
	for _, item := range items {
		if !item.bad || element.Kind() == reflect.Struct && fieldsOf(element).keepsPlace {
			decodeValue(item, v.Index(kept))
			kept++
		}
	}
	v.SetLen(kept)
}

// fields says where a struct's keys go.
type fields struct {
	byKey       map[string][]int
	alone       []int // takes a scalar that stands for the whole map
	pos, broken []int
	keepsPlace  bool // it stays in its list when it is bad, marked Broken
}

var fieldCache sync.Map

func fieldsOf(t reflect.Type) *fields {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.(*fields)
	}
	f := &fields{byKey: map[string][]int{}}
	for _, field := range reflect.VisibleFields(t) {
		key, option, _ := strings.Cut(field.Tag.Get("key"), ",")
		if key != "" {
			f.byKey[key] = field.Index
		}
		switch {
		case option == "alone":
			f.alone = field.Index
		case field.Name == "Pos":
			f.pos = field.Index
		case field.Name == "Broken":
			f.broken, f.keepsPlace = field.Index, true
		case field.Name == "Value" && key == "": // an Entry: its name counts even so
			f.keepsPlace = field.Type.Kind() == reflect.Struct
		}
	}
	fieldCache.Store(t, f)
	return f
}

func decodeStruct(n *node, v reflect.Value) {
	f := fieldsOf(v.Type())
	if f.pos != nil {
		v.FieldByIndex(f.pos).Set(reflect.ValueOf(n.pos))
	}
	if f.broken != nil {
		v.FieldByIndex(f.broken).SetBool(n.damaged())
	}
	if n.bad {
		return
	}
	if n.kind == stringNode && f.alone != nil {
		decodeValue(n, v.FieldByIndex(f.alone))
	}
	for i, key := range n.keys {
		if index := f.byKey[key.text]; index != nil && !n.items[i].bad {
			decodeValue(n.items[i], v.FieldByIndex(index))
		}
	}
}

func (v *Value[T]) decode(n *node) {
	if !n.damaged() {
		v.Pos = n.pos
		decodeValue(n, reflect.ValueOf(&v.V).Elem())
	}
}

func (*Entry[T]) entry() {}

func (e *Entry[T]) decode(n *node) {
	e.Name, e.Pos = n.key.text, n.key.pos
	decodeValue(n, reflect.ValueOf(&e.Value).Elem())
}

func (p *Pass) decode(n *node) {
	decodeStruct(n, reflect.ValueOf(p).Elem())
	if n.kind == stringNode && !n.bad {
		p.Kind = n.text
	}
	for i, body := range n.items {
		if n.bad || body.bad {
			continue
		}
		p.Kind, p.Pos = n.keys[i].text, n.keys[i].pos
		if name := body.get("name"); name != nil {
			p.Name = name.text
		}
		if once := body.get("once"); once != nil {
			p.Once.decode(once)
		}
	}
}

func (d *Data) decode(n *node) { *d = decodeData(n) }

func decodeData(n *node) Data {
	data := Data{Pos: n.pos, Text: n.text, Quoted: n.quoted}
	switch {
	case n.bad:
		data.Text = ""
	case n.kind == numberNode:
		data.Text = strconv.FormatFloat(n.number, 'f', -1, 64)
	case n.kind == listNode:
		data.List = make([]Data, len(n.items))
		for i, item := range n.items {
			data.List[i] = decodeData(item)
		}
	case n.kind == mapNode:
		data.Map = make([]Entry[Data], len(n.items))
		for i, item := range n.items {
			data.Map[i].decode(item)
		}
	default:
		if truth, ok := parseBool(n.text); ok {
			data.Text = strconv.FormatBool(truth != 0)
		}
	}
	return data
}

// Color returns the colour that "#rrggbb" or "#rrggbbaa" stands for, or nil for any other value.
func (d Data) Color() *Color {
	digits, isHex := strings.CutPrefix(d.Text, "#")
	bytes, err := hex.DecodeString(digits)
	if !isHex || err != nil || len(bytes) < 3 || len(bytes) > 4 {
		return nil
	}
	color := &Color{Pos: d.Pos, Hex: true}
	for _, b := range bytes {
		color.Channels = append(color.Channels, float64(b)/255)
	}
	return color
}

func (c *Color) decode(n *node) {
	if n.kind == stringNode {
		*c = *Data{Pos: n.pos, Text: n.text}.Color()
		return
	}
	c.Pos = n.pos
	decodeValue(n, reflect.ValueOf(&c.Channels).Elem())
}

func (s *Shader) decode(n *node) {
	s.Pos = n.pos
	if strings.Contains(n.text, "\n") {
		s.Text, s.Origin = n.text, n.origin
	} else {
		s.Path = n.text
	}
}

func (m *Mips) decode(n *node) {
	*m = Mips(max(n.number, 1))
	if n.kind == boolNode && n.number != 0 {
		*m = AllMips
	}
}

func (c *ImageCount) decode(n *node) {
	c.Count, c.AboveMin = int(n.number), n.kind == stringNode
	if _, more, found := strings.Cut(n.text, "+"); found && c.AboveMin {
		c.Count, _ = strconv.Atoi(strings.TrimSpace(more))
	}
}
