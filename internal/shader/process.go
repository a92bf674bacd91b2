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
	exited  ending = iota // or never started
	refused               // with the code for errors in shaders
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
			return endingOf(command.ProcessState.ExitCode()), err
		case <-ticker.C:
			if now := progress(folder, log); now != before {
				idle, before = 0, now
			}
		}
	}
	_ = command.Process.Kill()
	return stalled, <-done
}

func endingOf(code int) ending {
	switch {
	case code < 0, code > 127: // a signal gives -1, a shell reports one as 128 and up, and Windows has large codes
		return crashed
	case code == 1:
		return refused
	}
	return exited
}

// progress grows with each shader, which leaves either a file or a message.
func progress(folder string, log *os.File) int64 {
	entries, _ := os.ReadDir(folder)
	if info, err := log.Stat(); err == nil {
		return int64(len(entries)) + info.Size()
	}
	return int64(len(entries))
}
