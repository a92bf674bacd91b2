package proof

// A scene as a tree that can be changed, and as the text that the checker is given.

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

type (
	node = map[string]any
	list = []any
)

// text writes a scene with one resource, pass or expectation to a line. No string in it needs quotes.
func text(scene node) string {
	var out strings.Builder
	for _, key := range []string{"sync", "params", "controls", "camera", "input", "window", "windows", "swapchain", "images", "buffers", "meshes", "acceleration_structures", "passes", "expect"} {
		switch value := scene[key].(type) {
		case string:
			fmt.Fprintf(&out, "%s: %s\n", key, value)
		case node:
			for i, name := range keys(value) {
				fmt.Fprintf(&out, "%s  %s: %s\n", heading(key, i), name, flow(value[name]))
			}
		case list:
			for i, item := range value {
				fmt.Fprintf(&out, "%s  - %s\n", heading(key, i), flow(item))
			}
		}
	}
	return out.String()
}

func heading(key string, index int) string {
	if index > 0 {
		return ""
	}
	return key + ":\n"
}

var unquote = strings.NewReplacer(`"`, "", ":", ": ", ",", ", ")

func flow(value any) string {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return unquote.Replace(string(data))
}

func parse(data []byte) (scene node, err error) {
	err = yaml.Unmarshal(data, &scene)
	return scene, err
}

func keys[T any](n map[string]T) []string { return slices.Sorted(maps.Keys(n)) }

func clone[T any](value T) T {
	var copied any = value
	switch value := copied.(type) {
	case node:
		n := node{}
		for key, child := range value {
			n[key] = clone(child)
		}
		copied = n
	case list:
		l := make(list, len(value))
		for i, child := range value {
			l[i] = clone(child)
		}
		copied = l
	}
	return copied.(T)
}

// body returns what is under a pass's one key.
func body(pass any) node { return pass.(node)[keys(pass.(node))[0]].(node) }

// place is one value in a tree.
type place struct {
	key    string // its own, or that of the list that it is in
	value  any
	set    func(any)
	remove func()
}

// places lists the values under a map, the outermost of each first.
func places(n node) (all []place) {
	for _, key := range keys(n) {
		all = append(all, placesAt(place{key, n[key], func(v any) { n[key] = v }, func() { delete(n, key) }})...)
	}
	return all
}

func placesAt(p place) []place {
	all := []place{p}
	switch value := p.value.(type) {
	case node:
		all = append(all, places(value)...)
	case list:
		for i, item := range value {
			all = append(all, placesAt(place{p.key, item, func(v any) { value[i] = v }, func() { p.set(slices.Delete(slices.Clone(value), i, i+1)) }})...)
		}
	}
	return all
}

// minimize removes whatever it can from a scene while it still fails.
func minimize(scene node, fails func(node) bool) node {
	for shrunk := true; shrunk; {
		shrunk = false
		for i := 0; i < len(places(scene)); i++ {
			smaller := clone(scene)
			if p := places(smaller)[i]; p.key != "window" && p.key != "size" {
				if p.remove(); fails(smaller) {
					scene, shrunk = smaller, true
					i--
				}
			}
		}
	}
	return scene
}
