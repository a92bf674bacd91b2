// Command model writes the large model of the benchmarks or the skinned ones, or decodes the large one's textures and does nothing else.
// It is a program of its own because the benchmark's peak memory counts towards that of every program that it starts.
package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/vkrun/vkrun/internal/content/glb"
)

const textures, side = 10, 2048

func main() {
	var err error
	switch fmt.Sprint(os.Args[1:]) {
	case "[write]":
		err = write()
	case "[skinned]":
		err = writeSkinned()
	case "[decode]":
		err = eachTexture(decode)
	default:
		log.Fatal("usage: model write|skinned|decode")
	}
	if err != nil {
		log.Fatal(err)
	}
}

func eachTexture(work func(index int, path string) error) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range textures {
		group.Go(func() error { return work(i, fmt.Sprintf("texture%d.png", i)) })
	}
	return group.Wait()
}

func decode(_ int, path string) error {
	file, err := os.ReadFile(path)
	if err == nil {
		_, err = png.Decode(bytes.NewReader(file))
	}
	return err
}

// paint returns gradients with a little noise, which compress about as a photograph does.
func paint(index int) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, side, side))
	noise := rand.NewPCG(uint64(index), 0)
	for i := range side * side {
		grain := noise.Uint64()
		copy(picture.Pix[4*i:], []byte{byte(i%side/9 + int(grain&3)), byte(i/side/9 + int(grain>>8&3)), byte(250 - 9*index + int(grain>>16&3)), 255})
	}
	return picture
}

// write makes two wavy sheets of 500,000 triangles, each with all five textures of a material.
func write() error {
	var files [textures]bytes.Buffer
	err := eachTexture(func(i int, path string) error {
		if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&files[i], paint(i)); err != nil {
			return err
		}
		return os.WriteFile(path, files[i].Bytes(), 0o644)
	})
	if err != nil {
		return err
	}
	var model glb.Writer
	for sheet := range 2 {
		texture := func(slot int) glb.Object { return glb.Object{"index": model.AddTexture(files[5*sheet+slot].Bytes())} }
		model.AddNode(glb.Grid{Across: 500, Down: 500, At: func(u, v float64) (position, normal [3]float64) {
			sin, cos := math.Sincos(20 * u)
			length := math.Hypot(cos, 1)
			return [3]float64{float64(sheet) + u, -2 * v, sin / 20}, [3]float64{-cos / length, 0, 1 / length}
		}}, glb.Object{
			"pbrMetallicRoughness": glb.Object{"baseColorTexture": texture(0), "metallicRoughnessTexture": texture(1)},
			"normalTexture":        texture(2), "occlusionTexture": texture(3), "emissiveTexture": texture(4),
		}, glb.Object{})
	}
	return os.WriteFile("model.glb", model.Bytes(), 0o644)
}
