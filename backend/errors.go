package backend

import (
	"errors"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/spec"
)

// UnsupportedError means that this machine cannot run the scene: there is no Vulkan, or a requirement is unmet.
type UnsupportedError struct {
	Message     string
	Diagnostics spec.Diagnostics // the places in the scene that ask for what is missing
}

// Error returns the message, and a line for each diagnostic.
func (e *UnsupportedError) Error() string { return (*device.UnsupportedError)(e).Error() }

var (
	// ErrValidation marks errors that the validation layer reported.
	ErrValidation = device.ErrValidation
	// ErrAbandoned means that a frame was still running when its context ended.
	// Its instance can do no more, and is left to the end of the process.
	ErrAbandoned = device.ErrAbandoned
)

// publish gives an error of the packages below this one its public type.
// Each exported function that can meet an unsupported scene defers it.
func publish(err *error) {
	lack, unsupported := errors.AsType[*device.UnsupportedError](*err)
	if !unsupported {
		return
	}
	if errors.Is(lack, *err) { // nothing wraps it
		*err = (*UnsupportedError)(lack)
	} else {
		*err = published{*err, (*UnsupportedError)(lack)}
	}
}

// published is an error that wraps a lack, with that lack beside it in its public type.
type published struct {
	error
	lack *UnsupportedError
}

func (p published) Unwrap() []error { return []error{p.lack, p.error} }
