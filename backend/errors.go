package backend

import (
	"errors"
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
	"github.com/vkrun/vkrun/spec"
)

// UnsupportedError means that this machine cannot run the scene: there is no Vulkan, or a requirement is unmet.
type UnsupportedError struct {
	Message     string
	Diagnostics spec.Diagnostics // the places in the scene that ask for what is missing
}

func (e *UnsupportedError) Error() string {
	lines := []string{e.Message}
	for _, d := range e.Diagnostics {
		lines = append(lines, d.String())
	}
	return strings.Join(lines, "\n")
}

func unsupported(format string, args ...any) *UnsupportedError {
	return &UnsupportedError{Message: fmt.Sprintf(format, args...)}
}

var (
	// ErrValidation marks errors that the validation layer reported.
	ErrValidation = errors.New("the validation layer found an error")
	// ErrAbandoned means that a frame was still running when its context ended.
	// Its instance can do no more, and is left to the end of the process.
	ErrAbandoned = errors.New("the device did not finish the frame")
)

// failedWith reports whether err is a Vulkan command's failure with that result.
func failedWith(err error, result vk.Result) bool {
	failure, ok := errors.AsType[*api.Error](err)
	return ok && failure.Result == result
}
