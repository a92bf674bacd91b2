package toolchain

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

const logName = "log"

// ending is how a compiler's process ended.
type ending int

const (
	exited  ending = iota // or never started
	refused               // with the code for errors in shaders
	crashed
	stalled
	cancelled
)

// process is a running tool.
type process struct {
	command *exec.Cmd
	ended   chan struct{}
	err     error // once it has ended
}

// run runs the tool in folder, with its output in the file logName there.
// It ends a tool that has finished no shader for as long as its patience, and any when ctx ends.
func (c *tool) run(ctx context.Context, arguments []string, folder string) (ending, error) {
	if ctx.Err() != nil {
		return cancelled, ctx.Err()
	}
	log, err := os.Create(filepath.Join(folder, logName))
	if err != nil {
		return exited, err
	}
	defer log.Close()
	command := exec.Command(c.path, arguments...)
	command.Dir = folder
	command.Stdout = log
	command.Stderr = log
	p, err := start(command)
	if err != nil {
		return exited, err
	}
	confine(command.Process.Pid, c.patience*time.Duration(len(arguments)))
	if how := p.await(ctx, p.ended, c.patience); how != exited {
		return how, p.err
	}
	return endingOf(command.ProcessState.ExitCode()), p.err
}

func start(command *exec.Cmd) (*process, error) {
	adapt(command)
	p := &process{command: command, ended: make(chan struct{})}
	started := make(chan error)
	go func() {
		runtime.LockOSThread() // on Linux the process ends with the thread that started it
		defer runtime.UnlockOSThread()
		err := command.Start()
		started <- err
		if err == nil {
			p.err = command.Wait()
			close(p.ended)
		}
	}()
	return p, <-started
}

// await waits until finished is closed, and then returns exited.
// It kills the process when ctx ends, or once no shader has been finished for as long as patience.
func (p *process) await(ctx context.Context, finished <-chan struct{}, patience time.Duration) ending {
	const looks = 20
	ticker := time.NewTicker(patience / looks)
	defer ticker.Stop()
	var before int64
	for idle := 0; idle < looks; idle++ {
		select {
		case <-finished:
			return exited
		case <-ctx.Done():
			p.kill()
			return cancelled
		case <-ticker.C:
			if now := progress(p.command.Dir); now != before {
				before = now
				idle = 0
			}
		}
	}
	p.kill()
	return stalled
}

func (p *process) kill() {
	killTree(p.command.Process)
	<-p.ended
}

func endingOf(code int) ending {
	switch {
	case code < 0, code > 127: // a signal gives -1, a shell reports one as 128 and up, and Windows has large codes
		return crashed
	case code == 1:
		return refused
	}
	return exited
}

// progress grows with each shader, which leaves either a file or a message.
func progress(folder string) int64 {
	entries, _ := os.ReadDir(folder)
	if info, err := os.Stat(filepath.Join(folder, logName)); err == nil {
		return int64(len(entries)) + info.Size()
	}
	return int64(len(entries))
}
