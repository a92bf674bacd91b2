//go:build linux

package main

import (
	"bytes"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"
)

// usage is what one run of a program took, in seconds and bytes.
type usage struct {
	wall, cpu float64
	peak      float64
	ownPeak   float64 // the benchmark's, which Linux counts as the child's too
}

type usages []usage

func (all usages) each(value func(usage) float64) (values []float64) {
	for _, u := range all {
		values = append(values, value(u))
	}
	return values
}

func (all usages) wall() []float64 { return all.each(func(u usage) float64 { return u.wall }) }
func (all usages) cpu() []float64  { return all.each(func(u usage) float64 { return u.cpu }) }

func (all usages) peak() []float64 {
	return all.each(func(u usage) float64 {
		if u.peak <= u.ownPeak {
			fail("the program's peak memory is hidden by the benchmark's own %s", mebibytes.text(u.ownPeak))
		}
		return u.peak
	})
}

// process is a program in the scratch folder. Its output is dropped unless Stdout is set.
type process struct {
	Cmd        *exec.Cmd
	complaints bytes.Buffer
	began      time.Time
	exitCode   int // that it should end with
}

func (r *rig) command(name string, args ...string) *process {
	words := append([]string{name}, args...)
	if strings.HasPrefix(name, "./") {
		words = slices.Concat(r.linker, words)
	}
	p := &process{Cmd: exec.CommandContext(r.ctx, words[0], words[1:]...)}
	p.Cmd.Dir = r.folder
	p.Cmd.Env = r.environment()
	p.Cmd.Stderr = &p.complaints
	return p
}

func (p *process) start() *process {
	p.began = time.Now()
	check(p.Cmd.Start())
	return p
}

func (p *process) wait() usage {
	err := p.Cmd.Wait()
	wall := time.Since(p.began)
	if p.Cmd.ProcessState.ExitCode() != p.exitCode || err != nil && p.exitCode == 0 {
		fail("%s: %v, where the exit code should be %d\n%s", p.Cmd, err, p.exitCode, &p.complaints)
	}
	state := p.Cmd.ProcessState
	return usage{
		wall:    wall.Seconds(),
		cpu:     (state.UserTime() + state.SystemTime()).Seconds(),
		peak:    float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024,
		ownPeak: procBytes("/proc/self/status", "VmHWM"),
	}
}

// interrupt ends the program as Ctrl-C does.
func (p *process) interrupt() usage {
	check(p.Cmd.Process.Signal(os.Interrupt))
	return p.wait()
}

// abandon ends a program that a failure has left running, and shows what it had to say.
func (p *process) abandon() {
	if p.Cmd.ProcessState == nil {
		_ = p.Cmd.Process.Kill()
		_ = p.Cmd.Wait()
		_, _ = p.complaints.WriteTo(os.Stderr)
	}
}

func (r *rig) run(name string, args ...string) usage { return r.command(name, args...).start().wait() }

// job is a run for later.
func (r *rig) job(name string, args ...string) func() usage {
	return func() usage { return r.run(name, args...) }
}

func (r *rig) output(name string, args ...string) string {
	var out bytes.Buffer
	p := r.command(name, args...)
	p.Cmd.Stdout = &out
	p.start().wait()
	return out.String()
}
