package shader

import (
	"cmp"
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

const (
	newestMinor   = 3    // newer targets add nothing to SPIR-V 1.6, and older compilers refuse them
	worthALaunch  = 200  // shaders that take about as long as starting the compiler
	mostPerLaunch = 2000 // fits Windows' command line of 32,767 characters
	longestEntry  = 200  // characters; an HLSL shader's is on that command line

	overloadHint = "look for macros that multiply each other, or for huge arrays; else try a newer compiler"
)

// batchesOf groups the unsettled jobs into launches.
func batchesOf(jobs []*job, tools toolbox) (batches [][]*job) {
	type target struct {
		language Language
		minor    int
	}
	groups := map[target][]*job{}
	for _, j := range jobs {
		if key := (target{j.input.language, j.input.minor}); !j.settled() {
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

// compile settles a batch. It launches again only after a shader has brought the compiler down.
func (c *tool) compile(batch []*job) {
	var crash, broken *failure
	if c.compileWarm(batch) {
		crash = c.stall()
	}
	for {
		batch = slices.DeleteFunc(batch, (*job).settled)
		if crash != nil && len(batch) > 0 {
			noteFailure(batch[0].input.key(), crash)
			batch[0].failure, batch = crash, batch[1:] // files are compiled in order
		}
		if len(batch) == 0 || broken != nil {
			break
		}
		crash, broken = c.launch(batch)
	}
	for _, j := range batch {
		j.failure = broken
	}
}

func (c *tool) stall() *failure {
	return &failure{
		code:    diag.Limit,
		message: fmt.Sprintf("%s spent more than the limit of %v on this shader", c.name, c.patience),
		hint:    overloadHint,
	}
}

// launch runs the compiler once. For the jobs that it leaves unsettled, it returns either
// what the first of them did to the compiler, or what is wrong with the compiler.
func (c *tool) launch(batch []*job) (crash, broken *failure) {
	inputs := map[string]string{}
	for i, j := range batch {
		inputs[inputName(i, j)] = j.input.text
	}
	folder, err := writeScratch(inputs)
	if err != nil {
		return nil, &failure{code: diag.NoCompiler, hint: "set VKRUN_CACHE to a folder that you may write to",
			message: fmt.Sprintf("cannot write the compiler's input to the cache or the temporary folder: %v", files.Cause(err))}
	}
	defer os.RemoveAll(folder)
	ending, err := run(c.path, c.arguments(batch), folder, c.patience)
	remark := c.collect(folder, batch)
	switch _, invalid, unoptimized := strings.Cut(remark, "failed to optimize: "); {
	case unoptimized && ending == refused: // glslc names no file here
		return &failure{code: diag.Shader, message: "glslc made invalid SPIR-V of this shader: " + invalid, hint: hlslHint}, nil
	case ending == stalled:
		return c.stall(), nil
	case ending == crashed, ending == refused && remark == "": // glslc, out of memory, fails without a word
		message := fmt.Sprintf("%s crashed on this shader, or needed more memory than the limit of %d MiB", c.name, limit.CompilerBytes>>20)
		return &failure{code: diag.Limit, message: message, hint: overloadHint}, nil
	case remark == "" && err != nil:
		remark = files.Cause(err).Error()
	case remark == "":
		remark = "it wrote no output"
	}
	return nil, &failure{
		code:    diag.NoCompiler,
		message: fmt.Sprintf("%s does not work: %s", c.path, remark),
		hint:    installHint(batch[0].input.language),
	}
}

// inputName is all that the compiler learns of a file's name, so no user's text can become an option. An entry point's name is an identifier.
func inputName(i int, j *job) string { return fmt.Sprint(i) + j.input.stage.Extension() }

func (c *tool) arguments(batch []*job) []string {
	first := batch[0].input
	name := inputName(0, batch[0])
	target := fmt.Sprint("vulkan1.", first.minor)
	var arguments []string
	switch hlsl := first.language == HLSL; {
	case c.name == spirvAs:
		return []string{"--target-env", cmp.Or(assemblyVersion(first.text), target), "-o", name + ".spv", name}
	case c.name == glslang && hlsl:
		return []string{"-V", "--target-env", target, "-D", "-e", first.options.Entry, "--auto-map-bindings", "-fhlsl_functionality1", "-o", name + ".spv", name}
	case c.name == glslang:
		return []string{"-V", "--target-env", target, "-o", name + ".spv", name}
	case hlsl: // the last option records the semantics
		arguments = []string{"-x", "hlsl", "-fauto-bind-uniforms", "-fhlsl-functionality1"}
	}
	arguments = append(arguments, "-c", "--target-env="+target)
	for i, j := range batch {
		if first.language == HLSL {
			arguments = append(arguments, "-fentry-point="+j.input.options.Entry)
		}
		arguments = append(arguments, inputName(i, j))
	}
	return arguments
}

// assemblyVersion returns the version of SPIR-V in the header that spirv-dis writes, as spirv-as spells it, or "".
func assemblyVersion(text string) string {
	_, rest, _ := strings.Cut(text, "; Version: 1.")
	if minor := firstWord(rest); len(minor) == 1 && minor >= "0" && minor <= "6" {
		return "spv1." + minor
	}
	return ""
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
func (c *tool) collect(folder string, batch []*job) (remark string) {
	log := logReader{batch: batch, messages: make([][]message, len(batch))}
	log.read(filepath.Join(folder, logName), c.name)
	for i, j := range batch {
		j.verdict = verdict{c.identity, log.messages[i]}
		// One byte over lets Parse refuse it for its size.
		code, err := readAtMost(filepath.Join(folder, inputName(i, j)+".spv"), limit.SPIRVBytes+1)
		if err == nil && len(code) > 0 {
			j.code = code
		}
		j.fresh = j.settled()
		if !j.fresh {
			j.verdict = verdict{}
		}
	}
	return log.remark
}

func readAtMost(path string, most int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, most))
}
