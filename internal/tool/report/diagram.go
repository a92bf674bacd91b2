package report

// The frame as a diagram: passes are boxes, and each version of a resource is a node between its writer and its readers.

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/fold"
)

type diagramNode struct {
	id, label string
	isPass    bool
	cluster   int // the render pass of a draw, or 0
	endsWhy   string
}

// cluster is the draws of a render pass.
type cluster struct {
	number int
	label  string
	ids    []string
}

func clustersOf(nodes []diagramNode) (clusters []cluster) {
	for _, node := range nodes {
		if node.cluster == 0 {
			continue
		}
		if len(clusters) == 0 || clusters[len(clusters)-1].number != node.cluster {
			clusters = append(clusters, cluster{number: node.cluster, label: fmt.Sprint("render pass ", node.cluster)})
		}
		last := &clusters[len(clusters)-1]
		last.ids = append(last.ids, node.id)
		if node.endsWhy != "" {
			last.label += "; ends: " + Plain(node.endsWhy)
		}
	}
	return clusters
}

type diagramEdge struct{ from, to, label string }

func (o *Outline) diagram() (nodes []diagramNode, edges []diagramEdge) {
	passes := o.Passes
	if len(o.FirstFrames) > 0 { // the first frame has the passes that run once too
		passes = o.FirstFrames[0]
	}
	add := func(label string, isPass bool) string {
		nodes = append(nodes, diagramNode{id: fmt.Sprint("n", len(nodes)), label: Plain(label), isPass: isPass})
		return nodes[len(nodes)-1].id
	}
	latest := map[string]string{}
	entries := Fold(passes)
	if o.Unfold {
		entries = fold.Loops(make([]diag.Pos, len(passes)))
	}
	for _, entry := range entries {
		pass := passes[entry.First]
		title := fmt.Sprintf("%d. %s", pass.Number, pass.Title())
		if entry.Rounds != nil {
			pass = asOnePass(passes[entry.First:entry.End])
			title = LoopTitle(entry, passes)
		}
		if pass.isBarrier {
			continue
		}
		if pass.subpasses > 1 {
			title += fmt.Sprint(", subpass ", *pass.Subpass)
		}
		id := add(title, true)
		nodes[len(nodes)-1].cluster = pass.RenderPass
		nodes[len(nodes)-1].endsWhy = pass.RenderPassEnds
		for _, use := range pass.Uses {
			if use.Writes && !use.Reads {
				continue
			}
			if latest[use.Resource] == "" {
				latest[use.Resource] = add(use.Resource, false)
			}
			edges = append(edges, diagramEdge{latest[use.Resource], id, use.Role})
		}
		for _, use := range pass.Uses {
			if use.Writes {
				latest[use.Resource] = add(use.View, false)
				edges = append(edges, diagramEdge{id, latest[use.Resource], use.Role})
			}
		}
	}
	return nodes, edges
}

// Dot writes the frame for Graphviz.
func (o *Outline) Dot(w io.Writer) error {
	out := bufio.NewWriter(w)
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	nodes, edges := o.diagram()
	fmt.Fprintf(out, "digraph \"%s\" {\n  node [fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\", fontsize=10];\n",
		quote.Replace(Plain(o.Name)))
	for _, node := range nodes {
		look := "shape=ellipse"
		if node.isPass {
			look = `shape=box, style=filled, fillcolor="#ffcc66"`
		}
		fmt.Fprintf(out, "  %s [label=\"%s\", %s];\n", node.id, quote.Replace(node.label), look)
	}
	for _, c := range clustersOf(nodes) {
		fmt.Fprintf(out, "  subgraph cluster_%d { label=\"%s\"; fontname=\"sans-serif\"; fontsize=10; style=dashed; %s; }\n",
			c.number, quote.Replace(c.label), strings.Join(c.ids, "; "))
	}
	for _, edge := range edges {
		fmt.Fprintf(out, "  %s -> %s [label=\" %s\"];\n", edge.from, edge.to, edge.label)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// Mermaid writes the frame as a Mermaid flowchart.
func (o *Outline) Mermaid(w io.Writer) error {
	out := bufio.NewWriter(w)
	nodes, edges := o.diagram()
	fmt.Fprintln(out, "flowchart TD")
	for _, node := range nodes {
		shape := "  %s([\"%s\"])\n"
		if node.isPass {
			shape = "  %s[\"%s\"]\n"
		}
		fmt.Fprintf(out, shape, node.id, mermaidText(node.label))
	}
	for _, c := range clustersOf(nodes) {
		fmt.Fprintf(out, "  subgraph r%d [\"%s\"]\n    %s\n  end\n", c.number, mermaidText(c.label), strings.Join(c.ids, "\n    "))
	}
	for _, edge := range edges {
		fmt.Fprintf(out, "  %s -->|%s| %s\n", edge.from, edge.label, edge.to)
	}
	return out.Flush()
}

// mermaidText writes as entity codes whatever Mermaid could take for HTML, Markdown or its own syntax.
func mermaidText(text string) string {
	var escaped strings.Builder
	for i, c := range text {
		startsList := c == '.' && strings.Trim(text[:i], "0123456789") == ""
		if !startsList && (unicode.IsLetter(c) || unicode.IsDigit(c) || strings.ContainsRune(" .,_", c)) {
			escaped.WriteRune(c)
		} else {
			fmt.Fprintf(&escaped, "#%d;", c)
		}
	}
	return escaped.String()
}
