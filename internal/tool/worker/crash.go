package worker

// Says in a few words how a worker ended.

import (
	"bytes"
	"io"
	"os"
	"strings"
)

// Crash is the end of a worker that nobody asked for.
type Crash struct {
	Cause string // such as "SIGSEGV: segmentation violation"
	// InDriver is set for a fault in C, where a worker runs only the driver and the layers.
	// It is not for a panic, a process that was killed, or one that exited.
	InDriver bool
}

func (c *Crash) Error() string { return c.Cause }

func crashOf(state *os.ProcessState, stderr *traceFilter) *Crash {
	if stderr.fault != "" {
		return &Crash{Cause: stderr.fault, InDriver: true}
	}
	// Go reports nothing of a fault on one of the driver's own threads. The signal just ends the process.
	how := state.String()
	isFault := state.ExitCode() == -1 && !strings.Contains(how, "killed") || strings.HasPrefix(how, "exit status 0xc") // the second on Windows
	return &Crash{Cause: how, InDriver: isFault}
}

// traceFilter passes on a worker's standard error, up to where Go starts its report of a fault in C.
// That is hundreds of lines of goroutines and registers, of which the first names the fault.
type traceFilter struct {
	to        io.Writer
	showTrace bool
	partial   []byte // a line that has not ended yet
	fault     string
}

func (f *traceFilter) Write(data []byte) (int, error) {
	f.partial = append(f.partial, data...)
	for end := bytes.IndexByte(f.partial, '\n'); end >= 0; end = bytes.IndexByte(f.partial, '\n') {
		f.writeLine(f.partial[:end+1])
		f.partial = f.partial[end+1:]
	}
	return len(data), nil
}

func (f *traceFilter) flush() { f.writeLine(f.partial) }

func (f *traceFilter) writeLine(line []byte) {
	if f.fault == "" {
		f.fault = faultIn(strings.TrimSpace(string(line)))
	}
	if f.fault == "" || f.showTrace {
		_, _ = f.to.Write(line) // there is nowhere else to complain
	}
}

// faultIn returns the fault, if the line is the first of Go's report of one, and else "".
func faultIn(line string) string {
	name, _, _ := strings.Cut(line, ": ")
	switch name {
	case "SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGABRT", "SIGTRAP":
		return line
	}
	if strings.HasPrefix(line, "Exception 0x") { // on Windows; addresses follow the code
		return "exception " + strings.Fields(line)[1]
	}
	return ""
}
