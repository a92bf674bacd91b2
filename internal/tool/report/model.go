package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
)

// Model is a mesh from a file. Its bounds are the file's, before any fitting.
type Model struct {
	Name      string     `json:"name"`
	Min       [3]float64 `json:"min"`
	Max       [3]float64 `json:"max"`
	Fitted    bool       `json:"fitted"`
	Triangles int        `json:"triangles"`
	Lines     int        `json:"lines,omitempty"`
	Points    int        `json:"points,omitempty"`
	Vertices  int        `json:"vertices"`
	Materials []Material `json:"materials"`
	LeftOut   []string   `json:"left_out,omitempty"`

	Animations []Animation `json:"animations,omitempty"`

	mayBeUnseen, givesMaterials bool
}

// Material is one of a model's materials.
type Material struct {
	Name        string   `json:"name"`
	Triangles   int      `json:"triangles"`
	Textures    []string `json:"textures"`
	Alpha       string   `json:"alpha"` // opaque, mask or blend
	DoubleSided bool     `json:"double_sided"`
	Ignored     []string `json:"ignored,omitempty"`
}

// ModelOf puts a model into words.
func ModelOf(source plan.Model) Model {
	m := source.Mesh
	model := Model{
		Name:           source.Name,
		Min:            m.Bounds.Min,
		Max:            m.Bounds.Max,
		Fitted:         m.Fitted,
		Triangles:      len(m.Indices) / 3,
		Lines:          len(m.Lines.Indices) / 2,
		Points:         len(m.Points.Indices),
		Vertices:       m.Vertices,
		LeftOut:        m.LeftOut,
		Animations:     animationsOf(source),
		mayBeUnseen:    source.MayBeUnseen,
		givesMaterials: source.GivesMaterials,
	}
	triangles := map[*mesh.Material]int{}
	for _, part := range m.Parts {
		triangles[part.Material] += part.Count / 3
	}
	for _, given := range m.Materials() {
		material := Material{
			Name:        given.Name,
			Triangles:   triangles[given],
			Textures:    []string{},
			Alpha:       "opaque",
			DoubleSided: given.DoubleSided,
			Ignored:     given.Ignored,
		}
		if given.Blends {
			material.Alpha = "blend"
		} else if given.AlphaCutoff > 0 {
			material.Alpha = "mask"
		}
		for slot := range mesh.Slots {
			if given.Maps[slot] != nil {
				material.Textures = append(material.Textures, slot.TextureName())
			}
		}
		model.Materials = append(model.Materials, material)
	}
	return model
}

func (m Model) shapes() string {
	text := counted(m.Triangles, "triangle", "triangles")
	if m.Lines > 0 {
		text += ", " + counted(m.Lines, "line", "lines")
	}
	if m.Points > 0 {
		text += ", " + counted(m.Points, "point", "points")
	}
	return text
}

func (m Model) bounds() string {
	point := func(p [3]float64) string { return fmt.Sprintf("(%.7g, %.7g, %.7g)", p[0]+0, p[1]+0, p[2]+0) }
	return point(m.Min) + " to " + point(m.Max)
}

// Advice says why the picture may be blank, or is "".
func (m Model) Advice() string {
	if !m.mayBeUnseen {
		return ""
	}
	return fmt.Sprintf("%s lies from %s, so it may be out of view: fit: true brings it to the origin at size 1, and fit: false leaves it there",
		Plain(m.Name), m.bounds())
}

// Omissions names what the materials that are drawn have and vkrun ignores, or is "".
func (m Model) Omissions() string {
	var ignored []string
	for _, material := range m.Materials {
		ignored = append(ignored, material.Ignored...)
	}
	if !m.givesMaterials || len(ignored) == 0 {
		return ""
	}
	slices.Sort(ignored)
	return fmt.Sprintf("the materials of %s are drawn without their %.400s", m.Name, strings.Join(slices.Compact(ignored), ", "))
}

func writeModels(w io.Writer, models []Model) {
	if len(models) > 0 {
		fmt.Fprintln(w, "\nmodels")
	}
	for _, m := range models {
		fmt.Fprintf(w, "  %s  %s, %d vertices, %s, bounds %s", Plain(m.Name), m.shapes(),
			m.Vertices, counted(len(m.Materials), "material", "materials"), m.bounds())
		if m.Fitted {
			fmt.Fprint(w, " before fit")
		}
		fmt.Fprintln(w)
		for _, material := range m.Materials {
			facts := []string{counted(material.Triangles, "triangle", "triangles")}
			if material.Alpha != "opaque" {
				facts = append(facts, "alpha "+material.Alpha)
			}
			if material.DoubleSided {
				facts = append(facts, "double-sided")
			}
			facts = append(facts, material.Textures...)
			for _, what := range material.Ignored {
				facts = append(facts, "without its "+Plain(what))
			}
			fmt.Fprintf(w, "    %s: %s\n", Plain(cmp.Or(material.Name, "(default)")), strings.Join(facts, ", "))
		}
		writeAnimations(w, m.Animations)
		for _, what := range m.LeftOut {
			fmt.Fprintf(w, "    left out: %s\n", Plain(what))
		}
		if advice := m.Advice(); advice != "" {
			fmt.Fprintf(w, "    %s\n", advice)
		}
	}
}
