// Package spec reads a scene file into a Scene, in which every value keeps its place in the file.
//
// Vulkan values are held in the format's short spelling, such as "transfer_dst_optimal".
// docs/scene.md describes each key.
package spec

// Scene is a scene file. The defaults of its requirements and preferences are filled in.
type Scene struct {
	File      string
	Name      string          `key:"name"`
	Params    []Entry[Data]   `key:"params"`
	Instance  Instance        `key:"instance"`
	Device    Device          `key:"device"`
	Window    Window          `key:"window"`
	Windows   []Entry[Window] `key:"windows"` // beside the main one
	Swapchain Swapchain       `key:"swapchain"`
	Sync      string          `key:"sync"`
	Images    []Entry[Image]  `key:"images"`
	Buffers   []Entry[Buffer] `key:"buffers"`
	Meshes    []Entry[Mesh]   `key:"meshes"`
	Passes    []Pass          `key:"passes"`
	Expect    []Expectation   `key:"expect"`

	Structures []Entry[Structure] `key:"acceleration_structures"`

	Includes []Entry[Include] `key:"includes"` // the scene's and its modules'. A shader sees those of the file that names it

	Controls []Entry[Control] `key:"controls"`
	Camera   *Camera          `key:"camera"`
	Input    []InputEntry     `key:"input"` // in the order in which it happens

	// Broken is set when reading found errors. Such a scene can be checked further, but not run.
	Broken bool

	// The fields above hold the scene with its loops and modules expanded. These are what is left of them.
	Modules      []string                         // the files of the modules, whether they exist or not
	ModuleParams map[*Expansion][]Entry[Data]     // by use. A value whose place has that use in Via sees these, and not Params
	ModuleInputs map[*Expansion]map[string]string // by use: the full name of each input's resource
	Swaps        []Swap                           // the pairs of resources that change places, and so must be alike
	MeshParts    map[string]bool                  // the buffers of meshes that the scene names, such as ship.position
	SwitchedOff  []string                         // the resources of the passes that a condition left out
	StencilIfOn  []string                         // the images that those passes test with stencil

	source      *source
	files       *Files
	adjustments []func(*Scene)
}

// Instance is what the Vulkan instance must offer.
type Instance struct {
	APIVersion         Value[string]   `key:"api_version"`
	Application        Application     `key:"application"`
	Layers             []Value[string] `key:"layers"`
	OptionalLayers     []Value[string] `key:"optional_layers"`
	Extensions         []Value[string] `key:"extensions"`
	OptionalExtensions []Value[string] `key:"optional_extensions"`
	Validation         Value[bool]     `key:"validation"`
}

// Application is how the scene introduces itself to the driver.
type Application struct {
	Name    string `key:"name"`
	Version string `key:"version"`
}

// Device is what the device must offer.
type Device struct {
	Types              Value[[]string]    `key:"types"`
	Name               Value[string]      `key:"name"`
	APIVersion         Value[string]      `key:"api_version"`
	Extensions         []Value[string]    `key:"extensions"`
	OptionalExtensions []Value[string]    `key:"optional_extensions"`
	Features           []Value[string]    `key:"features"`
	Limits             []Entry[[]float64] `key:"limits"`
}

// Swapchain holds preferences, best first.
type Swapchain struct {
	Formats        Value[[]string] `key:"formats"`
	ColorSpace     Value[string]   `key:"color_space"`
	PresentModes   []string        `key:"present_modes"`
	ImageCount     ImageCount      `key:"image_count"`
	ArrayLayers    int             `key:"array_layers"`
	Usage          Value[[]string] `key:"usage"`
	Transforms     []string        `key:"transforms"`
	CompositeAlpha []string        `key:"composite_alpha"`
	Clipped        bool            `key:"clipped"`
	Sharing        string          `key:"sharing"`
	FramesInFlight int             `key:"frames_in_flight"`
	OnSuboptimal   string          `key:"on_suboptimal"`
}

// ImageCount is Count images, or that many more than the surface's minimum.
type ImageCount struct {
	Count    int
	AboveMin bool
}

// Image is an entry of images.
type Image struct {
	Formats    Value[[]string]        `key:"format"`
	Type       Value[string]          `key:"type"`
	Size       Value[[2]int]          `key:"size"` // the width and the height
	Sides      Value[[]int]           `key:"size"` // the size as it is written: one, two or three numbers
	Layers     Value[int]             `key:"layers"`
	Scale      Value[float64]         `key:"scale"`
	Follows    Value[string]          `key:"follows"`
	Samples    Value[int]             `key:"samples"`
	Mips       Value[Mips]            `key:"mips"`
	File       Value[string]          `key:"file,text"`
	Files      Value[[]Value[string]] `key:"file,list"` // one for each face, layer or slice
	Persistent Value[bool]            `key:"persistent"`
	History    Value[bool]            `key:"history"`
	OnResize   Value[string]          `key:"on_resize"`
	Broken     bool
}

