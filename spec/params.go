package spec

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec/internal/shape"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// ShapesFrame reports whether a size, a count, a condition or another computed value depends on the param.
// Any other param feeds uniforms only, and a change of it leaves the passes and resources as they are.
// The answer holds for the present values: a condition may switch on a pass that depends on more.
func (s *Scene) ShapesFrame(param string) bool { return s.source != nil && s.source.shaping[param] }

// HasOverrides reports whether some param has been given another value since the file was read.
func (s *Scene) HasOverrides() bool { return s.source != nil && s.source.params != nil }

// SetParam overrides a param with a value written as it would be in the scene.
// If the param shapes the frame, the scene is expanded again, which undoes any change that was not made with Adjust.
// After an error the scene is as it was.
func (s *Scene) SetParam(name, value string) error {
	changed, found, err := s.WithParams(map[string]string{name: value})
	if err != nil {
		return err
	}
	if changed == nil || changed.Broken && !s.Broken {
		return fmt.Errorf("with %s = %s: %s", name, value, found.Errors()[0])
	}
	*s = *changed
	return nil
}

// WithParams returns the scene as it is with those params overridden, and all that Load would find in it.
// The error is for a param that the scene lacks, or a value that is not YAML. It leaves s as it is, and reads
// no file but a module that was switched off until now. If none of the params shapes the frame, nothing is expanded.
func (s *Scene) WithParams(values map[string]string) (*Scene, Diagnostics, error) {
	changed := *s
	overrides := map[string]*node{}
	reshapes := false
	changed.Params = slices.Clone(s.Params)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		i := slices.IndexFunc(s.Params, func(p Entry[Data]) bool { return p.Name == name })
		if i < 0 {
			return nil, nil, s.unknownParam(name)
		}
		value, err := parseOverride(name, values[name])
		if err != nil {
			return nil, nil, err
		}
		changed.Params[i].Value = decodeData(value)
		overrides[name] = value
		reshapes = reshapes || s.ShapesFrame(name)
	}
	if s.source == nil {
		return &changed, nil, nil
	}
	written := *s.source
	written.params = cmp.Or(written.params, written.scene.Root.Get("params"))
	written.scene.Root = withParams(written.scene.Root, overrides)
	changed.source = &written
	if !reshapes {
		return &changed, slices.Clone(written.found), nil
	}
	scene, found := s.expandAgain(&written, nil)
	return scene, found, nil
}

// WrittenParam is Param, but gives the value in the file even if that has been overridden.
func (s *Scene) WrittenParam(name string) (Data, bool) {
	if s.source == nil || s.source.params.Get(name) == nil {
		return s.Param(name)
	}
	return decodeData(s.source.params.Get(name)), true
}

func (s *Scene) unknownParam(name string) error {
	names := make([]string, len(s.Params))
	for i, param := range s.Params {
		names[i] = param.Name
	}
	return fmt.Errorf("%s has no param %q: %s", s.File, name, diag.Suggest(name, "params", names))
}

func parseOverride(name, text string) (*node, error) {
	value := &node{Kind: tree.String, Text: strings.TrimSpace(text)}
	if strings.HasPrefix(value.Text, "[") || strings.HasPrefix(value.Text, "{") {
		checked := shape.Param(text)
		if len(checked.Found) > 0 {
			return nil, fmt.Errorf("the value of %s: %s", name, checked.Found[0].Message)
		}
		value = checked.Root
	}
	value.Walk(func(n *node) { n.Pos = diag.Start(diag.Override + name) })
	return value, nil
}

// withParams returns a copy of a scene's root that shares all but those params with it.
func withParams(root *node, overrides map[string]*node) *node {
	if len(overrides) == 0 {
		return root
	}
	changed := *root
	params := *root.Get("params")
	changed.Items = slices.Clone(root.Items)
	params.Items = slices.Clone(params.Items)
	for i, key := range params.Keys {
		if value := overrides[key.Text]; value != nil {
			params.Items[i] = value
			value.Key = key
		}
	}
	changed.Set(params.Key, &params)
	return &changed
}
