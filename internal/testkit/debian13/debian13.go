// Package debian13 asks scripts/debian13 for what it keeps. It downloads nothing: what is not there yet is an error.
package debian13

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// startFolder is somewhere in the repository, and stays so when a test changes its folder.
var startFolder, _ = os.Getwd()

// Registry returns a folder that has Debian 13's Vulkan and SPIR-V headers and registry, below usr.
func Registry() (string, error) {
	lines, err := ask("registry")
	return strings.Join(lines, ""), err
}

// Environment returns the variables that choose Debian 13's driver, layer and compilers.
func Environment() ([]string, error) { return ask("env") }

// Linker returns the words to put before a program's path, so that it can load that driver and layer.
func Linker() ([]string, error) { return ask("linker") }

func ask(question string) (lines []string, err error) {
	script, err := findScript()
	if err != nil {
		return nil, err
	}
	answer, err := exec.Command(script, "--offline", question).Output()
	if refusal, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("%w: %s", err, strings.TrimSpace(string(refusal.Stderr)))
	}
	return strings.FieldsFunc(string(answer), func(c rune) bool { return c == '\n' }), err
}

func findScript() (string, error) {
	for folder := startFolder; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		script := filepath.Join(folder, "scripts", "debian13")
		if _, err := os.Stat(script); err == nil {
			return script, nil
		}
	}
	return "", fmt.Errorf("no folder above %s has scripts/debian13", startFolder)
}
