package main

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/testkit/khronos"
)

// node is an element of vk.xml, or, with no tag, a run of text.
type node struct {
	tag      string
	attr     map[string]string
	children []*node
	data     string
}

// UnmarshalXML keeps text and elements in order, since C declarations mix them.
// It leaves out comments and whatever is not for Vulkan proper.
func (n *node) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	n.tag = start.Name.Local
	n.attr = map[string]string{}
	for _, a := range start.Attr {
		n.attr[a.Name.Local] = a.Value
	}
	for {
		token, err := d.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			child := new(node)
			if err := child.UnmarshalXML(d, token); err != nil {
				return err
			}
			apis := cmp.Or(child.attr["api"], child.attr["supported"], "vulkan")
			if child.tag != "comment" && slices.Contains(strings.Split(apis, ","), "vulkan") {
				n.children = append(n.children, child)
			}
		case xml.CharData:
			n.children = append(n.children, &node{data: string(token)})
		case xml.EndElement:
			return nil
		}
	}
}

// all returns the elements at a path of tags below n.
func (n *node) all(path ...string) []*node {
	if len(path) == 0 {
		return []*node{n}
	}
	var found []*node
	for _, child := range n.children {
		if child.tag == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

// text returns the text of the elements at a path below n.
func (n *node) text(path ...string) string {
	var text strings.Builder
	for _, found := range n.all(path...) {
		text.WriteString(found.data)
		for _, child := range found.children {
			text.WriteString(child.text())
		}
	}
	return text.String()
}

func (n *node) name() string { return cmp.Or(n.attr["name"], n.text("name"), n.text("proto", "name")) }

type constant struct {
	name  string
	value int64
}

// registry is vk.xml, indexed.
type registry struct {
	node          *node
	headerVersion string
	vendors       []string
	types         map[string]*node
	commands      map[string]*node
	sizes         map[string]string     // the constants that give the lengths of arrays
	values        map[string][]constant // by enum, without aliases
}

func readRegistry() (*registry, error) {
	path, err := khronos.Find(khronos.Registry)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := &registry{node: new(node), sizes: map[string]string{}, values: map[string][]constant{}}
	if err := xml.Unmarshal(data, r.node); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	r.types = byName(r.node.all("types", "type"))
	r.commands = byName(r.node.all("commands", "command"))
	words := strings.Fields(r.types["VK_HEADER_VERSION"].text())
	r.headerVersion = words[len(words)-1]
	for _, tag := range r.node.all("tags", "tag") {
		r.vendors = append(r.vendors, tag.name())
	}
	r.readValues()
	return r, nil
}

// latestVersion returns the name in Go of the last version of Vulkan that the registry describes.
func (r *registry) latestVersion() string {
	versions := r.node.all("feature")
	return versionName(versions[len(versions)-1].name())
}

func byName(nodes []*node) map[string]*node {
	index := map[string]*node{}
	for _, n := range nodes {
		index[n.name()] = n
	}
	return index
}

func (r *registry) readValues() {
	for _, group := range r.node.all("enums") {
		for _, e := range group.all("enum") {
			if group.name() == "API Constants" {
				r.sizes[e.name()] = e.attr["value"]
			} else {
				r.addValue(group.name(), e, "")
			}
		}
	}
	for _, owner := range append(r.node.all("feature"), r.node.all("extensions", "extension")...) {
		for _, e := range owner.all("require", "enum") {
			// Provisional values may change, but portability needs its structure types.
			if enum := e.attr["extends"]; enum != "" && (e.attr["protect"] == "" || enum == "VkStructureType") {
				r.addValue(enum, e, owner.attr["number"])
			}
		}
	}
}

func (r *registry) addValue(enum string, e *node, extension string) {
	if _, known := r.value(enum, e.name()); known || e.attr["alias"] != "" {
		return
	}
	value := number(e.attr["value"])
	switch {
	case e.attr["bitpos"] != "":
		value = 1 << number(e.attr["bitpos"])
	case e.attr["offset"] != "":
		value = 1e9 + (number(cmp.Or(e.attr["extnumber"], extension))-1)*1000 + number(e.attr["offset"])
	}
	if e.attr["dir"] == "-" {
		value = -value
	}
	r.values[enum] = append(r.values[enum], constant{e.name(), value})
}

func (r *registry) value(enum, name string) (int64, bool) {
	for _, c := range r.values[enum] {
		if c.name == name {
			return c.value, true
		}
	}
	return 0, false
}

// number reads an attribute; one that is absent is 0.
func number(text string) int64 {
	n, _ := strconv.ParseInt(text, 0, 64)
	return n
}

// canonical follows a type's aliases.
func (r *registry) canonical(name string) string {
	for r.types[name] != nil && r.types[name].attr["alias"] != "" {
		name = r.types[name].attr["alias"]
	}
	return name
}

// structureType returns the name of a struct's sType, or "".
func (r *registry) structureType(name string) string {
	if members := r.types[name].all("member"); len(members) > 0 {
		return members[0].attr["values"]
	}
	return ""
}
