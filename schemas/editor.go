package schemas

import (
	"encoding/json"
	"slices"
	"strings"
)

// ForEditors returns Scene with text allowed wherever an expression may stand for a number, a boolean or a list of numbers,
// and with GLSL's names for formats. vkrun itself checks such a value once it is computed.
func ForEditors() string {
	var root any
	decoder := json.NewDecoder(strings.NewReader(Scene))
	decoder.UseNumber()
	if err := decoder.Decode(&root); err != nil {
		panic(err) // the schema is embedded
	}
	definitions := root.(object)["definitions"].(object)
	version := root.(object)["properties"].(object)["version"]
	widened := widen(root, definitions).(object)
	widened["properties"].(object)["version"] = version
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(widened)
	return text.String()
}

type object = map[string]any

// glslFormats are the format qualifiers of GLSL that Vulkan spells otherwise.
const glslFormats = `rgba32f rgba16f rg32f rg16f r11f_g11f_b10f r32f r16f rgba16 rgb10_a2 rgba8 rg16 rg8 r16 r8
	rgba16_snorm rgba8_snorm rg16_snorm rg8_snorm rgba32i rgba16i rgba8i rg32i rg16i rg8i r32i r16i r8i r64i
	rgba32ui rgba16ui rgb10_a2ui rgba8ui rg32ui rg16ui rg8ui r32ui r16ui r8ui r64ui`

// widen returns a copy of a part of the schema in which each numeric rule is one of two: itself, or an expression.
func widen(value any, definitions object) any {
	switch value := value.(type) {
	case []any:
		items := make([]any, len(value))
		for i, item := range value {
			items[i] = widen(item, definitions)
		}
		return items
	case object:
		rule := object{}
		for key, item := range value {
			rule[key] = widen(item, definitions)
		}
		if words, ok := rule["enum"].([]any); ok && rule["x-prefix"] == "VK_FORMAT_" {
			for name := range strings.FieldsSeq(glslFormats) {
				words = append(words, name)
			}
			rule["enum"] = words
		}
		if _, hasType := value["type"].(string); !hasType || !takesExpression(value, definitions) {
			return rule
		}
		either := object{"anyOf": []any{rule, object{"type": "string", "pattern": "^[^#]", "title": "an expression of params and loop indexes"}}}
		if description, ok := rule["description"]; ok {
			either["description"] = description
			delete(rule, "description")
		}
		return either
	}
	return value
}

func takesExpression(value any, definitions object) bool {
	rule, _ := value.(object)
	if ref, ok := rule["$ref"].(string); ok {
		return takesExpression(definitions[strings.TrimPrefix(ref, "#/definitions/")], definitions)
	}
	branches, _ := rule["anyOf"].([]any)
	if items := rule["items"]; items != nil {
		branches = []any{items}
	}
	return rule["type"] == "number" || rule["type"] == "integer" || rule["type"] == "boolean" ||
		slices.ContainsFunc(branches, func(branch any) bool { return takesExpression(branch, definitions) })
}
