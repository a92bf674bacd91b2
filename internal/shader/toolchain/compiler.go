package toolchain

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
)

// What a request may ask for.
const (
	NewestMinor  = 3   // newer targets add nothing to SPIR-V 1.6, and older compilers refuse them
	LongestEntry = 200 // characters; an HLSL shader's is on the command line
)

const (
	worthALaunch  = 200  // shaders that take about as long as starting the compiler
	mostPerLaunch = 2000 // fits Windows' command line of 32,767 characters

	overloadHint = "look for macros that multiply each other, or for huge arrays; else try a newer compiler"
)

// HLSLHint says what to do about HLSL that the compiler cannot take.
const HLSLHint = "glslang compiles HLSL up to Shader Model 5; for more, compile with dxc -spirv and name the .spv"

// batchesOf groups the unsettled jobs into launches.
func batchesOf(jobs []*Job, tools toolbox) (batches [][]*Job) {
	type target struct {
		language Language
		minor    int
	}
	groups := map[target][]*Job{}
	for _, j := range jobs {
		if !j.settled() {
			key := target{j.Request.Language, j.Request.Minor}
			groups[key] = append(groups[key], j)
		}
	}
	for key, group := range groups {
		launches := max(1, min(len(group)/worthALaunch, runtime.GOMAXPROCS(0)))
		size := min(len(group)/launches+1, mostPerLaunch)
		if tools.compilerOf(key.language).name != glslc {
			size = 1 // glslangValidator links all its files into one program, and spirv-as takes one
		} else if key.language == HLSL {
			size = min(size, mostPerLaunch/20)
		}
		batches = slices.AppendSeq(batches, slices.Chunk(group, size))
	}
	return batches
}

// compileBatch settles a batch. It launches again only after a shader has brought the compiler down.
func (r *Run) compileBatch(batch []*Job) {
	compiler := r.tools.compilerOf(batch[0].Request.Language)
	crash := r.compileWarm(compiler, batch)
	var broken *Failure
	for {
		batch = slices.DeleteFunc(batch, (*Job).settled)
		if r.ctx.Err() != nil {
			broken = Cancelled()
		} else if crash != nil && len(batch) > 0 {
			culprit := batch[0] // files are compiled in order
			culprit.Failure = crash
			r.toolchain.cache.noteFailure(culprit.Request.key(), crash)
			batch = batch[1:]
		}
		if len(batch) == 0 || broken != nil {
			break
		}
		crash, broken = compiler.launch(r.ctx, batch)
	}
	for _, j := range batch {
		j.Failure = broken
	}
}

// compileWarm gives a batch to the waiting compiler, if that suits it. It fails only if the first unsettled job has stalled that.
func (r *Run) compileWarm(compiler *tool, batch []*Job) *Failure {
	if r.ctx.Err() != nil {
		return nil
	}
	warm := r.toolchain.standby.take(compiler, batch)
	if warm == nil {
		return nil
	}
	defer r.toolchain.standby.retire(warm)
	if warm.compile(r.ctx, compiler, batch) == stalled {
		return compiler.stall()
	}
	return nil
}

func (c *tool) stall() *Failure {
	return &Failure{
		Code:    diag.Limit,
		Message: fmt.Sprintf("%s spent more than the limit of %v on this shader", c.name, c.patience),
		Hint:    overloadHint,
	}
}

