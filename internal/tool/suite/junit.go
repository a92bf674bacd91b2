package suite

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/vkrun/vkrun/internal/tool/report"
)

type junitSuite struct {
	XMLName  xml.Name         `xml:"testsuite"`
	Name     string           `xml:"name,attr"`
	Tests    int              `xml:"tests,attr"`
	Failures int              `xml:"failures,attr"`
	Errors   int              `xml:"errors,attr"`
	Skipped  int              `xml:"skipped,attr"`
	Time     string           `xml:"time,attr"`
	Devices  *junitProperties `xml:"properties"`
	Cases    []junitCase      `xml:"testcase"`
}

type junitProperties struct {
	List []junitProperty `xml:"property"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// Devices returns the names of those that the scenes ran on, the most used first.
func Devices(results []Result) (names []string) {
	scenes := map[string]int{}
	for _, result := range results {
		if result.Device != "" && scenes[result.Device] == 0 {
			names = append(names, result.Device)
		}
		scenes[result.Device]++
	}
	slices.SortStableFunc(names, func(a, b string) int { return scenes[b] - scenes[a] })
	return names
}

// JUnit returns the results as JUnit XML, a test case for each scene.
func JUnit(results []Result) []byte {
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }
	suite := junitSuite{Name: "vkrun", Tests: len(results)}
	if devices := Devices(results); len(devices) > 0 {
		suite.Devices = &junitProperties{[]junitProperty{{"device", strings.Join(devices, "; ")}}}
	}
	total := time.Duration(0)
	for _, result := range results {
		var text strings.Builder
		report.Printer{Writer: &text}.Findings(result.Found)
		path := filepath.ToSlash(result.Path)
		test := junitCase{Name: result.Name, Class: path, File: report.InRepository(result.Path), Time: seconds(result.Took)}
		if result.Device != "" {
			test.Output = "device: " + result.Device
		}
		message := &junitMessage{result.Reason, text.String()}
		switch result.Outcome {
		case Failed, Broke, Crashed:
			test.Failure = message
			suite.Failures++
		case Skipped:
			test.Skipped = message
			suite.Skipped++
		}
		suite.Cases = append(suite.Cases, test)
		total += result.Took
	}
	suite.Time = seconds(total)
	text, _ := xml.MarshalIndent(struct {
		XMLName xml.Name `xml:"testsuites"`
		Suite   junitSuite
	}{Suite: suite}, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, text)
}
