package device

import (
	"errors"
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// UnsupportedError means that this machine cannot run the scene: there is no Vulkan, or a requirement is unmet.
type UnsupportedError struct {
	Message     string
	Diagnostics diag.List // the places in the scene that ask for what is missing
}

func (e *UnsupportedError) Error() string {
	lines := []string{e.Message}
	for _, d := range e.Diagnostics {
		lines = append(lines, d.String())
	}
	return strings.Join(lines, "\n")
}

// Unsupported returns an UnsupportedError without places.
func Unsupported(format string, args ...any) *UnsupportedError {
	return &UnsupportedError{Message: fmt.Sprintf(format, args...)}
}

var (
	// ErrValidation marks errors that the validation layer reported.
	ErrValidation = errors.New("the validation layer found an error")
	// ErrAbandoned is what a wait returns when it is given up.
	ErrAbandoned = errors.New("the device did not finish the frame")
)

// FailedWith reports whether err is a Vulkan command's failure with that result.
func FailedWith(err error, result vk.Result) bool {
	failure, ok := errors.AsType[*api.Error](err)
	return ok && failure.Result == result
}

// ExplainLoss adds the likely cause to VK_ERROR_DEVICE_LOST. It returns any other error, or nil, as it is.
func ExplainLoss(err error) error {
	if FailedWith(err, vk.ErrorDeviceLost) {
		return fmt.Errorf("the device was lost (%w); a shader that runs too long or reads out of bounds can cause that", err)
	}
	return err
}
