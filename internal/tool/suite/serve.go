package suite

// The worker's side of TestInWorkers, and the messages between the two.

import (
	"context"
	"errors"
	"math"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
	"github.com/vkrun/vkrun/internal/tool/worker"
)

// request has one of Load, Run and End set. A scene takes a Load and then a Run,
// so that the worker can start Vulkan while its parent still compiles the shaders.
type request struct {
	Load    []byte // a path, which as a JSON string would have to be UTF-8
	Run     bool
	Shaders toolchain.Handover // with the first Run
	End     bool
}

// reply is some output, a new phase, a scene's result, or the error that End has brought to light.
type reply struct {
	Log    []byte   `json:",omitempty"`
	Phase  phase    `json:",omitempty"`
	Found  findings `json:",omitzero"`  // with the phase starting, and for the result
	Device string   `json:",omitempty"` // with the phase building
	Result *Result  `json:",omitempty"`

	Error        string `json:",omitempty"`
	IsValidation bool   `json:",omitempty"`
}

// findings has each diagnostic's file again as bytes. JSON would change a name that is not UTF-8, and the report reads the file.
type findings struct {
	List  diag.List
	Files [][]byte
}

func pack(found diag.List) (f findings) {
	for _, d := range found {
		f.List = append(f.List, d)
		f.Files = append(f.Files, []byte(d.File))
	}
	return f
}

func (f findings) unpack() diag.List {
	for i, file := range f.Files {
		f.List[i].File = string(file)
	}
	return f.List
}

// logReplies sends what is written to it to the parent.
type logReplies struct {
	parent *worker.Parent[request, reply]
}

func (l logReplies) Write(text []byte) (int, error) {
	return len(text), l.parent.Send(reply{Log: text})
}

// Serve is the work of a worker process. It tests the scenes that its parent names, each as load returns it.
func Serve(options Options, load func(path string) *Entry) error {
	defer backend.Preload()()
	parent, err := worker.Connect[request, reply]()
	if err != nil {
		return err
	}
	options.Backend.Log = logReplies{parent}
	options.Backend.Eager = true    // one device that suits most scenes, since which will come is not known
	options.Timeout = math.MaxInt64 // the parent keeps the time
	t := newTester(options, func(p phase, soFar *Result) {
		news := reply{Phase: p, Device: soFar.Device}
		if p == starting {
			news.Found = pack(soFar.Found)
		}
		_ = parent.Send(news) // if this fails, so does the result's
	})
	var entry *Entry
	for err == nil {
		switch r := <-parent.Requests; {
		case r.End:
			if failure := t.close(); failure != nil {
				return parent.Send(reply{Error: failure.Error(), IsValidation: errors.Is(failure, backend.ErrValidation)})
			}
			return nil
		case r.Run:
			options.Loader.Tools.Adopt(r.Shaders)
			result := t.test(context.Background(), entry)
			found := pack(result.Found)
			result.Found = nil
			err = parent.Send(reply{Result: &result, Found: found})
		default:
			entry = load(string(r.Load))
			if entry.Scene != nil && !entry.Scene.Broken {
				t.instanceFor(entry)
			}
		}
	}
	return err
}
