package shader

import (
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

const logName = "log"

// ending is how a compiler's process ended.
type ending int

const (
	exited ending = iota // or never started
	crashed
	stalled
)

// run runs a compiler in folder, with its output in the file logName there.
// It ends a compiler that has finished no shader for as long as patience.
func run(path string, arguments []string, folder string, patience time.Duration) (ending, error) {
	log, err := os.Create(filepath.Join(folder, logName))
	if err != nil {
		return exited, err
	}
	defer log.Close()
	command := exec.Command(path, arguments...)
	command.Dir, command.Stdout, command.Stderr = folder, log, log
	if err := command.Start(); err != nil {
		return exited, err
	}
	confine(command.Process.Pid, patience*time.Duration(len(arguments)))
	done := make(chan error, 1)
	go func() { done <- command.Wait() }()

	const looks = 20
	ticker := time.NewTicker(patience / looks)
	defer ticker.Stop()
	for idle, before := 0, int64(0); idle < looks; idle++ {
		select {
		case err := <-done:
			// A signal gives -1, a shell reports one as 128 and up, and Windows has large codes.
			if code := command.ProcessState.ExitCode(); code < 0 || code > 127 {
				return crashed, err
			}
			return exited, err
		case <-ticker.C:
			if now := progress(folder, log); now != before {
				idle, before = 0, now
			}
		}
	}
	_ = command.Process.Kill()
	return stalled, <-done
}

// progress grows with each shader, which leaves either a file or a message.
func progress(folder string, log *os.File) int64 {
	entries, _ := os.ReadDir(folder)
	if info, err := log.Stat(); err == nil {
		return int64(len(entries)) + info.Size()
	}
	return int64(len(entries))
}
