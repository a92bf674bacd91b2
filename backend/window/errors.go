package window

import "errors"

// ErrNoDisplay marks every failure of Open.
var ErrNoDisplay = errors.New("no display")
