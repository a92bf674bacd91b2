//go:build linux && cgo

// Command empty does nothing but start with the three libraries that vkrun cannot do without.
package main

import (
	_ "github.com/go-gl/glfw/v3.3/glfw"
	_ "github.com/santhosh-tekuri/jsonschema/v5"
	_ "gopkg.in/yaml.v3"
)

func main() {}
