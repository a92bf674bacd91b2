package spec

// Fills the typed scene from nodes whose shape has been checked, following the fields' key tags.

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/spec/internal/tree"
)

// decoder is a type that reads itself.
type decoder interface{ decode(n *node) }

func decodeScene(root *node, scene *Scene) {
	decodeStruct(root, reflect.ValueOf(scene).Elem())
	scene.fillWindows(root.Get("windows"))
	var names []string
	for _, section := range []string{"images", "buffers", "meshes", "acceleration_structures", "windows"} {
		if resources := root.Get(section); resources != nil {
			for _, key := range resources.Keys {
				names = append(names, key.Text)
			}
		}
	}
	slices.Sort(names)
	for i := range scene.Passes {
		if pass := &scene.Passes[i]; pass.Broken {
			pass.Doubts = doubts(pass.Kind, root.Get("passes").AsList()[i], names)
		}
	}
}

// doubts lists what a broken pass may touch. A slip in a colour or a uniform casts none.
func doubts(kind string, pass *node, resources []string) []string {
	mentioned := func(root *node) (names []string) {
		root.Walk(func(n *node) {
			name := strings.TrimSuffix(n.Text, ".previous")
			if _, known := slices.BinarySearch(resources, name); known || name == "swapchain" {
				names = append(names, name)
			}
		})
		return names
	}
	harmless := slices.Contains([]string{"clear", "draw", "compute", "trace"}, kind)
	pass.Walk(func(n *node) {
		harmless = harmless && !n.Unsure && (!n.Bad || len(mentioned(n)) == 0)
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
		v.SetString(n.Text)
	case reflect.Bool:
		v.SetBool(n.Number != 0)
	case reflect.Int:
		v.SetInt(int64(n.Number))
	case reflect.Float64:
		v.SetFloat(numberOf(n))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		decodeValue(n, v.Elem())
	case reflect.Array:
		for i, item := range n.AsList()[:min(len(n.AsList()), v.Len())] {
			decodeValue(item, v.Index(i))
		}
	case reflect.Slice:
		decodeSlice(n, v)
	case reflect.Struct:
		decodeStruct(n, v)
	}
}

// numberOf also reads a fraction, which a tolerance may be, and the .inf and .nan that a buffer may hold.
func numberOf(n *node) float64 {
	if number, ok := NonFinite(n.Text); ok {
		return number
	}
	above, below, isFraction := strings.Cut(n.Text, "/")
	if !isFraction {
		return n.Number
	}
	numerator, _ := tree.ParseNumber(above)
	denominator, _ := tree.ParseNumber(below)
	return numerator / denominator
}

func decodeSlice(n *node, v reflect.Value) {
	items := n.AsList()
	element := v.Type().Elem()
	if _, isEntry := reflect.New(element).Interface().(interface{ entry() }); isEntry {
		items = n.Items
	} else if element.Kind() == reflect.Float64 {
		items = nil
		n.Walk(func(leaf *node) {
			if leaf.Kind != tree.List {
				items = append(items, leaf)
			}
		})
	}
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	kept := 0
	for _, item := range items {
		if !item.Bad || element.Kind() == reflect.Struct && fieldsOf(element).keepsPlace {
			decodeValue(item, v.Index(kept))
			kept++
		}
	}
	v.SetLen(kept)
}

// fields says where a struct's keys go.
type fields struct {
	byKey       map[string][]keyField
	alone       []int // takes a scalar that stands for the whole map
	pos, broken []int
	keepsPlace  bool // it stays in its list when it is bad, marked Broken
}

// keyField is a field that takes a key. A key that has several forms has a field for each: "text", "numbers", "list" or "map",
// or "flat" and "nested" for two kinds of list.
type keyField struct {
	index []int
	form  string
}

func (f keyField) takes(n *node) bool {
	switch f.form {
	case "text":
		return n.Kind == tree.String
	case "numbers":
		return n.Kind == tree.Number || n.Kind == tree.List
	case "list":
		return n.Kind == tree.List
	case "flat":
		return !n.IsNested()
	case "nested":
		return n.IsNested()
	case "map":
		return n.Kind == tree.Map
	}
	return true
}

var fieldCache sync.Map

func fieldsOf(t reflect.Type) *fields {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.(*fields)
	}
	f := &fields{byKey: map[string][]keyField{}}
	for _, field := range reflect.VisibleFields(t) {
		key, option, _ := strings.Cut(field.Tag.Get("key"), ",")
		if key != "" {
			f.byKey[key] = append(f.byKey[key], keyField{field.Index, option})
		}
		switch {
		case option == "alone":
			f.alone = field.Index
		case field.Name == "Pos":
			f.pos = field.Index
		case field.Name == "Broken":
			f.broken = field.Index
			f.keepsPlace = true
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
		v.FieldByIndex(f.pos).Set(reflect.ValueOf(n.Pos))
	}
	if f.broken != nil {
		v.FieldByIndex(f.broken).SetBool(n.Damaged())
	}
	if n.Bad {
		return
	}
	if n.Kind == tree.String && f.alone != nil {
		decodeValue(n, v.FieldByIndex(f.alone))
	}
	for i, key := range n.Keys {
		for _, field := range f.byKey[key.Text] {
			if !n.Items[i].Bad && field.takes(n.Items[i]) {
				decodeValue(n.Items[i], v.FieldByIndex(field.index))
			}
		}
	}
}

func (v *Value[T]) decode(n *node) {
	if !n.Damaged() {
		v.Pos = n.Pos
		decodeValue(n, reflect.ValueOf(&v.V).Elem())
	}
}

func (*Entry[T]) entry() {}

func (e *Entry[T]) decode(n *node) {
	e.Name = n.Key.Text
	e.Pos = n.Key.Pos
	decodeValue(n, reflect.ValueOf(&e.Value).Elem())
}

func (p *Pass) decode(n *node) {
	decodeStruct(n, reflect.ValueOf(p).Elem())
	if n.Kind == tree.String && !n.Bad {
		p.Kind = n.Text
	}
	for i, body := range n.Items {
		if n.Bad || body.Bad {
			continue
		}
		p.Kind = n.Keys[i].Text
		p.Pos = n.Keys[i].Pos
		if name := body.Get("name"); name != nil {
			p.Name = name.Text
		}
		if once := body.Get("once"); once != nil {
			p.Once.decode(once)
		}
	}
}

func (d *Data) decode(n *node) { *d = decodeData(n) }

func decodeData(n *node) Data {
	data := Data{Pos: n.Pos, Text: n.Text, Quoted: n.Quoted, MayNameBuffer: n.MayNameBuffer}
	switch {
	case n.Bad:
		data.Text = ""
	case n.Kind == tree.Number:
		if whole, ok := data.Integer(); ok { // a 64-bit member takes more digits than a float64 has
			data.Text = whole.String()
		} else {
			data.Text = n.DataText()
		}
	case n.Kind == tree.List:
		data.List = make([]Data, len(n.Items))
		for i, item := range n.Items {
			data.List[i] = decodeData(item)
		}
	case n.Kind == tree.Map:
		data.Map = make([]Entry[Data], len(n.Items))
		for i, item := range n.Items {
			data.Map[i].decode(item)
		}
	default:
		data.Text = n.DataText()
	}
	return data
}

// Color returns the colour that "#rrggbb" or "#rrggbbaa" stands for, or nil for any other value.
func (d Data) Color() *Color {
	if channels := tree.HexColor(d.Text); channels != nil {
		return &Color{Pos: d.Pos, Channels: channels, Hex: true}
	}
	return nil
}

func (c *Color) decode(n *node) {
	if n.Kind == tree.String {
		*c = *Data{Pos: n.Pos, Text: n.Text}.Color()
		return
	}
	c.Pos = n.Pos
	decodeValue(n, reflect.ValueOf(&c.Channels).Elem())
}

func (s *Shader) decode(n *node) {
	s.Pos = n.Pos
	switch {
	case n.Kind != tree.Map && strings.Contains(n.Text, "\n"):
		s.Text = n.Text
		s.Origin = n.Origin()
	case n.Kind != tree.Map:
		s.Path = n.Text
	case !n.Damaged(): // with a part missing, it would be compiled as something else
		decodeStruct(n, reflect.ValueOf(s).Elem())
		if source := n.Get("source"); source != nil {
			s.Origin = source.Origin()
		}
	}
}

func (i *Include) decode(n *node) {
	i.Text = n.Text
	i.Origin = n.Origin()
}

func (m *Mips) decode(n *node) {
	*m = Mips(max(n.Number, 1))
	if n.Kind == tree.Bool && n.Number != 0 {
		*m = AllMips
	}
}

func (c *ImageCount) decode(n *node) {
	c.Count = int(n.Number)
	c.AboveMin = n.Kind == tree.String
	if _, more, found := strings.Cut(n.Text, "+"); found && c.AboveMin {
		c.Count, _ = strconv.Atoi(strings.TrimSpace(more))
	}
}
