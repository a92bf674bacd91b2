package backend_test

import (
	"context"
	"fmt"
	"log"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

// Check a scene, run one frame without a window, and read its picture.
func Example() {
	scene, found := spec.Load("../examples/clear.yaml")
	if found.HasErrors() {
		log.Fatal(found)
	}
	g := graph.New(scene)
	if plan, found := g.Compile(graph.Target{}); plan == nil {
		log.Fatal(found)
	}

	instance, err := backend.NewInstance(backend.Options{Validate: true}, scene)
	if err != nil {
		log.Fatal(err)
	}
	defer instance.Close()
	renderer, err := instance.Headless(context.Background(), g, backend.RenderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer renderer.Close()
	if err := renderer.Step(); err != nil {
		log.Fatal(err)
	}
	picture, err := renderer.Image("swapchain")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.At(0, 0))
	// Output: {255 204 102 255}
}
