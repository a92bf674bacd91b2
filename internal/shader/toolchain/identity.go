package toolchain

// Tells one installation of a tool from another without launching it, so that a run from the cache stays as quick as it is.

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/files"
)

const (
	longestScript = 64 << 10
	mostPrograms  = 32 // behind one tool
)

// identityOf returns a text that changes with a program, with the programs behind it if it is a script, and with their libraries.
func (c *cache) identityOf(path string) string {
	hash := sha256.New()
	programs := []string{path}
	for i := 0; i < min(len(programs), mostPrograms); i++ {
		program := programs[i]
		fmt.Fprintln(hash, files.RealPath(program), stampOf(program))
		if info, err := os.Stat(program); err != nil || !info.Mode().IsRegular() {
			continue
		}
		script, isScript := readScript(program)
		if !isScript {
			for _, library := range c.librariesOf(program) {
				fmt.Fprintln(hash, stampOf(library))
			}
			continue
		}
		w := readWrapper(program, script)
		fmt.Fprintln(hash, w.options)
		for _, named := range w.programs {
			if !slices.Contains(programs, named) {
				programs = append(programs, named)
			}
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// stampOf leaves out the inode's time, so that a cache still serves in a new container of the same image.
func stampOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return strconv.Quote(path)
	}
	return fmt.Sprintf("%q %d %d", path, info.Size(), info.ModTime().UnixNano())
}

func readScript(path string) (script string, isScript bool) {
	data, err := files.Read(path, longestScript)
	isBatchFile := slices.Contains([]string{".bat", ".cmd"}, strings.ToLower(filepath.Ext(path)))
	return string(data), err == nil && (isBatchFile || bytes.HasPrefix(data, []byte("#!")))
}

// namesCompiler reports whether a program or a library may be a part of a shader compiler.
func namesCompiler(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc([]string{"glsl", "shaderc", "spirv"}, func(part string) bool { return strings.Contains(name, part) })
}
