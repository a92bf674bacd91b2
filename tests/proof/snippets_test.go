package proof

// The ingredients that are written out in testdata/snippets.yaml, which says what their keys mean.

import (
	"bytes"
	"fmt"
	"os"
	"strings"

	"gopkg.in/yaml.v3"
)

type snippet struct {
	Name, Exclusive, API string
	Stages, Extensions   []string
	Declare, Run, Output string
	Value                string
	Is                   uint32
	Scene, Pass          node
	Before               list
}

func loadSnippets() (all []*ingredient, err error) {
	data, err := os.ReadFile("testdata/snippets.yaml")
	if err != nil {
		return nil, err
	}
	var file struct {
		Shared   any
		Snippets []snippet
	}
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	decoder.KnownFields(true)
	err = decoder.Decode(&file)
	for _, s := range file.Snippets {
		all = append(all, &ingredient{name: s.Name, stages: s.Stages, exclusive: s.Exclusive, api: s.API, add: s.add})
	}
	return all, err
}

func (written snippet) add(p *assembly, s *shader, d dice) {
	data, err := yaml.Marshal(written)
	var own snippet
	if err == nil {
		err = yaml.Unmarshal(bytes.ReplaceAll(data, []byte("$"), []byte(p.prefix)), &own)
	}
	if err != nil {
		panic(fmt.Sprint(written.Name, ": ", err))
	}
	for strings.Contains(own.Declare, "BINDING") {
		own.Declare = strings.Replace(own.Declare, "BINDING", p.binding(d), 1)
	}
	merge(p.scene, own.Scene)
	merge(p.pass, own.Pass)
	p.before, s.extensions = append(p.before, own.Before...), append(s.extensions, own.Extensions...)
	s.declarations, s.statements, s.outputs = appendText(s.declarations, own.Declare), appendText(s.statements, own.Run), appendText(s.outputs, own.Output)
	if own.Value != "" {
		s.readings = append(s.readings, reading{own.Value, own.Is})
	}
}

func appendText(lines []string, text string) []string {
	if text == "" {
		return lines
	}
	return append(lines, strings.TrimSpace(text))
}
