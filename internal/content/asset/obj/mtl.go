package obj

// Reads the materials of an MTL file as metallic-roughness materials.

import (
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Library is an MTL file.
type Library struct {
	Materials map[string]*mesh.Material
	Fault     *asset.Error // the first line that could not be read. Such lines are skipped
}

// definition is a material being read.
type definition struct {
	material *mesh.Material
	given    map[string]bool // keywords
	folder   string
	images   map[string]*mesh.Image // of the whole file, by path
}

// ParseLibrary reads an MTL file, which lies in that folder as seen from the model's.
func ParseLibrary(text, folder string) *Library {
	library := &Library{Materials: map[string]*mesh.Material{}}
	images := map[string]*mesh.Image{}
	line := 0
	if fault := asset.FailedDownload([]byte(text[:min(len(text), 256)])); fault != nil {
		library.Fault = fault.At(1)
		return library
	}
	var current *definition
	// Not statements, since here a backslash separates folders and a name may hold a #.
	for statement := range strings.Lines(text) {
		line++
		keyword, rest := firstWord(statement)
		keyword = strings.ToLower(keyword)
		if keyword == "newmtl" {
			if len(library.Materials) == limit.ModelMaterials {
				library.Fault = asset.Limitf("merge materials", "the file is over the limit of %d materials", limit.ModelMaterials).At(line)
				break
			}
			current = &definition{mesh.Plain(), map[string]bool{}, folder, images}
			current.material.Name = withoutComment(rest)
			library.Materials[current.material.Name] = current.material
		} else if current != nil && !current.read(keyword, rest) && library.Fault == nil {
			library.Fault = asset.Errorf("correct the line, or export the model again", "%.60q is not a value for %s", rest, keyword).At(line)
		}
	}
	for _, material := range library.Materials {
		showMaps(material)
		doubtMappings(material)
	}
	return library
}

func firstWord(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	if end := strings.IndexAny(text, " \t"); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}

// showMaps lifts a colour of zero that has a map. Exporters such as Maya's write that when the map takes the colour's place.
func showMaps(m *mesh.Material) {
	if color := m.Maps[mesh.BaseColor]; color != nil && color.Source.Image != nil && [3]float64(m.BaseColor[:]) == [3]float64{} {
		copy(m.BaseColor[:], []float64{1, 1, 1})
	}
	if m.Maps[mesh.Emissive] != nil && m.Emissive == [3]float64{} {
		m.Emissive = [3]float64{1, 1, 1}
	}
}

// doubtMappings finds a map whose own scale and offset are lost, since an OBJ has one set of coordinates.
func doubtMappings(m *mesh.Material) {
	for slot := range mesh.Slots {
		own := m.MappingOf(slot)
		if own != m.MainMapping() && own != mesh.Untransformed(0) {
			m.Doubt("give all its maps the same -s and -o", "has its %s read with the -s and -o of its first map", slot.TextureName())
		}
	}
}

// leadingNumbers takes up to three numbers from the start of text.
func leadingNumbers(text string) (numbers []float64, rest string) {
	for len(numbers) < 3 {
		word, after := firstWord(text)
		x, err := strconv.ParseFloat(word, 32)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			break
		}
		numbers = append(numbers, x)
		text = after
	}
	return numbers, text
}

// read applies one statement, and reports whether its value could be read. Unknown keywords are ignored.
func (d *definition) read(keyword, text string) bool {
	switch keyword {
	case "kd", "ke", "d", "tr", "ns", "pr", "pm":
		value, _, _ := strings.Cut(strings.TrimPrefix(text, "-halo"), "#")
		numbers, rest := leadingNumbers(value)
		if len(numbers) > 0 {
			d.setFactor(keyword, numbers)
			d.given[keyword] = true
		}
		isColor := keyword == "kd" || keyword == "ke"
		isPartial := isColor && len(numbers) < 3 && (len(numbers) == 2 || rest != "") // as with a decimal comma
		return len(numbers) > 0 && !isPartial
	case "map_ks", "map_ns", "map_tr", "map_ps", "disp", "decal", "refl":
		if text != "" {
			d.ignore(keyword)
		}
	case "map_kd", "map_ke", "map_d", "map_pr", "map_pm", "norm", "map_bump", "bump":
		if texture, strength := d.readMap(text); texture != nil {
			d.setMap(keyword, texture, strength)
			d.given[keyword] = true
		}
	}
	return true
}

func (d *definition) ignore(what string) {
	if !slices.Contains(d.material.Ignored, what) {
		d.material.Ignored = append(d.material.Ignored, what)
	}
}

