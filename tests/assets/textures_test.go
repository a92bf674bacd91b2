package assets

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/stack"
)

// ktx2 takes a width, a height, a depth, array elements and faces.
func ktx2(format vk.Format, size [5]uint32, levels ...string) string {
	file := pack("\xabKTX 20\xbb\r\n\x1a\n", int(format), 1, size, len(levels), [9]uint32{})
	at := 80 + 24*len(levels)
	for _, level := range levels {
		file += pack(uint64(at), uint64(len(level)), uint64(len(level)))
		at += len(level)
	}
	return file + strings.Join(levels, "")
}

// bc1 is a block of one colour, given as 5, 6 and 5 bits.
func bc1(color uint16) string { return pack(color, color, 0) }

func textureFiles() map[string]string {
	const red, green, blue, grey, side = 0xf800, 0x07e0, 0x001f, 0x8410, 2560
	return map[string]string{
		// Two layers of 6x6, whose levels end in part of a block.
		"blocks.ktx2": ktx2(vk.FormatBC1RgbUnormBlock, [5]uint32{6, 6, 0, 2, 1}, strings.Repeat(bc1(red), 7)+bc1(green), bc1(blue)+bc1(grey)),
		"volume.ktx2": ktx2(vk.FormatR8Unorm, [5]uint32{1, 1, 2, 0, 1}, "\x00\xff"),
		"three.ktx2":  ktx2(vk.FormatR8G8B8Unorm, [5]uint32{4, 0, 0, 0, 1}, strings.Repeat("\xff\x00\x00", 4), "\x00\xff\x00\x00\x00\xff"),
		// As four channels it is larger than the staging buffer.
		"large.ktx2":      ktx2(vk.FormatR8Unorm, [5]uint32{side, side, 0, 0, 1}, strings.Repeat("\x33", side*side-1)+"\xff"),
		"sky.hdr":         "#?RADIANCE\n\n-Y 4 +X 8\n" + strings.Repeat("\x80\x00\x00\x88", 16) + strings.Repeat("\x00\x80\x00\x81", 16),
		"parts/list.yaml": "inputs: [target]\nimages: {t: {file: [../a.png, ../b.png]}}\npasses: [{blit: {from: {image: t, layer: 1}, to: target}}]",
		"a.png":           row("ff0000ff"), "b.png": row("0000ffff"),
	}
}

// samples is a scene in which a compute shader reads the red, green and blue of an image, once for each lookup.
func samples(image, sampler, want string, lookups ...string) string {
	var body string
	for i, lookup := range lookups {
		body += fmt.Sprintf("v = %s; got[%d] = v.r; got[%d] = v.g; got[%d] = v.b; ", lookup, 3*i, 3*i+1, 3*i+2)
	}
	return fmt.Sprintf(`images: {t: %s}
buffers: {got: {count: %d}}
passes:
  - compute:
      bind: {t: t, Got: got}
      groups: [1, 1, 1]
      shader: |
        layout(binding = 0) uniform %s t;
        layout(binding = 1) buffer Got { float got[]; };
        void main() { vec4 v; %s}
expect: {buffer: got, values: [%s], tolerance: 0.02}
`, image, 3*len(lookups), sampler, body, want)
}

