package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// faulty builds testdata/faulty_layer.c, and puts it between vkrun and the driver for the rest of the script.
func faulty(ts *testscript.TestScript, _ bool, _ []string) {
	source, err := filepath.Abs("testdata/faulty_layer.c")
	ts.Check(err)
	ts.Check(os.Mkdir(ts.MkAbs("layer"), 0o777))
	ts.Check(ts.Exec("gcc", "-shared", "-fPIC", "-pthread", "-o", "layer/libfaulty.so", source))
	const manifest = `{"file_format_version": "1.1.0", "layer": {"name": "VK_LAYER_VKRUN_faulty", "type": "GLOBAL",
		"library_path": "./libfaulty.so", "api_version": "1.3.0", "implementation_version": "1", "description": "crashes"}}`
	ts.Check(os.WriteFile(ts.MkAbs("layer/faulty.json"), []byte(manifest), 0o666))
	ts.Setenv("VK_LAYER_PATH", ts.MkAbs("layer"))
	ts.Setenv("VK_INSTANCE_LAYERS", "VK_LAYER_VKRUN_faulty")
}

// gone FILE waits until the process whose id is in that file has ended, and removes the file.
func gone(ts *testscript.TestScript, _ bool, args []string) {
	pid := strings.TrimSpace(ts.ReadFile(args[0]))
	eventually(ts, "the end of process "+pid, func() bool {
		status, err := os.ReadFile("/proc/" + pid + "/stat")
		return err != nil || strings.Contains(string(status), ") Z ") // in a container, nothing may reap an orphan
	})
	ts.Check(os.Remove(ts.MkAbs(args[0])))
}