func (d *definition) setFactor(keyword string, numbers []float64) {
	m := d.material
	share := min(max(numbers[0], 0), 1)
	color := [3]float64{numbers[0], numbers[0], numbers[0]}
	copy(color[:], numbers)
	switch {
	case keyword == "kd":
		copy(m.BaseColor[:], color[:])
	case keyword == "ke":
		m.Emissive = color
	case keyword == "d":
		m.BaseColor[3] = share
	case keyword == "tr" && !d.given["d"] && share < 1: // some exporters write Tr 1 for opaque
		m.BaseColor[3] = 1 - share
	case keyword == "pm":
		m.Metallic = share
	case keyword == "pr":
		m.Roughness = share
	case keyword == "ns" && !d.given["pr"] && !d.given["map_pr"]: // the roughness whose highlight is as wide as that exponent's
		m.Roughness = math.Pow(2/(max(numbers[0], 0)+2), 0.25)
	}
	m.Blends = m.BaseColor[3] < 1
}

func (d *definition) setMap(keyword string, texture *mesh.Map, strength float64) {
	m := d.material
	setChannel := func(slot mesh.Slot, channel int) {
		image := texture.Source.Image
		if m.Maps[slot] == nil {
			m.Maps[slot] = texture
			texture.Source.Image = nil
		}
		m.Maps[slot].Source.Channels[channel] = image
	}
	switch keyword {
	case "map_kd":
		if earlier := m.Maps[mesh.BaseColor]; earlier != nil {
			texture.Source.Channels = earlier.Source.Channels
		}
		m.Maps[mesh.BaseColor] = texture
	case "map_d":
		setChannel(mesh.BaseColor, 3)
		m.AlphaCutoff = 0.5
	case "map_ke":
		m.Maps[mesh.Emissive] = texture
	case "map_pr":
		setChannel(mesh.MetallicRoughness, 1)
		if !d.given["pr"] {
			m.Roughness = 1
		}
	case "map_pm":
		setChannel(mesh.MetallicRoughness, 2)
		if !d.given["pm"] {
			m.Metallic = 1
		}
	default:
		if keyword == "norm" || !d.given["norm"] {
			texture.Source.MayBeHeights = keyword != "norm"
			m.Maps[mesh.Normal] = texture
			m.NormalScale = strength
		}
	}
}

// optionsFirst drops a comment, and moves the options that follow a path to the front, as in Maya's "bump a.png -bm 0.5".
func optionsFirst(text string) string {
	if before, _, _ := strings.Cut(text, " #"); path.Ext(before) != "" {
		text = strings.TrimSpace(before)
	}
	first := len(text)
	for _, option := range []string{" -bm ", " -s ", " -o ", " -mm ", " -clamp "} {
		if at := strings.Index(text, option); at >= 0 {
			first = min(first, at)
		}
	}
	if strings.HasPrefix(text, "-") || path.Ext(text[:first]) == "" {
		return text
	}
	return strings.TrimSpace(text[first:] + " " + text[:first])
}

// readMap reads the options and the path of a texture. It returns nil if there is no path.
func (d *definition) readMap(text string) (texture *mesh.Map, strength float64) {
	offset := [2]float64{}
	scale := [2]float64{1, 1}
	strengths := [1]float64{1}
	texture = &mesh.Map{}
	text = optionsFirst(text)
	for isOption := true; isOption; {
		option, rest := firstWord(text)
		numbers, afterNumbers := leadingNumbers(rest)
		word, afterWord := firstWord(rest)
		switch option {
		case "-o":
			copy(offset[:], numbers)
			text = afterNumbers
		case "-s":
			copy(scale[:], numbers)
			text = afterNumbers
		case "-bm":
			copy(strengths[:], numbers)
			text = afterNumbers
		case "-t", "-mm", "-boost", "-texres":
			text = afterNumbers
			if option == "-mm" && !slices.Equal(numbers, []float64{0, 1}) {
				d.ignore("the option -mm")
			}
		case "-clamp", "-blendu", "-blendv", "-cc", "-imfchan", "-type", "-colorspace":
			text = afterWord
			if option == "-imfchan" && (word == "g" || word == "b") {
				d.material.Doubt("give each map a grey picture of its own", "takes a map from one channel with -imfchan, which vkrun ignores")
			}
			if option == "-clamp" && word == "on" {
				texture.Sampler.Wrap = [2]vk.SamplerAddressMode{vk.SamplerAddressModeClampToEdge, vk.SamplerAddressModeClampToEdge}
			}
		default:
			isOption = false
		}
	}
	name := strings.ReplaceAll(strings.Trim(text, `" `), `\`, "/")
	if name == "" {
		return nil, 0
	}
	if !path.IsAbs(name) && !strings.Contains(name, ":") {
		name = path.Join(d.folder, name)
	}
	if d.images[name] == nil {
		d.images[name] = &mesh.Image{Name: name, Path: name}
	}
	texture.Source.Image = d.images[name]
	// The options count v from the bottom, and the mesh from the top.
	texture.UV = mesh.Mapping{
		U:      [2]float64{scale[0], 0},
		V:      [2]float64{0, scale[1]},
		Offset: [2]float64{offset[0], 1 - scale[1] - offset[1]},
	}
	return texture, strengths[0]
}
