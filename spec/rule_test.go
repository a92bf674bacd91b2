package spec

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/schemas"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

func TestSchemaDescribesEveryKey(t *testing.T) {
	var check func(path string, value any)
	check = func(path string, value any) {
		schema, _ := value.(map[string]any)
		for keyword, body := range schema {
			switch keyword {
			case "properties", "definitions", "patternProperties":
				for name, property := range body.(map[string]any) {
					check(path+"/"+name, property)
					if keyword == "properties" && property.(map[string]any)["description"] == nil {
						t.Errorf("%s/%s has no description", path, name)
					}
				}
			case "anyOf":
				for _, branch := range body.([]any) {
					check(path, branch)
				}
			default:
				check(path, body)
			}
		}
	}
	var root any
	if err := json.Unmarshal([]byte(schemas.Scene), &root); err != nil {
		t.Fatal(err)
	}
	check("", root)
}

// A key that is accepted must reach the scene.
func TestEveryKeyHasAField(t *testing.T) {
	var check func(path string, r *tree.Rule, into reflect.Type)
	check = func(path string, r *tree.Rule, into reflect.Type) {
		isByName := into.Kind() == reflect.Slice && strings.HasPrefix(into.Elem().Name(), "Entry[")
		for wrapsAnother(into) {
			if into.Kind() == reflect.Struct {
				into = into.Field(map[byte]int{'V': 0, 'E': 2}[into.Name()[0]]).Type
			} else {
				into = into.Elem()
			}
		}
		for _, branch := range r.Branches {
			for _, inner := range []*tree.Rule{branch.Items, branch.AdditionalProperties.Rule} {
				if inner != nil {
					check(path, inner, into)
				}
			}
			for _, key := range branch.Keys() {
				property := branch.Property(key)
				if key == "if" || key == "repeat" || slices.Contains([]string{".inputs", ".passes.use"}, path+"."+key) {
					continue // expansion works these out
				}
				isOfEveryPass := strings.Count(path, ".") == 2 && (key == "name" || key == "once")
				fields := fieldsOf(into).byKey[key]
				if fields == nil && into == reflect.TypeFor[GeneralGroup]() { // its map is its shader's too
					if fieldsOf(reflect.TypeFor[Shader]()).byKey[key] == nil {
						t.Errorf("%s.%s has no field in a shader", path, key)
					}
				} else if isByName && fields == nil {
					check(path+"."+key, property, into)
				} else if fields != nil { // the last is the one for a map, if the key may be one
					check(path+"."+key, property, into.FieldByIndex(fields[len(fields)-1].index).Type)
				} else if !slices.Contains([]string{".version", ".passes.present"}, path+"."+key) && !isOfEveryPass {
					t.Errorf("%s.%s has no field in %s", path, key, into)
				}
			}
		}
	}
	check("", tree.SceneRule(), reflect.TypeFor[Scene]())
}

func wrapsAnother(t reflect.Type) bool {
	isGeneric := strings.HasPrefix(t.Name(), "Value[") || strings.HasPrefix(t.Name(), "Entry[")
	return isGeneric || t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice
}

func TestSchemaNamesAreVulkans(t *testing.T) {
	tables := map[string][]string{
		"VK_FORMAT_":               vk.NamesOf[vk.Format](),
		"VK_IMAGE_LAYOUT_":         vk.NamesOf[vk.ImageLayout](),
		"VK_PIPELINE_STAGE_":       vk.NamesOf[vk.PipelineStageFlags](),
		"VK_ACCESS_":               append(vk.NamesOf[vk.AccessFlags](), "none"),
		"VK_COMPARE_OP_":           vk.NamesOf[vk.CompareOp](),
		"VK_STENCIL_OP_":           vk.NamesOf[vk.StencilOp](),
		"VK_FILTER_":               vk.NamesOf[vk.Filter](),
		"VK_SAMPLER_ADDRESS_MODE_": vk.NamesOf[vk.SamplerAddressMode](),
		"VK_VERTEX_INPUT_RATE_":    {"vertex", "instance"},
		"VK_IMAGE_VIEW_TYPE_":      {"1d", "2d", "3d", "cube"},
		"VK_SAMPLER_MIPMAP_MODE_":  vk.NamesOf[vk.SamplerMipmapMode](),
		"VK_BLEND_FACTOR_":         vk.NamesOf[vk.BlendFactor](),
		"VK_BLEND_OP_":             vk.NamesOf[vk.BlendOp](),
		"VK_LOGIC_OP_":             vk.NamesOf[vk.LogicOp](),
		"VK_CULL_MODE_":            vk.NamesOf[vk.CullModeFlags](),
		"VK_FRONT_FACE_":           vk.NamesOf[vk.FrontFace](),
		"VK_PRIMITIVE_TOPOLOGY_":   vk.NamesOf[vk.PrimitiveTopology](),
		"VK_POLYGON_MODE_":         vk.NamesOf[vk.PolygonMode](),
		"VK_PHYSICAL_DEVICE_TYPE_": vk.NamesOf[vk.PhysicalDeviceType](),
		"VK_COLOR_SPACE_":          vk.NamesOf[vk.ColorSpaceKHR](),
		"VK_PRESENT_MODE_":         vk.NamesOf[vk.PresentModeKHR](),
		"VK_IMAGE_USAGE_":          vk.NamesOf[vk.ImageUsageFlags](),
		"VK_SHARING_MODE_":         vk.NamesOf[vk.SharingMode](),
		"VK_SURFACE_TRANSFORM_":    vk.NamesOf[vk.SurfaceTransformFlagsKHR](),
		"VK_COMPOSITE_ALPHA_":      vk.NamesOf[vk.CompositeAlphaFlagsKHR](),
	}
	seen := map[*tree.Rule]bool{}
	var check func(r *tree.Rule)
	check = func(r *tree.Rule) {
		if seen[r] {
			return
		}
		seen[r] = true
		for _, branch := range r.Branches {
			for _, word := range branch.Words() {
				if branch.Prefix != "" && !slices.Contains(tables[branch.Prefix], word) {
					t.Errorf("%s%s is not in the binding", branch.Prefix, word)
				}
			}
			for _, key := range branch.Keys() {
				check(branch.Property(key))
			}
			for _, inner := range []*tree.Rule{branch.Items, branch.AdditionalProperties.Rule} {
				if inner != nil {
					check(inner)
				}
			}
		}
	}
	check(tree.SceneRule())
	features := tree.SceneRule().Property("device").Property("features").Branch("array").Items
	if got, want := len(features.Words()), len(vk.AllFeatures()); got != want {
		t.Errorf("the schema has %d features, and the binding %d", got, want)
	}
	for _, name := range features.Words() {
		if _, ok := vk.LookupFeature(name); !ok {
			t.Errorf("the feature %s is not in the binding", name)
		}
	}
	for _, name := range tree.SceneRule().Property("device").Property("limits").PropertyNames.Words() {
		if _, ok := vk.LookupLimit(name); !ok {
			t.Errorf("the limit %s is not in the binding", name)
		}
	}
}
