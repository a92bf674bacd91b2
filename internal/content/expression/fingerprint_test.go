package expression

import "testing"

func fingerprintOf(t *testing.T, source string) string {
	program, err := testScope().Compile(source)
	if err != nil {
		t.Fatal(source, err)
	}
	return program.Fingerprint()
}

func TestFingerprintsTellProgramsApart(t *testing.T) {
	sources := map[string]string{}
	for _, source := range []string{
		"time", "delta", "2 * time", "3 * time", "2 + time", "time - 2", "2 - time", "sin(time)", "cos(time)",
		"mouse.x", "mouse.y", "resolution.x", "target_size.x", `key("a")`, `key("b")`, "previous(time)",
	} {
		fingerprint := fingerprintOf(t, source)
		if other, taken := sources[fingerprint]; taken {
			t.Errorf("%s and %s have the fingerprint %q", other, source, fingerprint)
		}
		sources[fingerprint] = source
	}
	if named, spelt := fingerprintOf(t, "spin + count"), fingerprintOf(t, "time*(1 + 1) + 3"); named != spelt {
		t.Errorf("one computation has the fingerprints %q and %q", named, spelt)
	}
}
