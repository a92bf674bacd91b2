package toolchain

// A glslc that is launched before its shaders are known.
//
// Nearly all of a launch goes on the tables of built-in functions, which glslc makes when it first meets a version
// of GLSL. It opens each input only when it comes to it, and goes on past one that is missing. So it is given
//
//	warm0.vert - 0.vert 0.frag 0.comp ... 1.vert 1.frag 1.comp ...
//
// It makes the tables for the first file, and waits for standard input to close. By then a batch has been written
// under the names that a cold launch would give it, so the options, the text, the messages and the SPIR-V are the same.
// Its complaint about the first name past the batch says that it is done. If vkrun is killed, the pipe closes too,
// and glslc finds nothing to compile and exits.

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

const mostWarmJobs = 200 // a name for each in each stage fits Windows' command line

// warmStages is those that a warm compiler has names for. A batch with another takes a cold launch.
var warmStages = []spirv.Stage{spirv.Vertex, spirv.Fragment, spirv.Compute, spirv.Geometry, spirv.TessControl, spirv.TessEvaluation}

// warmth is what a compiler has made its tables for.
type warmth struct {
	minor    int      // of Vulkan
	versions []string // as glslVersion gives them
}

func (w warmth) equals(other warmth) bool {
	return w.minor == other.minor && slices.Equal(w.versions, other.versions)
}

// warmCompiler serves one batch.
type warmCompiler struct {
	warmth   warmth
	identity string
	folder   string
	process  *process
	gate     *os.File // its standard input
	output   *os.File
}

// glslVersion returns the version of a GLSL input, without a profile that changes no table.
func glslVersion(request Request) string {
	line, _, _ := strings.Cut(strings.TrimPrefix(request.Text, "#version "), "\n")
	return strings.TrimSuffix(strings.Join(strings.Fields(line), " "), " core")
}

func emptyShader(version string) string {
	return "#version " + version + "\n#pragma shader_stage(vertex)\nvoid main() {}\n"
}

// warmUp launches glslc. It returns nil if that fails, which the cold launch will then report.
func warmUp(c *tool, w warmth) *warmCompiler {
	inputs := map[string]string{}
	arguments := []string{"-c", fmt.Sprint("--target-env=vulkan1.", w.minor)}
	for i, version := range w.versions {
		name := fmt.Sprintf("warm%d.vert", i)
		inputs[name] = emptyShader(version)
		arguments = append(arguments, name)
	}
	arguments = append(arguments, "-")
	for i := range mostWarmJobs + 1 {
		for _, stage := range warmStages {
			arguments = append(arguments, fmt.Sprint(i)+stage.Extension())
		}
	}
	folder, err := writeScratch(inputs)
	if err != nil {
		return nil
	}
	warm := &warmCompiler{warmth: w, folder: folder}
	command := exec.Command(c.path, arguments...)
	if warm.start(command) != nil {
		warm.close()
		return nil
	}
	confine(command.Process.Pid, c.patience*mostWarmJobs)
	warm.identity = c.identity() // while the compiler makes its tables
	return warm
}

func (w *warmCompiler) start(command *exec.Cmd) (err error) {
	var reads, writes *os.File
	reads, w.gate, err = os.Pipe()
	if err != nil {
		return err
	}
	defer reads.Close()
	w.output, writes, err = os.Pipe()
	if err != nil {
		return err
	}
	defer writes.Close()
	command.Dir = w.folder
	command.Stdin = reads
	command.Stdout = writes
	command.Stderr = writes
	p, err := start(command)
	if err == nil {
		w.process = p
	}
	return err
}

// suits reports whether the compiler can take a batch, and is likely to be faster at it than a new one.
func (w *warmCompiler) suits(c *tool, batch []*Job) bool {
	first := batch[0].Request
	hasTarget := first.Language == GLSL && first.Minor == w.warmth.minor
	if !hasTarget || len(batch) > mostWarmJobs || c.identity() != w.identity {
		return false
	}
	hasTables := func(j *Job) bool { return slices.Contains(w.warmth.versions, glslVersion(j.Request)) }
	lacksName := func(j *Job) bool { return !slices.Contains(warmStages, j.Request.Stage) }
	return slices.ContainsFunc(batch, hasTables) && !slices.ContainsFunc(batch, lacksName)
}

// compile settles the jobs that it can. It returns stalled if the first of the others has stalled the compiler.
// Any other failure may be this process's own, so it is for a cold launch to find again.
func (w *warmCompiler) compile(ctx context.Context, c *tool, batch []*Job) ending {
	log, err := os.Create(filepath.Join(w.folder, logName))
	if err != nil {
		return exited
	}
	defer log.Close()
	for i, j := range batch {
		if os.WriteFile(filepath.Join(w.folder, inputName(i, j)), []byte(j.Request.Text), 0o600) != nil {
			return exited
		}
	}
	confine(w.process.command.Process.Pid, c.patience*time.Duration(len(batch)+1))
	_, _ = io.WriteString(w.gate, emptyShader(w.warmth.versions[0])) // if this fails, the output ends too
	_ = w.gate.Close()
	finished := make(chan struct{})
	go func() {
		copyMessages(log, w.output, fmt.Sprint(len(batch))+warmStages[0].Extension())
		close(finished)
	}()
	how := w.process.await(ctx, finished, c.patience)
	if how != cancelled {
		c.collect(w.folder, batch)
	}
	return how
}

// copyMessages copies glslc's output, without the complaints about missing inputs, up to the one about the last name.
func copyMessages(log io.Writer, output io.Reader, last string) {
	lines := bufio.NewReader(output)
	atStart := true
	for {
		line, err := lines.ReadSlice('\n')
		name, isMissing := bytes.CutPrefix(line, []byte("glslc: error: cannot open input file: '"))
		switch {
		case !isMissing || !atStart:
			_, _ = log.Write(line) // a job whose error is lost has no verdict, and is compiled again
		case bytes.HasPrefix(name, []byte(last)):
			return
		}
		atStart = err == nil
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return
		}
	}
}

func (w *warmCompiler) close() {
	if w.process != nil {
		w.process.kill()
	}
	_ = w.gate.Close() // either may be nil, or closed
	_ = w.output.Close()
	_ = os.RemoveAll(w.folder)
}
