package report

// Findings for tools: JSON, GitHub's workflow commands, and SARIF.

import (
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
)

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// jsonRange is a place as tools read it. The end is just after the last character.
type jsonRange struct {
	jsonStart
	jsonEnd
}

type jsonStart struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

type jsonEnd struct {
	EndLine   int `json:"end_line"`
	EndColumn int `json:"end_column"`
}

func jsonRangeOf(at diag.Pos) jsonRange {
	endLine, endColumn := at.End()
	return jsonRange{jsonStart{at.File, at.Line, at.Column}, jsonEnd{endLine, endColumn}}
}

// jsonFinding has the first release's keys first, for scripts that read it line by line.
type jsonFinding struct {
	jsonStart
	Severity diag.Severity `json:"severity"`
	Code     diag.Code     `json:"code"`
	Message  string        `json:"message"`
	Hint     string        `json:"hint"`
	jsonEnd
	Related []jsonRelated `json:"related,omitempty"`
	Fixes   []jsonFix     `json:"fixes,omitempty"`
}

type jsonRelated struct {
	jsonRange
	Message string `json:"message"`
}

type jsonFix struct {
	Title string     `json:"title"`
	Edits []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	jsonRange
	Text string `json:"text"`
}

// JSON writes one array, which is empty when all is well.
func JSON(w io.Writer, found diag.List) error {
	findings := make([]jsonFinding, len(found))
	for i, d := range found {
		at := jsonRangeOf(d.Pos)
		finding := jsonFinding{jsonStart: at.jsonStart, Severity: d.Severity, Code: d.Code, Message: d.Message, Hint: d.Hint, jsonEnd: at.jsonEnd}
		for _, related := range d.Related {
			finding.Related = append(finding.Related, jsonRelated{jsonRangeOf(related.Pos), related.Message})
		}
		for _, fix := range d.Fixes {
			var edits []jsonEdit
			for _, edit := range fix.Edits {
				edits = append(edits, jsonEdit{jsonRangeOf(edit.Pos), edit.Text})
			}
			finding.Fixes = append(finding.Fixes, jsonFix{fix.Title, edits})
		}
		findings[i] = finding
	}
	return writeJSON(w, findings)
}

func withHint(d diag.Diagnostic) string {
	if d.Hint == "" {
		return d.Message
	}
	return d.Message + "\nhint: " + d.Hint
}

// GitHub writes workflow commands, which GitHub Actions shows beside the lines.
func GitHub(w io.Writer, found diag.List) error {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	for _, d := range found {
		place := fmt.Sprintf("file=%s,line=%d,col=%d", property.Replace(InRepository(d.File)), d.Line, d.Column)
		// GitHub's ranges hold their last character, and have columns only within one line.
		switch endLine, endColumn := d.End(); {
		case endLine == d.Line && endColumn > d.Column:
			place += fmt.Sprintf(",endLine=%d,endColumn=%d", endLine, endColumn-1)
		case endLine > d.Line && endColumn == 1:
			place += fmt.Sprintf(",endLine=%d", endLine-1)
		case endLine > d.Line:
			place += fmt.Sprintf(",endLine=%d", endLine)
		}
		if _, err := fmt.Fprintf(w, "::%s %s,title=%s::%s\n", d.Severity, place, d.Code, data.Replace(withHint(d))); err != nil {
			return err
		}
	}
	return nil
}

type sarifObject = map[string]any

// SARIF writes a SARIF 2.1.0 log.
func SARIF(w io.Writer, found diag.List, version string) error {
	var codes []diag.Code
	rules := []sarifObject{}
	results := []sarifObject{}
	for _, d := range found {
		if !slices.Contains(codes, d.Code) {
			codes = append(codes, d.Code)
			rules = append(rules, sarifObject{"id": d.Code})
		}
		results = append(results, sarifResult(d, slices.Index(codes, d.Code)))
	}
	return writeJSON(w, sarifObject{
		"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0",
		"runs": []sarifObject{{
			"tool":       sarifObject{"driver": sarifObject{"name": "vkrun", "version": version, "rules": rules}},
			"columnKind": "unicodeCodePoints", "results": results,
		}},
	})
}

func sarifResult(d diag.Diagnostic, rule int) sarifObject {
	result := sarifObject{
		"ruleId":    d.Code,
		"ruleIndex": rule,
		"level":     d.Severity,
		"message":   sarifMessage(withHint(d)),
		"locations": []sarifObject{{"physicalLocation": sarifLocation(d.Pos)}},
	}
	var related, fixes []sarifObject
	for i, place := range d.Related {
		related = append(related, sarifObject{"id": i + 1, "physicalLocation": sarifLocation(place.Pos), "message": sarifMessage(place.Message)})
	}
	for _, fix := range d.Fixes {
		fixes = append(fixes, sarifFix(fix))
	}
	if related != nil {
		result["relatedLocations"] = related
	}
	if fixes != nil {
		result["fixes"] = fixes
	}
	return result
}

// sarifMessage escapes brackets, which would make a link, and braces, which would make a placeholder.
func sarifMessage(text string) sarifObject {
	return sarifObject{"text": strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`).Replace(text)}
}

func sarifLocation(at diag.Pos) sarifObject {
	region := sarifRegion(at)
	if at == at.Point() { // without an end, a viewer marks the rest of the line
		delete(region, "endLine")
		delete(region, "endColumn")
	}
	return sarifObject{"artifactLocation": sarifObject{"uri": uriOf(at.File)}, "region": region}
}

func sarifRegion(at diag.Pos) sarifObject {
	endLine, endColumn := at.End()
	return sarifObject{"startLine": max(at.Line, 1), "startColumn": max(at.Column, 1), "endLine": endLine, "endColumn": endColumn}
}

func sarifFix(fix diag.Fix) sarifObject {
	var files []string
	replacements := map[string][]sarifObject{}
	for _, edit := range fix.Edits {
		if replacements[edit.File] == nil {
			files = append(files, edit.File)
		}
		replacement := sarifObject{"deletedRegion": sarifRegion(edit.Pos), "insertedContent": sarifObject{"text": edit.Text}}
		replacements[edit.File] = append(replacements[edit.File], replacement)
	}
	var changes []sarifObject
	for _, file := range files {
		changes = append(changes, sarifObject{"artifactLocation": sarifObject{"uri": uriOf(file)}, "replacements": replacements[file]})
	}
	return sarifObject{"description": sarifMessage(fix.Title), "artifactChanges": changes}
}

func uriOf(path string) string {
	path = InRepository(path)
	if !filepath.IsAbs(filepath.FromSlash(path)) {
		return (&url.URL{Path: path}).String()
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
}
