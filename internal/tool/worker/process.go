// Package worker runs this program again as a child process, and exchanges messages with it.
// A driver that crashes then takes only the child with it, and one that hangs can be killed.
//
// The child has the same arguments as its parent, so it reads every flag alike. An environment variable tells it
// that it is a worker, and names two pipes, on which each message is a line of JSON. They are not its standard
// streams, because drivers and layers print to those.
//
// A worker ends as soon as its pipe from the parent closes. The system closes that however the parent ends,
// so no worker is left behind, on any platform.
package worker

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"
)

const variable = "VKRUN_WORKER"

// Process is a worker, as its parent sees it. It takes messages of type Request, and gives those of type Reply.
type Process[Request, Reply any] struct {
	command  *exec.Cmd
	requests *os.File
	replies  chan Reply // closed once the process has ended
	stderr   *traceFilter
}

// Start starts a worker. What it prints is passed on, but for Go's long report of a crash in C, unless showTrace is set.
func Start[Request, Reply any](showTrace bool) (_ *Process[Request, Reply], err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("cannot start a worker process: %w", err)
		}
	}()
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	childReads, requests, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childReads.Close()
	replies, childWrites, err := os.Pipe()
	if err != nil {
		_ = requests.Close()
		return nil, err
	}
	defer childWrites.Close()
	p := &Process[Request, Reply]{
		requests: requests,
		replies:  make(chan Reply),
		stderr:   &traceFilter{to: os.Stderr, showTrace: showTrace},
	}
	// WaitDelay is for a process that the worker has started, and that still holds its standard error.
	p.command = &exec.Cmd{Path: program, Args: arguments(), Stdin: os.Stdin, Stdout: os.Stdout, Stderr: p.stderr, WaitDelay: time.Second}
	p.command.Env = append(os.Environ(), fmt.Sprintf("%s=%d %d", variable, inherit(p.command, childReads), inherit(p.command, childWrites)))
	if err := p.command.Start(); err != nil {
		_, _ = requests.Close(), replies.Close()
		return nil, err
	}
	go p.listen(replies)
	return p, nil
}

func (p *Process[Request, Reply]) listen(replies io.ReadCloser) {
	for decoder := json.NewDecoder(replies); ; {
		var reply Reply
		if err := decoder.Decode(&reply); err != nil {
			break
		}
		p.replies <- reply
	}
	_ = replies.Close()
	_ = p.command.Wait() // ProcessState says how it ended
	_ = p.requests.Close()
	p.stderr.flush()
	close(p.replies)
}

// Send sends a request. If the worker has ended, the next Receive says so.
func (p *Process[Request, Reply]) Send(request Request) {
	_ = json.NewEncoder(p.requests).Encode(request)
}

// Receive waits for a reply. Its error is io.EOF if the worker has exited with 0, a *Crash if it has ended in any
// other way, and ctx's error if that ended first, in which case it kills the worker. After an error the process is gone.
func (p *Process[Request, Reply]) Receive(ctx context.Context) (Reply, error) {
	var none Reply
	select {
	case reply, running := <-p.replies:
		switch {
		case running:
			return reply, nil
		case p.command.ProcessState.Success():
			return none, io.EOF
		}
		return none, crashOf(p.command.ProcessState, p.stderr)
	case <-ctx.Done():
		_ = p.command.Process.Kill() // it may have ended by itself just now
		for range p.replies {
		}
		return none, ctx.Err()
	}
}
