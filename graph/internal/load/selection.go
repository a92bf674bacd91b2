package load

// What a scene takes from the file of a model.

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/gltf"
	"github.com/vkrun/vkrun/spec"
)

// selectionOf returns the options of the glTF reader that a mesh's keys stand for.
func selectionOf(source spec.Mesh) gltf.Selection {
	return gltf.Selection{Node: choiceOf(source.Node, source.NodeIndex), Animation: animationOf(source.Animation)}
}

func animationOf(source spec.Value[spec.Animation]) gltf.Choice {
	switch {
	case !source.Written() || source.V.Off:
		return gltf.Choice{}
	case source.V.Name != "":
		return gltf.Named(source.V.Name)
	}
	return gltf.Numbered(source.V.Index)
}

func choiceOf(name spec.Value[string], index spec.Value[int]) gltf.Choice {
	switch {
	case name.Written():
		return gltf.Named(name.V)
	case index.Written():
		return gltf.Numbered(index.V)
	}
	return gltf.Choice{}
}

// selectFromGLTF parses the file once, however many meshes choose from it.
func (m *model) selectFromGLTF() (*gltf.Model, error) {
	parsed, err := remember(m.cache, m.file.stamp, func() (*gltf.File, error) {
		data, err := m.file.read(limit.ModelBinaryBytes)
		if err != nil {
			return nil, err
		}
		return gltf.Parse(data)
	})
	if err != nil {
		return nil, err
	}
	selected, err := m.selectFrom(parsed)
	if err != nil && m.isNamedAsBuffers && !m.selection.PointsAndLines { // a cloud of points may be there for a compute pass alone
		m.selection.PointsAndLines = true
		selected, err = m.selectFrom(parsed)
	}
	return selected, err
}

func (m *model) selectFrom(parsed *gltf.File) (*gltf.Model, error) {
	return remember(m.cache, fmt.Sprintf("%#v %s", m.selection, m.file.stamp), func() (*gltf.Model, error) {
		return parsed.Select(m.selection)
	})
}

// checkSelectionOfOBJ refuses what only a glTF has.
func (m *model) checkSelectionOfOBJ() error {
	if m.selection.Node != (gltf.Choice{}) {
		return asset.Errorf("remove node, or convert the model to glTF", "an OBJ has no nodes")
	}
	if m.selection.Animation != (gltf.Choice{}) {
		return asset.Errorf("remove animation, or export the model as glTF", "an OBJ has no animations")
	}
	return nil
}
