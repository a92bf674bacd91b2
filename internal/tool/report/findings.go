package report

// Findings for tools: JSON, GitHub's workflow commands, and SARIF.

import (
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"os"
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

// JSON writes one array, which is empty when all is well.
func JSON(w io.Writer, found diag.List) error {
	type finding struct {
		File     string        `json:"file"`
		Line     int           `json:"line"`
		Column   int           `json:"column"`
		Severity diag.Severity `json:"severity"`
		Code     diag.Code     `json:"code"`
		Message  string        `json:"message"`
		Hint     string        `json:"hint"`
	}
	findings := make([]finding, len(found))
	for i, d := range found {
		findings[i] = finding{d.File, d.Line, d.Column, d.Severity, d.Code, d.Message, d.Hint}
	}
	return writeJSON(w, findings)
}

func withHint(d diag.Diagnostic) string {
	if d.Hint == "" {
		return d.Message
	}
	return d.Message + "\nhint: " + d.Hint
}

// inRepository returns a path as code hosts want it: from the working folder, with forward slashes.
func inRepository(path string) string {
	if folder, err := os.Getwd(); err == nil && filepath.IsAbs(path) {
		if relative, err := filepath.Rel(folder, path); err == nil && filepath.IsLocal(relative) {
			path = relative
		}
	}
	return filepath.ToSlash(filepath.Clean(path))
}

// GitHub writes workflow commands, which GitHub Actions shows beside the lines.
func GitHub(w io.Writer, found diag.List) error {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	for _, d := range found {
		if _, err := fmt.Fprintf(w, "::%s file=%s,line=%d,col=%d,title=%s::%s\n",
			d.Severity, property.Replace(inRepository(d.File)), d.Line, d.Column, d.Code, data.Replace(withHint(d))); err != nil {
			return err
		}
	}
	return nil
}

// SARIF writes a SARIF 2.1.0 log.
func SARIF(w io.Writer, found diag.List, version string) error {
	type object = map[string]any
	// Brackets would make a link in a SARIF message, and braces a placeholder.
	escape := strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`)
	var codes []diag.Code
	rules, results := []object{}, []object{}
	for _, d := range found {
		if !slices.Contains(codes, d.Code) {
			codes = append(codes, d.Code)
			rules = append(rules, object{"id": d.Code})
		}
		results = append(results, object{
			"ruleId": d.Code, "ruleIndex": slices.Index(codes, d.Code), "level": d.Severity, "message": object{"text": escape.Replace(withHint(d))},
			"locations": []object{{"physicalLocation": object{
				"artifactLocation": object{"uri": uriOf(d.File)},
				"region":           object{"startLine": max(d.Line, 1), "startColumn": max(d.Column, 1)},
			}}},
		})
	}
	return writeJSON(w, object{
		"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0",
		"runs": []object{{
			"tool":       object{"driver": object{"name": "vkrun", "version": version, "rules": rules}},
			"columnKind": "unicodeCodePoints", "results": results,
		}},
	})
}

func uriOf(path string) string {
	path = inRepository(path)
	if !filepath.IsAbs(filepath.FromSlash(path)) {
		return (&url.URL{Path: path}).String()
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
}
