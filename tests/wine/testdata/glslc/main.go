// Command glslc stands for the Vulkan SDK's glslc.exe, which Debian does not have. It leaves its arguments in C:\requests,
// where the tests run Linux's glslc for it, and answers as a Windows program does, with CR LF.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	var input []byte
	if slices.Contains(os.Args, "-") {
		input = must(io.ReadAll(os.Stdin))
	}
	name := fmt.Sprintf(`C:\requests\%d-%d`, os.Getpid(), time.Now().UnixNano())
	request := must(json.Marshal(map[string]any{"Folder": must(os.Getwd()), "Args": os.Args[1:], "Input": input}))
	must(0, os.WriteFile(name+".request", request, 0o666))
	var answer struct {
		Output []byte
		Code   int
	}
	for data := []byte{}; json.Unmarshal(data, &answer) != nil; data, _ = os.ReadFile(name + ".answer") { // until it is whole
		time.Sleep(5 * time.Millisecond)
	}
	must(os.Stderr.Write(bytes.ReplaceAll(answer.Output, []byte("\n"), []byte("\r\n"))))
	os.Exit(answer.Code)
}
