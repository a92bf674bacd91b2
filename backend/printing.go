package backend

// debugPrintfEXT works only on an instance that was made for it, and instances are made while the shaders still compile.
// So a graph that prints runs on a second instance, which is made when it is first needed.

import (
	"sync"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// printing has what it takes to make that instance.
type printing struct {
	options Options
	scenes  []*spec.Scene

	mutex    sync.Mutex
	instance *device.Instance
	chooser  *choose.Chooser
}

// chooserFor returns the chooser of the instance on which the graph is to run.
func (i *Instance) chooserFor(g *graph.Graph) (_ *choose.Chooser, err error) {
	if !g.Prints() {
		return i.chooser, nil
	}
	p := &i.printing
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.instance == nil || p.instance.Abandoned() {
		config := p.options.config(p.scenes)
		config.FindPrint = plan.CutPrintMark
		config.Version = max(config.Version, vk.Version13) // the layer adds code that uses what later versions have
		p.instance, err = device.NewInstance(config)
		if err != nil {
			return nil, err
		}
		p.chooser = choose.New(p.instance, p.options.Device)
	}
	if !p.instance.Prints {
		p.instance.Messages.Warnf("%s calls debugPrintfEXT, which prints nothing without the validation layer; %s",
			g.Scene().File, device.InstallHint("vulkan-validationlayers"))
	}
	return p.chooser, nil
}

func (p *printing) close() error {
	if p.instance == nil {
		return nil
	}
	return p.instance.Close()
}
