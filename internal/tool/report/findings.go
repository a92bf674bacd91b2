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

// jsonFinding has the first release's keys first, for scripts that read it line by line.
// Here and below, the end is just after the last character.
type jsonFinding struct {
	File      string        `json:"file"`
	Line      int           `json:"line"`
	Column    int           `json:"column"`
	Severity  diag.Severity `json:"severity"`
	Code      diag.Code     `json:"code"`
	Message   string        `json:"message"`
	Hint      string        `json:"hint"`
	EndLine   int           `json:"end_line"`
	EndColumn int           `json:"end_column"`
	Related   []jsonRange   `json:"related,omitempty"`
	Fixes     []jsonFix     `json:"fixes,omitempty"`
}

// jsonRange is a related place with its message, or an edit with its text.
type jsonRange struct {
	File      string  `json:"file"`
	Line      int     `json:"line"`
	Column    int     `json:"column"`
	EndLine   int     `json:"end_line"`
	EndColumn int     `json:"end_column"`
	Message   *string `json:"message,omitempty"`
	Text      *string `json:"text,omitempty"`
}

func jsonRangeOf(at diag.Pos) jsonRange {
	r := jsonRange{File: at.File, Line: at.Line, Column: at.Column}
	r.EndLine, r.EndColumn = at.End()
	return r
}

type jsonFix struct {
	Title string      `json:"title"`
	Edits []jsonRange `json:"edits"`
}

func jsonFixOf(fix diag.Fix) jsonFix {
	written := jsonFix{Title: fix.Title}
	for _, edit := range fix.Edits {
		at := jsonRangeOf(edit.Pos)
		at.Text = &edit.Text
		written.Edits = append(written.Edits, at)
	}
	return written
}

// JSON writes one array, which is empty when all is well.
func JSON(w io.Writer, found diag.List) error {
	findings := make([]jsonFinding, len(found))
	for i, d := range found {
		finding := jsonFinding{File: d.File, Line: d.Line, Column: d.Column, Severity: d.Severity, Code: d.Code, Message: d.Message, Hint: d.Hint}
		finding.EndLine, finding.EndColumn = d.End()
		for _, related := range d.Related {
			at := jsonRangeOf(related.Pos)
			at.Message = &related.Message
			finding.Related = append(finding.Related, at)
		}
		for _, fix := range d.Fixes {
			finding.Fixes = append(finding.Fixes, jsonFixOf(fix))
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
		if replacements[edit.Pos.File] == nil {
			files = append(files, edit.Pos.File)
		}
		replacement := sarifObject{"deletedRegion": sarifRegion(edit.Pos), "insertedContent": sarifObject{"text": edit.Text}}
		replacements[edit.Pos.File] = append(replacements[edit.Pos.File], replacement)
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
