package released

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestCommandsAndFlags(t *testing.T) {
	eachRelease(t, func(t *testing.T, folder string) { keeps(t, folder, "flags.txt", describeCommand(t)) })
}

// describeCommand lists a command and its flags, and those of the commands below it, from --help.
func describeCommand(t *testing.T, words ...string) []string {
	name := strings.Join(append([]string{"vkrun"}, words...), " ")
	help := string(vkrun(t, 0, slices.Concat(words, []string{"--help"})...))
	lines := []string{name + ": a command"}

	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	flagLine := regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(?:\(default (.+)\))?$`)
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		short, long, value, initial := match[1], match[2], match[3], match[4]
		subject := name + " " + long
		if short != "" {
			lines = append(lines, subject+": is also "+short)
		}
		if initial != "" {
			lines = append(lines, subject+": defaults to "+strings.Trim(initial, `"`))
		}
		if value != "" {
			lines = append(lines, subject+": takes a value")
		} else if initial == "" {
			lines = append(lines, subject+": a switch, off by default")
		}
	}

	_, commands, _ := strings.Cut(help, "\nAvailable Commands:\n")
	commands, _, _ = strings.Cut(commands, "\n\n")
	for line := range strings.Lines(commands) {
		lines = append(lines, describeCommand(t, slices.Concat(words, strings.Fields(line)[:1])...)...)
	}
	return lines
}
