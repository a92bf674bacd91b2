package toolchain

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/testkit/compilers"
)

func TestACompilerThatChangesBehindAWrapperIsAMiss(t *testing.T) {
	compiler := compilers.Find(t, glslc)
	for i, script := range []string{
		`exec 'FOLDER/real one' "$@"`,
		`FOLDER/inner "$@"`,
		`exec "${0%/*}/inner" "$@"`,
		`exec "$(echo FOLDER)/inner" "$@"`,
		"home=FOLDER\nexec $home/inner \"$@\"",
		`exec "${ABSENT:-FOLDER/inner}" "$@"`,
		`exec "$CHOSEN" "$@"`,
		`exec inner "$@"`,
	} {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			b := newBench(t)
			t.Setenv("CHOSEN", filepath.Join(b.compilers.Tools, "inner"))
			innermost := b.compilers.Write(filepath.Join(b.compilers.Tools, "real one"), "#!/bin/sh\nexec "+compiler+` "$@"`)
			b.compilers.Write(filepath.Join(b.compilers.Tools, "inner"), fmt.Sprintf("#!/bin/sh\nexec '%s' \"$@\"", innermost))
			b.compilers.Install(glslc, strings.ReplaceAll(script, "FOLDER", b.compilers.Tools))
			b.expectCode(goodRequest())
			b.expectCode(goodRequest())
			b.compilers.ExpectLaunches(1)
			b.compilers.Write(innermost, "#!/bin/sh\necho upgraded; exit 2")
			b.expectFailure("upgraded")
		})
	}
}

func TestOptionsThatAWrapperTakesFromTheEnvironmentCount(t *testing.T) {
	compiler := compilers.Find(t, glslc)
	b := newBench(t)
	b.compilers.Install(glslc, "exec "+compiler+` $EXTRA "$@"`)
	plain := b.expectCode(goodRequest())
	t.Setenv("EXTRA", "-g")
	if withSource := b.expectCode(goodRequest()); len(withSource) <= len(plain) {
		t.Errorf("with -g the module has %d bytes, and without it %d", len(withSource), len(plain))
	}
}

func TestACompilerWhoseLibraryChangesIsAMiss(t *testing.T) {
	libraries := askLoader(compilers.Find(t, glslc))
	if len(libraries) == 0 {
		t.Fatal("glslc loads no library")
	}
	b := newBench(t, glslc)
	folder := t.TempDir()
	t.Setenv("LD_LIBRARY_PATH", folder)
	b.expectCode(goodRequest())
	b.expectCode(goodRequest())
	b.compilers.ExpectLaunches(1)

	library, err := os.ReadFile(libraries[0])
	if err != nil {
		t.Fatal(err)
	}
	shadowing := b.compilers.Write(filepath.Join(folder, filepath.Base(libraries[0])), string(library))
	age(t, folder, time.Hour) // a file system's clock may not have ticked since the folder was made
	b.expectCode(goodRequest())
	b.compilers.ExpectLaunches(2)

	b.compilers.Write(shadowing, string(library)+"upgraded in place")
	b.expectCode(goodRequest())
	b.expectCode(goodRequest())
	b.compilers.ExpectLaunches(3)
}

func FuzzReadWrapper(f *testing.F) {
	f.Add("a=${b:-'c d'}\nexec \"$(dirname $0)/$a\" ${")
	f.Fuzz(func(t *testing.T, script string) {
		for _, program := range readWrapper("/absent/glslc", script).programs {
			if !filepath.IsAbs(program) {
				t.Errorf("%q depends on the working folder", program)
			}
		}
	})
}
