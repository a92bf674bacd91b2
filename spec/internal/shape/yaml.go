package shape

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

type (
	node = tree.Node
	rule = tree.Rule
)

// reader turns one file into nodes, collecting what is wrong with it.
type reader struct {
	file          string
	lines         []string
	ranges        *ranges
	found         diag.List
	values, bytes int
	names         map[string]bool // of params and loop indexes
	mistyped      int
	overLimit     bool
	hidesBreaks   bool // the parser was given stand-ins for oldBreaks
}

func (r *reader) read(data []byte) *node {
	start := diag.Start(r.file)
	if len(data) > limit.SceneBytes {
		r.exceed(start, "the scene is over the limit of %d MiB", limit.SceneBytes>>20)
		return nil
	}
	text := files.Decode(data)
	if separators(text) > limit.SceneValues {
		r.exceed(start, "the scene has more values than the limit of %d", limit.SceneValues)
		return nil
	}
	r.lines = strings.Split(text, "\n")
	r.ranges = newRanges(text, r.lines)
	defer func() { r.ranges = nil }() // it would keep the parser's nodes in memory
	r.hidesBreaks = hasOldBreaks(text)
	if r.hidesBreaks {
		text = strings.Map(hideBreak, text)
	}
	document := r.parse(forYAMLParser(text))
	if document == nil {
		return nil
	}
	root := r.convert(document, 0)
	if r.overLimit {
		return nil
	}
	if files.IsCodePage(data) {
		r.checkCodePage(root)
	}
	return root
}

// separators is a cheap bound on the nodes that the parser would make.
func separators(text string) int {
	n := 0
	for _, separator := range []string{",", "[", "{", ":", "- ", "-\n", "? ", "?\n"} {
		n += strings.Count(text, separator)
	}
	return n
}

// parse returns the file's one document.
func (r *reader) parse(text string) *yaml.Node {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var first *yaml.Node
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		switch {
		case errors.Is(err, io.EOF) && first == nil:
			r.found.Errorf(diag.Start(r.file), diag.MissingKey, "the file is empty, and a scene needs passes").
				Hintf("the shortest scene is: passes: [{clear: {color: \"#336699\"}}, present]")
			return nil
		case errors.Is(err, io.EOF):
			return first
		case err != nil:
			r.explainSyntax(err, text)
			return nil
		case len(document.Content) == 0 || document.Content[0].Tag == "!!null":
		case first == nil:
			first = document.Content[0]
		default:
			r.found.Errorf(r.at(&document), diag.Syntax, "a second YAML document starts here, and a file holds one scene").
				Hintf("remove the ---, or move what follows it to a file of its own")
			return first
		}
	}
}

func (r *reader) at(y *yaml.Node) diag.Pos { return r.ranges.of(y, r.file) }

func (r *reader) line(number int) string {
	if number < 1 || number > len(r.lines) {
		return ""
	}
	return r.lines[number-1]
}

func (r *reader) startsWith(at diag.Pos, prefix string) bool {
	const longestSearched = 4096 // a file of one line would take quadratic time
	line := r.line(at.Line)
	if len(line) > longestSearched || at.Column > utf8.RuneCountInString(line) {
		return false
	}
	return strings.HasPrefix(string([]rune(line)[max(at.Column-1, 0):]), prefix)
}

func (r *reader) exceed(at diag.Pos, format string, args ...any) {
	if !r.overLimit {
		r.found.Errorf(at, diag.Limit, format, args...).
			Hintf("make the scene smaller or simpler; large data belongs in files of its own")
	}
	r.overLimit = true
}

func (r *reader) tooManyErrors(at diag.Pos) {
	if !r.overLimit {
		r.found.Errorf(at, diag.Limit, "that is the limit of %d errors, and the rest are not shown", limit.ErrorsPerScene).
			Hintf("mend these first")
	}
	r.overLimit = true
}

func (r *reader) convert(y *yaml.Node, depth int) *node {
	n := &node{Pos: r.at(y)}
	r.values++
	r.bytes += len(y.Value)
	switch {
	case depth > limit.SceneDepth:
		r.exceed(n.Pos, "values are nested deeper than the limit of %d, or an alias refers to itself", limit.SceneDepth)
	case len(r.found) >= limit.ErrorsPerScene:
		r.tooManyErrors(n.Pos)
	case r.values > limit.SceneValues || r.bytes > limit.ExpandedBytes:
		r.exceed(n.Pos, "with its aliases expanded, the scene is over the limit of %d values or %d MiB",
			limit.SceneValues, limit.ExpandedBytes>>20)
	}
	if r.overLimit {
		return n
	}
	switch y.Kind {
	case yaml.AliasNode:
		return r.convert(y.Alias, depth+1)
	case yaml.SequenceNode:
		r.convertList(n, y, depth)
	case yaml.MappingNode:
		r.convertMap(n, y, depth)
	default:
		r.convertScalar(n, y)
	}
	return n
}

