// Package schemas embeds the JSON Schema of a scene.
//
// Beside the standard keywords it uses four of its own: x-prefix is what Vulkan's full name
// of a value starts with, x-example is shown when a value has the wrong form, x-limit marks a maximum
// as one of vkrun's limits, and x-per-frame marks an expression that stays text, since each frame works it out.
package schemas

import _ "embed"

// Scene is the text of scene.schema.json.
//
//go:embed scene.schema.json
var Scene string
