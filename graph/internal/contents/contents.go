// Package contents follows what is in each image and buffer through a frame. It works on uses alone.
//
// Going forwards, it keeps which subresources have been written. That finds a read before any write, and
// tells each write whether it is the first, which decides an attachment's load operation. A first write
// that covers only a part of an image gets a clear before it, so that no pixel is left to chance.
//
// Going backwards, it keeps which subresources something later still wants: at first what is presented,
// read back or persistent. A pass that writes none of those is culled. A pass that stays makes what it
// reads wanted, and what it replaces no longer wanted. The same walk decides the store operations.
//
// The passes that stay give each transient image its life, from its first use to its last.
package contents

import (
	"github.com/vkrun/vkrun/graph/internal/subresource"
	"github.com/vkrun/vkrun/internal/plan"
)

// Frame is the passes of a frame, and the resources that they may use.
type Frame struct {
	Resources []*plan.Resource
	Passes    []*plan.Pass
	ReadBacks []plan.ReadBack
	Manual    bool // the scene orders everything itself, so no pass may be added
}

func (f Frame) partition() *subresource.Partition {
	return subresource.NewPartition(f.Resources, func(yield func(plan.View) bool) {
		for _, pass := range f.Passes {
			for i := range pass.Uses {
				if !yield(pass.Uses[i].View) {
					return
				}
			}
			for _, read := range pass.ReadBacks {
				if !yield(read.View) {
					return
				}
			}
		}
		for _, read := range f.ReadBacks {
			if !yield(read.View) {
				return
			}
		}
	})
}
