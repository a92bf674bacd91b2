package suite

import (
	"cmp"
	"sync"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/spec"
)

// PendingInstance waits for an instance that is being made, and returns it.
type PendingInstance func() (*backend.Instance, error)

// StartInstance makes an instance in the background, while the shaders compile and the window opens.
func StartInstance(options backend.Options, scenes ...*spec.Scene) PendingInstance {
	pending := sync.OnceValues(func() (*backend.Instance, error) { return backend.NewInstance(options, scenes...) })
	go pending() //nolint:errcheck // whoever waits gets the same error
	return pending
}

// Close waits for the instance and destroys it. An error of the validation layer goes to err, if that has none.
func (pending PendingInstance) Close(err *error) {
	if instance, _ := pending(); instance != nil {
		*err = cmp.Or(*err, instance.Close())
	}
}
