package suite

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/vkrun/vkrun/internal/tool/report"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit returns the results as JUnit XML, a test case for each scene.
func JUnit(results []Result) []byte {
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }
	suite := junitSuite{Name: "vkrun", Tests: len(results)}
	total := time.Duration(0)
	for _, result := range results {
		var text strings.Builder
		report.Printer{Writer: &text}.Findings(result.Found)
		path := filepath.ToSlash(result.Path)
		test := junitCase{Name: result.Name, Class: path, File: path, Time: seconds(result.Took)}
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
