// Package xvfb gives tests and benchmarks a private X server whose screen they can read.
package xvfb

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"
)

const (
	startTimeout = time.Minute
	stopTimeout  = 5 * time.Second
)

// Server is a running Xvfb with one screen of 1280x800 and no window manager.
type Server struct {
	// Display is the value for the DISPLAY variable, such as ":3".
	Display string

	folder  string
	process *os.Process
	exited  chan struct{}
	log     bytes.Buffer
	screen  screen
	closing sync.Once
}

// Open starts a server on a free display and returns once it accepts clients.
func Open() (*Server, error) {
	program, err := exec.LookPath("Xvfb")
	if err != nil {
		return nil, errors.New("cannot find Xvfb: install it (on Debian and Ubuntu, apt-get install xvfb)")
	}
	folder, err := os.MkdirTemp("", "vkrun-xvfb-")
	if err != nil {
		return nil, err
	}
	s := &Server{folder: folder, exited: make(chan struct{})}
	err = s.start(program)
	if err == nil {
		s.screen, err = openScreen(filepath.Join(folder, "Xvfb_screen0"))
	}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("starting Xvfb: %w\n%s", err, &s.log)
	}
	return s, nil
}

func (s *Server) start(program string) error {
	reader, writer, err := os.Pipe()
	if err != nil {
		return err
	}
	defer reader.Close()
	// With a cursor, the pixels under it would be the cursor's.
	cmd := exec.Command(program, "-displayfd", "3", "-screen", "0", "1280x800x24",
		"-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir", s.folder)
	cmd.ExtraFiles = []*os.File{writer}
	cmd.Stderr = &s.log
	cmd.SysProcAttr = dieWithParent()
	err = s.launch(cmd)
	writer.Close()
	if err != nil {
		return err
	}
	if err := reader.SetReadDeadline(time.Now().Add(startTimeout)); err != nil {
		return err
	}
	number, err := bufio.NewReader(reader).ReadString('\n')
	if err != nil {
		return fmt.Errorf("it named no display: %w", err)
	}
	s.Display = ":" + strings.TrimSpace(number)
	return nil
}

// launch keeps a thread for the server's whole life, because Linux signals
// a child when the thread that started it ends, not the process.
func (s *Server) launch(cmd *exec.Cmd) error {
	started := make(chan error)
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(s.exited)
		err := cmd.Start()
		s.process = cmd.Process
		started <- err
		if err == nil {
			_ = cmd.Wait() // It is ended by a signal, so its status says nothing.
		}
	}()
	return <-started
}

// Close ends the server and removes its files. It may be called more than once.
func (s *Server) Close() {
	s.closing.Do(func() {
		if s.process != nil {
			_ = s.process.Signal(syscall.SIGTERM) // Asked nicely, it removes its socket.
			select {
			case <-s.exited:
			case <-time.After(stopTimeout):
				_ = s.process.Kill()
				<-s.exited
			}
		}
		s.screen.file.Close()
		os.RemoveAll(s.folder)
	})
}

// Do runs xdotool on this server and returns its output without the last line break.
func (s *Server) Do(args ...string) (string, error) {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = append(os.Environ(), "DISPLAY="+s.Display)
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", errors.New("cannot find xdotool: install it (on Debian and Ubuntu, apt-get install xdotool)")
	}
	if err != nil {
		return "", fmt.Errorf("xdotool %s: %w\n%s", strings.Join(args, " "), err, &complaint)
	}
	return strings.TrimSpace(string(out)), nil
}
