// Print writes what "vkrun schema" does, for a release whose binaries cannot run on the machine that builds them.
package main

import (
	"fmt"

	"github.com/vkrun/vkrun/schemas"
)

func main() { fmt.Print(schemas.ForEditors()) }
