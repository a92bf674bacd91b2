// Package schemas embeds the JSON Schema of a scene.
//
// Beside the standard keywords it uses three of its own: x-prefix is what Vulkan's full name
// of a value starts with, x-example is shown when a value has the wrong form, and x-limit
// marks a maximum as one of vkrun's limits.
package schemas

import _ "embed"

// Scene is the text of scene.schema.json.
//
//go:embed scene.schema.json
var Scene string