func TestTexturesOnTheDriver(t *testing.T) {
	stack.Each(t, func(t *testing.T, on stack.Stack) {
		pass(t, on, map[string]string{
			"blocks.yaml": samples("{file: blocks.ktx2, format: srgb, mips: true}", "sampler2DArray", "1,0,0, 0,1,0, 0,0,1, 0.23,0.22,0.23",
				"texelFetch(t, ivec3(5, 5, 0), 0)", "texelFetch(t, ivec3(5, 5, 1), 0)",
				"texelFetch(t, ivec3(2, 2, 0), 1)", "texelFetch(t, ivec3(0, 0, 1), 1)"),
			"view.yaml": strings.Replace(samples("{file: blocks.ktx2}", "sampler2DArray", "0.23,0.22,0.23", "texelFetch(t, ivec3(0, 0, 1), 1)"),
				"{t: t,", "{t: {image: t, format: bc1_rgb_srgb_block},", 1),
			"volume.yaml": samples("{file: volume.ktx2, mips: true}", "sampler3D", "1,0,0, 0.5,0,0",
				"texelFetch(t, ivec3(0, 0, 1), 0)", "texelFetch(t, ivec3(0), 1)"),
			"levels.yaml": samples("{file: three.ktx2, mips: true}", "sampler1D", "1,0,0, 0,0,1, 0,0.5,0.5",
				"texelFetch(t, 3, 0)", "texelFetch(t, 1, 1)", "texelFetch(t, 0, 2)"),
			"pieces.yaml": samples("{file: large.ktx2, format: unorm}", "sampler2D", "0.2,0,0, 0.2,0,0, 1,0,0",
				"texelFetch(t, ivec2(0), 0)", "texelFetch(t, ivec2(2558, 2559), 0)", "texelFetch(t, ivec2(2559), 0)"),
			"panorama.yaml": samples("{file: sky.hdr, type: cube, size: 4}", "samplerCube", "128,0,0, 0,1,0",
				"textureLod(t, vec3(0, 1, 0), 0)", "textureLod(t, vec3(0, -1, 0), 0)"),
			"slices.yaml": samples("{file: [a.png, b.png], type: 3d}", "sampler3D", "0,0,1", "texelFetch(t, ivec3(0, 0, 1), 0)"),
			"faces.yaml": `images: {t: {file: [a.png, a.png, a.png, b.png, a.png, a.png], type: cube}}
passes: [{blit: {from: {image: t, layer: 3}, to: swapchain}}, present]
expect: {color: [0, 0, 1]}`,
			"channel.yaml": `images: {t: {file: volume.ktx2}}
passes:
  - draw:
      bind: {iChannel0: t}
      fragment: |
        void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, vec3(0.9)); }
  - present
expect: {color: [1, 0, 0]}`,
			"user.yaml": "passes: [{use: {file: parts/list.yaml, with: {target: swapchain}}}, present]\nexpect: {color: [0, 0, 1]}",
			"blit.yaml": `images: {t: {file: blocks.ktx2}}
passes: [{blit: {from: {image: t, layer: 0, mip: 1}, to: swapchain}}, present]
expect: {color: [0, 0, 1]}`,
		}, textureFiles())
	})
}

func TestTexturesThatCannotServe(t *testing.T) {
	folder := write(t, textureFiles())
	const shown = "{blit: {from: {image: t, layer: 0}, to: swapchain}}"
	for _, test := range []struct{ image, pass, want string }{
		{"file: blocks.ktx2", "{clear: {image: t}}, " + shown, "can only be sampled or blitted from"},
		{"file: blocks.ktx2", "{copy: {from: {image: t, layer: 0}, to: swapchain}}", "blit it to another image first"},
		{"file: blocks.ktx2, mips: 3", shown, "has 2 mip levels"},
		{"file: blocks.ktx2, format: bc7_unorm_block", shown, "holds blocks of bc1_rgb_unorm_block"},
		{"file: a.png, format: bc1_rgb_unorm_block", shown, "does not compress"},
		{"size: [4, 4], format: bc1_rgb_unorm_block, persistent: true", shown, "comes from a file"},
		{"file: blocks.ktx2, layers: 3", shown, "gives it 2 layers"},
		{"file: a.png, type: cube", shown, "not the shape of a panorama"},
		{"file: [a.png, b.png], type: cube", shown, "there are 2 faces"},
		{"file: [a.png, sky.hdr]", shown, "sky.hdr as the image t: it is 8x4"},
		{"file: volume.ktx2, type: 2d", shown, "a volume of 2 slices"},
		{"file: sky.hdr, size: [4, 4]", shown, "size"},
	} {
		_, found := compile(folder, fmt.Sprintf("images: {t: {%s}}\npasses: [%s, present]", test.image, test.pass))
		if text := describe(found); !found.HasErrors() || !strings.Contains(text, test.want) {
			t.Errorf("%s: got %s\nwant %q", test.image, text, test.want)
		}
	}
}
