package graph

import (
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/spec"
)

func (c *compiler) declareParams() {
	c.params = map[string]spec.Data{}
	sources := map[string]string{}
	for _, param := range c.scene.Params {
		if expression.IsVariable(param.Name) {
			c.errorf(param.Pos, diag.DuplicateName, "%s is a built-in variable", param.Name).Hintf("give the param another name")
			continue
		}
		c.params[param.Name] = param.Value
		if param.Value.Map == nil {
			sources[param.Name] = sourceOf(param.Value)
		}
	}
	c.scope = expression.NewScope(sources)
	for _, param := range c.scene.Params {
		c.checkParam(param.Value)
	}
}

// checkParam checks each expression in a param, whether anything uses it or not.
func (c *compiler) checkParam(data spec.Data) {
	for _, item := range data.List {
		c.checkParam(item)
	}
	for _, entry := range data.Map {
		c.checkParam(entry.Value)
	}
	if _, isParam := c.params[data.Text]; isScalar(data) && data.Color() == nil && (!isParam || isScalar(c.params[data.Text])) {
		c.expression(data)
	}
}

func isScalar(data spec.Data) bool { return data.List == nil && data.Map == nil }

// sourceOf writes a value as an expression, in which a list is a vector or a matrix.
func sourceOf(data spec.Data) string {
	if color := data.Color(); color != nil {
		return strings.ReplaceAll(fmt.Sprint(color.Channels), " ", ", ")
	}
	if data.List == nil {
		return data.Text
	}
	items := make([]string, len(data.List))
	for i, item := range data.List {
		items[i] = sourceOf(item)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// expression compiles a scalar. It is nil after an error.
func (c *compiler) expression(data spec.Data) *expression.Program {
	if data.Text == "" && c.scene.Broken || c.tooManyErrors() {
		return nil
	}
	program, err := c.scope.Compile(data.Text)
	if err == nil {
		return program
	}
	at, code := data.Pos, diag.Expression
	if err.Limit {
		code = diag.Limit
	}
	if !strings.Contains(data.Text, "\n") {
		if at.Column += err.Offset; data.Quoted {
			at.Column++
		}
	}
	c.errorf(at, code, "%s", err.Message).Hint = err.Hint
	return nil
}
