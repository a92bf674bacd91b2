package worker

import (
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
)

// IsChild reports whether this process is a worker.
func IsChild() bool { return os.Getenv(variable) != "" }

// Parent is a worker's connection to the process that started it.
type Parent[Request, Reply any] struct {
	Requests <-chan Request

	sending sync.Mutex
	replies *json.Encoder
}

// Connect connects a worker to its parent. From then on, the process ends at once if the parent does.
func Connect[Request, Reply any]() (*Parent[Request, Reply], error) {
	var in, out uintptr
	if _, err := fmt.Sscan(os.Getenv(variable), &in, &out); err != nil {
		return nil, fmt.Errorf("%s is for vkrun's own use: unset it", variable)
	}
	// Ctrl-C and a hangup reach every process of the terminal. They are for the parent, which would take a worker's death for a crash.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	const ahead = 16 // requests that may wait, so that the pipe is still read while the worker is stuck
	requests := make(chan Request, ahead)
	go func() {
		for decoder := json.NewDecoder(inherited(in)); ; {
			var request Request
			if decoder.Decode(&request) != nil {
				os.Exit(1)
			}
			requests <- request
		}
	}()
	return &Parent[Request, Reply]{Requests: requests, replies: json.NewEncoder(inherited(out))}, nil
}

// Send sends a reply. It is safe for concurrent use.
func (p *Parent[Request, Reply]) Send(reply Reply) error {
	p.sending.Lock()
	defer p.sending.Unlock()
	return p.replies.Encode(reply)
}