// HasFile reports whether the image comes from a file, or from a list of them.
func (i Image) HasFile() bool { return i.File.Written() || i.Files.Written() }

// Mips is a number of mip levels, or AllMips.
type Mips int

// AllMips stands for every level down to one pixel.
const AllMips Mips = -1

// Buffer is an entry of buffers.
type Buffer struct {
	Type   Value[string]    `key:"type"`
	Data   Value[[]float64] `key:"data"`
	File   Value[string]    `key:"file"`
	Count  Value[int]       `key:"count"`
	Size   Value[int]       `key:"size"`
	Broken bool

	Fill       Value[Number]   `key:"fill"`
	Series     Value[Series]   `key:"series"`
	Elements   Value[Elements] `key:"elements"`
	DataDigits map[int]string  // by index in Data, as in Number
	DataWidth  int             // the length of each list in data, if it is several lists of one length
}

// Mesh is an entry of meshes.
type Mesh struct {
	Boxes     Value[[]Value[[6]float64]] `key:"boxes,list"`
	BoxBuffer Value[string]              `key:"boxes,text"`

	Attributes Value[[]Entry[[]Value[[]float64]]] `key:"attributes"`
	Indices    Value[[]float64]                   `key:"indices"`
	Shape      Value[string]                      `key:"shape"`
	Divisions  Value[[]int]                       `key:"divisions"`
	File       Value[string]                      `key:"file"`
	Fit        Value[bool]                        `key:"fit"`
	Node       Value[string]                      `key:"node,text"`
	NodeIndex  Value[int]                         `key:"node,numbers"`
	Animation  Value[Animation]                   `key:"animation"`
	Time       Value[Data]                        `key:"time"`
	Broken     bool
}

// Expectation is an item of expect.
type Expectation struct {
	Pos          Pos
	Image        Value[string]    `key:"image"`
	Mip          Value[int]       `key:"mip"`
	Layer        Value[int]       `key:"layer"`
	Frame        int              `key:"frame"`
	Pixel        Value[[2]int]    `key:"pixel"`
	Rect         Value[[4]int]    `key:"rect"`
	Color        *Color           `key:"color"`
	Depth        Value[float64]   `key:"depth"`
	Stencil      Value[int]       `key:"stencil"`
	Tolerance    Value[float64]   `key:"tolerance"`
	Golden       Value[string]    `key:"golden"`
	MaxDiffering float64          `key:"max_differing"`
	Buffer       Value[string]    `key:"buffer"`
	Offset       Value[int]       `key:"offset"`
	Values       Value[[]float64] `key:"values"`
	Broken       bool

	After       Value[string]    `key:"after"`
	Elements    Value[[]Data]    `key:"elements"`
	Equals      Value[string]    `key:"equals,text"`
	EqualsImage *Subresources    `key:"equals,map"`
	Min         Value[Number]    `key:"min"`
	Max         Value[Number]    `key:"max"`
	Relative    Value[float64]   `key:"relative"`
	Channels    Value[string]    `key:"channels"`
	Tolerances  Value[[]float64] // one for each channel, in place of Tolerance
	Unchecked   bool             // the command does not check it, so it need not fit params other than the file's
	ValueDigits map[int]string   // by index in Values, as in Number
}

func defaults(file string) *Scene {
	return &Scene{
		File:     file,
		Sync:     "auto",
		Instance: Instance{APIVersion: Value[string]{V: "1.1"}, Application: Application{Version: "1.0.0"}},
		Device: Device{
			APIVersion: Value[string]{V: "1.1"},
			Types:      Value[[]string]{V: []string{"discrete_gpu", "integrated_gpu", "virtual_gpu", "cpu"}},
		},
		Window: Window{Size: Value[[2]int]{V: defaultWindowSize()}, Resizable: true},
		Swapchain: Swapchain{
			Formats:        Value[[]string]{V: []string{"r8g8b8a8_unorm", "b8g8r8a8_unorm"}},
			ColorSpace:     Value[string]{V: "srgb_nonlinear"},
			PresentModes:   []string{"fifo"},
			ImageCount:     ImageCount{Count: 1, AboveMin: true},
			ArrayLayers:    1,
			Transforms:     []string{"identity"},
			CompositeAlpha: []string{"opaque"},
			Clipped:        true,
			Sharing:        "concurrent",
			FramesInFlight: 2,
			OnSuboptimal:   "recreate",
		},
	}
}
