// Command vkrun checks and runs a Vulkan frame that is written in YAML.
package main

import (
	"os"

	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

func main() { api.Exit(execute(os.Args[1:])) }
