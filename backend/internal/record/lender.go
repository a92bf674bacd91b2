package record

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/plan"
)

// mostLoans is enough for one frame being written, two waiting and one being read back.
const mostLoans = 4

// Lender reads images back without a copy on the host: it lends out the mapped buffers that the device fills.
// Other goroutines can then encode those while the next frames run. It outlives a plan.
type Lender struct {
	made    *device.Cleanup
	buffers int
	idle    chan *readBuffer
}

// NewLender returns a lender whose buffers end with made. By then nothing may be reading them.
func NewLender(made *device.Cleanup) *Lender {
	return &Lender{made: made, idle: make(chan *readBuffer, mostLoans)}
}

// take waits for a buffer to come back only once there are as many as there may be.
func (l *Lender) take() *readBuffer {
	if len(l.idle) > 0 || l.buffers == mostLoans {
		return <-l.idle
	}
	b := &readBuffer{}
	l.made.Add(b.made.Release)
	l.buffers++
	return b
}

// Pixels is Reader.Pixels, with an image that is good only until its Release.
func (l *Lender) Pixels(reader *Reader, view plan.View) (*pixel.Image, error) {
	r, states, err := reader.begin(firstPicture(view))
	if err != nil {
		return nil, err
	}
	b := l.take()
	image, err := r.readInto(b, view, states, false)
	if err != nil {
		l.idle <- b
		return nil, err
	}
	image.OnRelease = func() { l.idle <- b }
	return image, nil
}
