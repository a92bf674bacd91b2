package spec_test

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vkrun/vkrun/spec"
)

const clean = `name: café
instance: {api_version: "1.1", validation: false}
window: {size: [640, 480], resizable: true}
swapchain: {present_modes: [mailbox], composite_alpha: [opaque], image_count: min+1}
passes:
  - barrier: {from: undefined, to: transfer_dst_optimal, dst_stage: [transfer]}
  - clear: {color: [1, 0.5, 0], name: first}
  - barrier: {to: present_src}
  - present
`

func inUTF16(text string, bigEndian bool) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func parse(t *testing.T, text string) *spec.Scene {
	t.Helper()
	scene, found := spec.Parse("scene.yaml", []byte(text))
	if len(found) > 0 {
		t.Fatal(found)
	}
	return scene
}

func TestFormsMeanTheSame(t *testing.T) {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, form := range map[string]string{
		"BOM and CRLF":       "\ufeff" + with("\n", "\r\n"),
		"CR":                 with("\n", "\r"),
		"UTF-16":             inUTF16("\ufeff"+clean, false),
		"UTF-16 big-endian":  inUTF16("\ufeff"+clean, true),
		"UTF-16 without BOM": inUTF16(clean, false),
		"Windows-1252":       "# \x93quoted\x94\n" + with("é", "\xe9"),
		"markers":            "%YAML 1.2\n---\n" + clean + "...\n",
		"trailing marker":    clean + "---\n",
		"full names": with("transfer_dst_optimal", "VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL", "mailbox", "VK_PRESENT_MODE_MAILBOX_KHR",
			"opaque", "VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR", "[transfer]", "VK_PIPELINE_STAGE_TRANSFER_BIT"),
		"letter case":    with("present_src", "PRESENT_SRC_KHR", "mailbox", "Mailbox", "min+1", "MIN + 1", "- present\n", "- Present\n"),
		"quotes":         with(`"1.1"`, "1.1", "640", `"640"`, "0.5", "'0.5'", "true", `"true"`),
		"yes and no":     with("true", "yes", "false", "No"),
		"leading zero":   with("640", "0640"),
		"alone":          with("[mailbox]", "mailbox", "[opaque]", "opaque"),
		"empty sections": with("- present\n", "- present:\n") + "images:\nparams:\n",
		"merge":          "x-base: &base {color: [1, 0.5, 0], name: other}\n" + with("{color: [1, 0.5, 0], name", "{<<: *base, name"),
		"JSON": "{\n\t\"name\": \"caf\\u00e9\",\n\t\"instance\": {\"api_version\": \"1.1\", \"validation\": false},\n" +
			`"window":{"size":[640,480]},"swapchain":{"present_modes":["mailbox"]},"x-note":"a\/b \ud83d\ude00","passes":[` +
			`{"barrier":{"from":"undefined","to":"transfer_dst_optimal","dst_stage":["transfer"]}},{"clear":{"color":[1,5e-1,0],"name":"first"}},{"barrier":{"to":"present_src"}},"present"]}`,
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(parse(t, clean), parse(t, form), cmpopts.IgnoreTypes(spec.Pos{}), cmpopts.IgnoreUnexported(spec.Scene{}), cmpopts.EquateEmpty()); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestPositionsAndDefaults(t *testing.T) {
	scene := parse(t, "passes:\n  - draw:\n      fragment: |\n\n        void main() {}\n")
	if got, want := scene.Passes[0].Draw.Fragment.Origin, (spec.Pos{File: "scene.yaml", Line: 4, Column: 9}); got != want {
		t.Errorf("the shader starts at %v, want %v", got, want)
	}
	if scene.Name != "scene" || scene.Window.Title != "scene" || scene.Window.Size.V != [2]int{640, 480} || scene.Window.Size.Written() || !scene.Swapchain.Clipped {
		t.Errorf("defaults: %+v", scene)
	}
}

func TestSetParam(t *testing.T) {
	scene := parse(t, "params: {tint: 1}\npasses: present")
	for value, want := range map[string]string{"2": "2", "#ff0000": "#ff0000", "mix(1, 2, time)": "mix(1, 2, time)"} {
		if err := scene.SetParam("tint", value); err != nil || scene.Params[0].Value.Text != want {
			t.Errorf("%s: got %+v, %v", value, scene.Params[0].Value, err)
		}
	}
	if err := scene.SetParam("tint", "[1, 0, 0]"); err != nil || len(scene.Params[0].Value.List) != 3 {
		t.Errorf("got %+v, %v", scene.Params[0].Value, err)
	}
	if err := scene.SetParam("tnt", "1"); err == nil || !strings.Contains(err.Error(), `"tint"`) {
		t.Errorf("got %v", err)
	}
	if err := scene.SetParam("tint", "[1,"); err == nil {
		t.Error("an unclosed list was taken")
	}
}

func TestOtherCodePagesAreWarnedOf(t *testing.T) {
	scene, found := spec.Parse("scene.yaml", []byte("passes: present\nname: \xd1\xf6\xe5\xed\xe0\n"))
	if scene.Broken || len(found) != 1 || found[0].Line != 2 || !strings.Contains(found[0].Hint, "UTF-8") {
		t.Errorf("got %#v", found)
	}
}