// launch runs the compiler once. For the jobs that it leaves unsettled, it returns either
// what the first of them did to the compiler, or what is wrong with the compiler.
func (c *tool) launch(ctx context.Context, batch []*Job) (crash, broken *Failure) {
	inputs := map[string]string{}
	for i, j := range batch {
		inputs[inputName(i, j)] = j.Request.Text
	}
	folder, err := writeScratch(inputs)
	if err != nil {
		return nil, &Failure{
			Code:    diag.NoCompiler,
			Message: fmt.Sprintf("cannot write the compiler's input to the cache or the temporary folder: %v", files.Cause(err)),
			Hint:    "set VKRUN_CACHE to a folder that you may write to",
		}
	}
	defer os.RemoveAll(folder)
	c.identity() // taken first, so that an upgrade during the launch does not get the old compiler's work
	ending, err := c.run(ctx, c.arguments(batch), folder)
	if ending == cancelled {
		return nil, Cancelled()
	}
	remark := c.collect(folder, batch)
	switch _, invalid, unoptimized := strings.Cut(remark, "failed to optimize: "); {
	case unoptimized && ending == refused: // glslc names no file here
		return &Failure{Code: diag.Shader, Message: "glslc made invalid SPIR-V of this shader: " + invalid, Hint: HLSLHint}, nil
	case ending == stalled:
		return c.stall(), nil
	case ending == crashed, ending == refused && remark == "": // glslc, out of memory, fails without a word
		message := fmt.Sprintf("%s crashed on this shader, or needed more memory than the limit of %d MiB", c.name, limit.CompilerBytes>>20)
		return &Failure{Code: diag.Limit, Message: message, Hint: overloadHint}, nil
	case remark == "" && err != nil:
		remark = files.Cause(err).Error()
	case remark == "":
		remark = "it wrote no output"
	}
	return nil, &Failure{
		Code:    diag.NoCompiler,
		Message: fmt.Sprintf("%s does not work: %s", c.path, remark),
		Hint:    installHint(batch[0].Request.Language),
	}
}

// inputName is all that the compiler learns of a file's name, so no user's text can become an option.
func inputName(i int, j *Job) string { return fmt.Sprint(i) + j.Request.Stage.Extension() }

func (c *tool) arguments(batch []*Job) []string {
	first := batch[0].Request
	name := inputName(0, batch[0])
	target := fmt.Sprint("vulkan1.", first.Minor)
	var arguments []string
	switch hlsl := first.Language == HLSL; {
	case c.name == spirvAs:
		return []string{"--target-env", first.assemblyTarget(), "-o", name + ".spv", name}
	case c.name == glslang && hlsl:
		forHLSL := []string{"-D", "-e", first.Entry, "--auto-map-bindings", "-fhlsl_functionality1"}
		return slices.Concat([]string{"-V", "--target-env", target}, forHLSL, []string{"-o", name + ".spv", name})
	case c.name == glslang:
		return []string{"-V", "--target-env", target, "-o", name + ".spv", name}
	case hlsl: // the last option records the semantics
		arguments = []string{"-x", "hlsl", "-fauto-bind-uniforms", "-fhlsl-functionality1"}
	}
	arguments = append(arguments, "-c", "--target-env="+target)
	for i, j := range batch {
		if first.Language == HLSL {
			arguments = append(arguments, "-fentry-point="+j.Request.Entry)
		}
		arguments = append(arguments, inputName(i, j))
	}
	return arguments
}

// writeScratch puts the inputs in a new folder under the cache, or else in the temporary folder.
func writeScratch(inputs map[string]string) (string, error) {
	if parent := cacheFolder(); parent != "" && os.MkdirAll(parent, 0o700) == nil {
		if folder, err := writeInputs(parent, inputs); err == nil {
			return folder, nil
		}
	}
	return writeInputs(os.TempDir(), inputs)
}

func writeInputs(parent string, inputs map[string]string) (string, error) {
	folder, err := os.MkdirTemp(parent, scratchPrefix)
	if err != nil {
		return "", err
	}
	for name, text := range inputs {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			_ = os.RemoveAll(folder)
			return "", err
		}
	}
	return folder, nil
}

// collect gives each job its verdict, and returns the first thing the compiler said that is about no job.
func (c *tool) collect(folder string, batch []*Job) (remark string) {
	log := logReader{batch: batch, messages: make([][]Message, len(batch))}
	log.read(filepath.Join(folder, logName), c.name)
	for i, j := range batch {
		j.Messages = log.messages[i]
		code, err := readOutput(folder, i, j)
		if err == nil && len(code) > 0 {
			j.Code = code
		}
		if j.settled() {
			j.madeBy = c.identity()
		} else {
			j.Messages = nil
		}
	}
	return log.remark
}

// readOutput returns a job's SPIR-V. For the stages of rays and meshes, glslc leaves the stage out of its name.
func readOutput(folder string, i int, j *Job) ([]byte, error) {
	const most = limit.SPIRVBytes + 1 // one byte over lets Parse refuse it for its size
	code, err := readAtMost(filepath.Join(folder, inputName(i, j)+".spv"), most)
	if err != nil {
		return readAtMost(filepath.Join(folder, fmt.Sprint(i, ".spv")), most)
	}
	return code, nil
}

func readAtMost(path string, most int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, most))
}
