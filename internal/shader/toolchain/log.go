package toolchain

import (
	"bufio"
	"os"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/glsl"
)

const longestMessage = 1000

// MissingEntry is the text of the message for HLSL that lacks the function that was asked for.
const MissingEntry = "Entry point not found"

// Message is an error or a warning of the compiler.
type Message struct {
	Line    int // of the request's text; 0 if it names none
	Warning bool
	Text    string
}

// logReader sorts a compiler's output by job.
type logReader struct {
	batch    []*Job
	messages [][]Message
	remark   string
}

func (r *logReader) read(path, compilerName string) {
	log, err := os.Open(path)
	if err != nil {
		return
	}
	defer log.Close()
	scanner := bufio.NewScanner(log)
	scanner.Buffer(nil, limit.CompilerBytes)
	for scanner.Scan() {
		text := strings.ToValidUTF8(string(scanner.Bytes()[:min(len(scanner.Bytes()), longestMessage)]), "")
		understood := false
		switch compilerName {
		case glslang:
			understood = r.glslangLine(text)
		case spirvAs:
			understood = r.assemblerLine(text)
		default:
			understood = r.glslcLine(text)
		}
		if !understood && r.remark == "" {
			r.remark = strings.TrimSpace(text)
		}
	}
}

// glslcLine reads "3.frag:12: error: text", where the line and, when continuing, the severity may be absent.
func (r *logReader) glslcLine(text string) bool {
	name, rest, _ := strings.Cut(text, ":")
	i, err := strconv.Atoi(glsl.FirstWord(name))
	if err != nil || i >= len(r.batch) || name != inputName(i, r.batch[i]) {
		return strings.HasSuffix(text, " generated.") // the count of errors
	}
	line, rest := cutLineNumber(rest)
	if text, ok := strings.CutPrefix(rest, " error:"); ok {
		r.add(i, Message{line, false, text})
	} else if text, ok := strings.CutPrefix(rest, " warning:"); ok {
		r.add(i, Message{line, true, text})
	} else {
		return r.extend(i, rest)
	}
	return true
}

// glslangLine reads "ERROR: 0.frag:12: text", where the place may be absent.
func (r *logReader) glslangLine(text string) bool {
	name := inputName(0, r.batch[0])
	severity, rest, _ := strings.Cut(text, ": ")
	if severity != "ERROR" && severity != "WARNING" {
		return text == name || r.extend(0, text)
	}
	if strings.Contains(rest, "Failed to open file") {
		return false // the disk is at fault, not the shader
	}
	line := 0
	if after, ok := strings.CutPrefix(rest, name+":"); ok {
		line, rest = cutLineNumber(after)
	}
	r.add(0, Message{line, severity == "WARNING", rest})
	return true
}

// assemblerLine reads "error: 12: 5: text", where the numbers are a line and a column.
func (r *logReader) assemblerLine(text string) bool {
	rest, isError := strings.CutPrefix(text, "error: ")
	line, rest := cutLineNumber(rest)
	if !isError || line == 0 {
		return false
	}
	_, rest = cutLineNumber(strings.TrimSpace(rest))
	r.add(0, Message{line, false, rest})
	return true
}

func cutLineNumber(text string) (int, string) {
	number, rest, _ := strings.Cut(text, ":")
	if line, err := strconv.Atoi(number); err == nil {
		return line, rest
	}
	return 0, text
}

func (r *logReader) add(i int, m Message) {
	m.Text = strings.Join(strings.Fields(m.Text), " ")
	if strings.HasPrefix(m.Text, "Linking ") {
		_, m.Text, _ = strings.Cut(m.Text, ": ")
	}
	if m.Text == MissingEntry { // glslang would go on, and make a shader that does nothing
		m.Warning = false
	}
	kept := r.messages[i]
	switch {
	case strings.HasSuffix(m.Text, "compilation terminated"), strings.HasSuffix(m.Text, "No code generated."):
	case m.Warning && strings.Contains(m.Text, "SPIR-V array-of-arrays"): // package spirv gives it one dimension
	case len(kept) > 0 && kept[len(kept)-1] == m:
	case len(kept) < limit.ShaderMessages:
		r.messages[i] = append(kept, m)
	case !m.Warning && kept[len(kept)-1].Warning:
		kept[len(kept)-1] = m // warnings must not crowd out the error
	}
}

// extend adds an indented line, such as the name of a function without a body, to the last message.
func (r *logReader) extend(i int, text string) bool {
	kept := r.messages[i]
	if len(kept) == 0 || !strings.HasPrefix(text, "  ") {
		return false
	}
	if last := &kept[len(kept)-1]; len(last.Text) < longestMessage {
		name, _, _ := strings.Cut(strings.TrimSpace(text), "(") // what follows is a mangled signature
		last.Text += " " + name
	}
	return true
}