func (r *reader) convertList(n *node, y *yaml.Node, depth int) {
	n.Kind = tree.List
	if y.Style&yaml.FlowStyle == 0 {
		n.Indent = int32(r.ranges.content(y).column)
	}
	for i := 0; i < len(y.Content) && !r.overLimit; i++ {
		item := r.convert(y.Content[i], depth+1)
		n.Items = append(n.Items, item)
		r.warnOfTag(y.Content[i])
		i = r.skipCutExpression(y, i, item)
	}
}

func (r *reader) convertMap(n *node, y *yaml.Node, depth int) {
	n.Kind = tree.Map
	seen := make(map[string]diag.Pos, len(y.Content)/2)
	var merged []*node
	for i := 0; i+1 < len(y.Content) && !r.overLimit; i += 2 {
		key := r.convert(y.Content[i], depth+1)
		value := &node{}
		if depth > 0 || !strings.HasPrefix(key.Text, "x-") {
			value = r.convert(y.Content[i+1], depth+1)
		}
		isCondition := key.Text == "if" || key.Text == "once"
		if isCondition && r.startsWith(value.Pos, "!") && r.explainNegation(value.Pos.Line) {
			value.Bad = true
		} else if value.Kind != tree.Null {
			r.warnOfTag(y.Content[i+1])
		}
		if y.Content[i].Tag == "!!merge" {
			merged = append(merged, r.mergeSources(value)...)
			continue
		}
		i = r.skipCutExpression(y, i+1, value) - 1
		i = r.skipDecimalComma(y, i+1, value) - 1
		first, repeated := seen[key.Text]
		switch {
		case key.Kind >= tree.List:
			r.found.Errorf(key.Pos, diag.Syntax, "a key must be a name, not %s", key.Describe()).Hintf("write name: value")
			n.Unsure = true
		case repeated:
			r.found.Errorf(key.Pos, diag.DuplicateKey, "%q is given twice, first on line %d", key.Text, first.Line).
				Relate(first, "it is first given here").
				Hintf("keep one of them; if they are two passes, start each with \"- \"")
			n.Unsure = true
		default:
			seen[key.Text] = key.Pos
			n.Add(key, value)
		}
	}
	for _, source := range merged {
		for i, key := range source.Keys {
			if _, taken := seen[key.Text]; !taken {
				seen[key.Text] = key.Pos
				n.Add(key, source.Items[i])
			}
		}
	}
}

func (r *reader) mergeSources(value *node) []*node {
	sources := []*node{value}
	if value.Kind == tree.List {
		sources = value.Items
	}
	for _, source := range sources {
		if source.Kind != tree.Map && !r.overLimit {
			r.found.Errorf(source.Pos, diag.Syntax, "<< merges maps, not %s", source.Describe()).
				Hintf("write <<: *name, where &name marks a map")
		}
	}
	return sources
}

func (r *reader) convertScalar(n *node, y *yaml.Node) {
	n.Kind = tree.String
	n.Text = y.Value
	if r.hidesBreaks {
		n.Text = strings.Map(showBreak, y.Value)
	}
	n.Quoted = isQuoted(y)
	switch y.Tag {
	case "!!null":
		n.Kind = tree.Null
	case "!!bool":
		n.Kind = tree.Bool
		n.Number, _ = tree.ParseBool(y.Value)
	case "!!int", "!!float":
		if number, ok := tree.ParseNumber(y.Value); ok {
			n.Kind = tree.Number
			n.Number = number
		}
	}
	if y.Style&yaml.LiteralStyle != 0 {
		n.Indent = int32(r.blockColumn(y.Line, n.Text))
	}
}

// blockColumn finds a literal block's first character, by how much more its lines are indented in the file.
func (r *reader) blockColumn(header int, text string) int {
	number := header
	for line := range strings.SplitSeq(text, "\n") {
		number++
		if line != "" && strings.HasSuffix(r.line(number), line) {
			return len(r.line(number)) - len(line) + 1
		}
	}
	return 0
}
