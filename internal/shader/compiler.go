package shader

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/limit"
)

const (
	glslc   = "glslc"
	glslang = "glslangValidator"

	newestMinor   = 3    // newer targets add nothing to SPIR-V 1.6, and older compilers refuse them
	worthALaunch  = 200  // shaders that take about as long as starting the compiler
	mostPerLaunch = 2000 // fits Windows' command line of 32,767 characters
)

// compiler is the GLSL compiler on the PATH. Its path is empty if there is none.
type compiler struct {
	name, path string
	identity   string
	patience   time.Duration // for one shader
}

func findCompiler(patience time.Duration) *compiler {
	for _, name := range []string{glslc, glslang} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		if info, err := os.Stat(path); err == nil {
			return &compiler{name, path, fmt.Sprintf("%+q %d %d", path, info.Size(), info.ModTime().UnixNano()), patience}
		}
	}
	return &compiler{}
}

func installHint() string {
	how := "install glslc (Debian and Ubuntu: apt install glslc; Fedora: dnf install glslc; Arch: pacman -S shaderc)"
	switch runtime.GOOS {
	case "darwin":
		how = "install glslc (brew install shaderc, or the Vulkan SDK)"
	case "windows":
		how = "install the Vulkan SDK, which has glslc"
	}
	return how + ", or name a compiled .spv file"
}

// batches groups the unsettled jobs into launches.
func (c *compiler) batches(jobs []*job) (batches [][]*job) {
	var byTarget [newestMinor + 1][]*job
	for _, j := range jobs {
		if !j.input.binary && !j.settled() {
			byTarget[j.input.minor] = append(byTarget[j.input.minor], j)
		}
	}
	for _, group := range byTarget {
		launches := max(1, min(len(group)/worthALaunch, runtime.GOMAXPROCS(0)))
		size := min(len(group)/launches+1, mostPerLaunch)
		if c.name == glslang {
			size = 1 // it links all the files of a launch into one program
		}
		batches = slices.AppendSeq(batches, slices.Chunk(group, size))
	}
	return batches
}

// compile settles a batch. It launches again only after a shader has brought the compiler down.
func (c *compiler) compile(batch []*job) {
	for len(batch) > 0 {
		crash, broken := c.launch(batch)
		batch = slices.DeleteFunc(batch, (*job).settled)
		if crash != nil && len(batch) > 0 {
			batch[0].failure, batch = crash, batch[1:] // files are compiled in order
			continue
		}
		for _, j := range batch {
			j.failure = broken
		}
		return
	}
}

// launch runs the compiler once. For the jobs that it leaves unsettled, it returns either
// what the first of them did to the compiler, or what is wrong with the compiler.
func (c *compiler) launch(batch []*job) (crash, broken *failure) {
	folder, err := writeScratch(batch)
	if err != nil {
		return nil, &failure{code: diag.NoCompiler, hint: "set VKRUN_CACHE to a folder that you may write to",
			message: fmt.Sprintf("cannot write the compiler's input to the cache or the temporary folder: %v", files.Cause(err))}
	}
	defer os.RemoveAll(folder)
	ending, err := run(c.path, c.arguments(batch), folder, c.patience)
	remark := c.collect(folder, batch)
	const hint = "look for macros that multiply each other, or for huge arrays; else try a newer compiler"
	switch {
	case ending == stalled:
		message := fmt.Sprintf("%s spent more than the limit of %v on this shader", c.name, c.patience)
		return &failure{code: diag.Limit, message: message, hint: hint}, nil
	case ending == crashed, ending == refused && remark == "": // glslc, out of memory, fails without a word
		message := fmt.Sprintf("%s crashed on this shader, or needed more memory than the limit of %d MiB", c.name, limit.CompilerBytes>>20)
		return &failure{code: diag.Limit, message: message, hint: hint}, nil
	case remark == "" && err != nil:
		remark = files.Cause(err).Error()
	case remark == "":
		remark = "it wrote no output"
	}
	return nil, &failure{code: diag.NoCompiler, message: fmt.Sprintf("%s does not work: %s", c.path, remark), hint: installHint()}
}

// inputName is all that the compiler learns of a file's name, so no user's text can become an option.
func inputName(i int, j *job) string { return fmt.Sprint(i) + extension(j.input.stage) }

func (c *compiler) arguments(batch []*job) []string {
	target := fmt.Sprint("vulkan1.", batch[0].input.minor)
	if c.name == glslang {
		name := inputName(0, batch[0])
		return []string{"-V", "--target-env", target, "-o", name + ".spv", name}
	}
	arguments := []string{"-c", "--target-env=" + target}
	for i, j := range batch {
		arguments = append(arguments, inputName(i, j))
	}
	return arguments
}

// writeScratch puts the inputs in a new folder under the cache, or else in the temporary folder.
func writeScratch(batch []*job) (string, error) {
	if parent := cacheFolder(); parent != "" && os.MkdirAll(parent, 0o700) == nil {
		if folder, err := writeInputs(parent, batch); err == nil {
			return folder, nil
		}
	}
	return writeInputs(os.TempDir(), batch)
}

func writeInputs(parent string, batch []*job) (string, error) {
	folder, err := os.MkdirTemp(parent, "vkrun-scratch-")
	if err != nil {
		return "", err
	}
	for i, j := range batch {
		if err := os.WriteFile(filepath.Join(folder, inputName(i, j)), []byte(j.input.text), 0o600); err != nil {
			_ = os.RemoveAll(folder)
			return "", err
		}
	}
	return folder, nil
}

// collect gives each job its verdict, and returns the first thing the compiler said that is about no job.
func (c *compiler) collect(folder string, batch []*job) (remark string) {
	log := logReader{batch: batch, messages: make([][]message, len(batch))}
	log.read(filepath.Join(folder, logName), c.name)
	for i, j := range batch {
		j.verdict = verdict{c.identity, log.messages[i]}
		// One byte over lets Parse refuse it for its size.
		code, err := readAtMost(filepath.Join(folder, inputName(i, j)+".spv"), limit.SPIRVBytes+1)
		if err == nil && len(code) > 0 {
			j.code = code
		}
		if j.fresh = j.settled(); !j.fresh {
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
