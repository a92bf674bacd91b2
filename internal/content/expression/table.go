package expression

import (
	"math"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// table returns the items of the param that tree names, if it is a list that no vector or matrix could hold:
// one of another length, or of matrices.
func (c *compiler) table(tree ast.Node) (name string, items []ast.Node) {
	if !isName(tree) {
		return "", nil
	}
	name, _ = c.source(tree)
	_, isIndex := c.scope.indexValue(name)
	if _, isParam := c.scope.params.byName[name]; isIndex || !isParam {
		return "", nil
	}
	_, list := c.scope.params.lookUp(name).list()
	if list == nil {
		return "", nil
	}
	if len(list.Nodes) >= 2 && len(list.Nodes) <= 4 {
		first, err := c.compileItem(name, list.Nodes[0], 0)
		if err != nil || !first.Type().isMatrix() {
			return "", nil
		}
	}
	return name, list.Nodes
}

// list returns the list that a param is written as, or that it hands on from the user of its module.
func (p Param) list() (Param, *ast.ArrayNode) {
	const mostSteps = 64 // params may name each other in a ring
	for range mostSteps {
		_, isIndex := p.Scope.indexValue(p.Source)
		if _, isParam := p.Scope.params.byName[p.Source]; isIndex || !isParam {
			break
		}
		p = p.Scope.params.lookUp(p.Source)
	}
	if len(p.Source) > limit.ExpressionBytes || !strings.HasPrefix(p.Source, "[") {
		return p, nil
	}
	tree, _ := p.Scope.parse(p.Source)
	list, _ := tree.(*ast.ArrayNode)
	return p, list
}

// tableItem compiles the one item of a long list that a constant index picks, as in sizes[i].
func (c *compiler) tableItem(name string, items []ast.Node, index *node, offset int) (*node, *Error) {
	i, err := checkIndex(index, len(items), "list of "+strconv.Itoa(len(items)), offset)
	if err != nil {
		return nil, err
	}
	program, err := c.compileItem(name, items[i], offset)
	if err != nil {
		return nil, err
	}
	return c.adopt(program, offset)
}

// compileItem compiles one item of a param's list. Each is compiled once, since items may index other lists.
func (c *compiler) compileItem(name string, tree ast.Node, offset int) (*Program, *Error) {
	params := c.scope.params
	if program := params.items[listItem{name, tree}]; program != nil {
		return program, nil
	}
	program, err := c.scope.compileParam(name, offset, func(param Param) (*Program, *Error) {
		param, _ = param.list()
		item := compiler{scope: param.Scope, text: []rune(param.Source)}
		root, err := item.compile(tree)
		return &Program{root: root, size: item.size, sizes: item.sizes}, err
	})
	if params.items == nil {
		params.items = map[listItem]*Program{}
	}
	params.items[listItem{name, tree}] = program
	return program, err
}

type listItem struct {
	param string
	tree  ast.Node
}

func checkIndex(index *node, count int, of string, offset int) (int, *Error) {
	switch i := index.value[0]; {
	case index.varies != "" || index.typ != float:
		return 0, errorAt(offset, "an index must be a constant number").hint("choose with c ? a : b")
	case i != math.Trunc(i) || i < 0 || i >= float64(count):
		return 0, errorAt(offset, "a %s has no index %v", of, i).hint("use a whole number from 0 to " + strconv.Itoa(count-1))
	default:
		return int(i), nil
	}
}
