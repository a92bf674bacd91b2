package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// binding is the part of the registry that is wanted.
type binding struct {
	registry *registry
	calls    []*node
	optional map[*node]bool  // the calls that are found only when one of them is wanted
	used     map[string]bool // types; flags go by the name of their ...Flags
}

func choose(r *registry, list string) (*binding, error) {
	b := &binding{registry: r, optional: map[*node]bool{}, used: map[string]bool{}}
	isOptional := false
	for i, line := range strings.Split(list, "\n") {
		var err error
		switch name := strings.TrimSpace(line); {
		case name == "" || name[0] == '#':
		case name == "[optional]":
			isOptional = true
		case r.commands[name] != nil:
			b.optional[r.commands[name]] = isOptional
			err = b.addCommand(r.commands[name])
		case r.types[name] != nil:
			b.addType(name)
		default:
			err = fmt.Errorf("the registry has no command or type %s", name)
		}
		if err != nil {
			return nil, fmt.Errorf("wanted.txt:%d: %w", i+1, err)
		}
	}
	return b, nil
}

func (b *binding) addCommand(command *node) error {
	if alias := command.attr["alias"]; alias != "" {
		return fmt.Errorf("%s is an alias: ask for %s", command.name(), alias)
	}
	const inRegisters = 8
	params := command.all("param")
	for i, p := range params {
		b.addType(p.text("type"))
		goType := b.registry.declaredType(p, "")
		if goType == "float32" || goType[0] == '[' {
			return fmt.Errorf("%s takes a float or an array, which cannot be passed", command.name())
		}
		// Apple's arm64 packs narrow arguments on the stack, whereas each is passed here in 8 bytes.
		if i > inRegisters && !isPointer(goType) && !isPointer(b.registry.declaredType(params[i-1], "")) {
			return fmt.Errorf("%s has adjacent integers on the stack, which cannot be passed on macOS", command.name())
		}
	}
	b.addType(command.text("proto", "type"))
	b.calls = append(b.calls, command)
	return nil
}

func (b *binding) addType(name string) {
	name = flagsName(b.registry.canonical(name))
	if b.used[name] || builtin(name) != "" {
		return
	}
	b.used[name] = true
	if t := b.registry.types[name]; t.attr["category"] == "struct" {
		for _, member := range t.all("member") {
			b.addType(member.text("type"))
		}
	}
}

// usedOf returns the wanted types of some categories, sorted.
func (b *binding) usedOf(categories ...string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(b.used)), func(name string) bool {
		return !slices.Contains(categories, b.registry.types[name].attr["category"])
	})
}

// constants returns the values of an enum or of flags. Of structure types it keeps those in use.
func (b *binding) constants(name string) []constant {
	values := b.registry.values[strings.Replace(name, "Flags", "FlagBits", 1)]
	if name != "VkStructureType" {
		return values
	}
	inUse := map[string]bool{}
	for _, s := range b.usedOf("struct") {
		inUse[b.registry.structureType(s)] = true
	}
	return slices.DeleteFunc(slices.Clone(values), func(c constant) bool { return !inUse[c.name] })
}
