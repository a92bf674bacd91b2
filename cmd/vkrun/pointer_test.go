package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// pointing moves the pointer over a pixel of the first picture. Its requests keep Chromium's virtual time from running out until the tip shows.
const pointing = `
const image = document.querySelector("figure img"), tip = document.getElementById("tip");
await image.decode();
const box = image.getBoundingClientRect(), scale = (box.width - 2) / image.dataset.width;
image.dispatchEvent(new PointerEvent("pointermove", {bubbles: true, pointerType: "mouse",
  clientX: box.left + 1 + (%s + 0.5) * scale, clientY: box.top + box.height / 2 + (%s + 0.5 - image.dataset.height / 2) * scale}));
for (let tries = 0; tip.hidden && tries < 10000; tries++) await fetch("data:,");
`

// point FILE X Y prints what a page of inspect shows for a pixel. The page's policy still judges its own script.
func point(ts *testscript.TestScript, _ bool, args []string) {
	script := fmt.Sprintf(pointing, args[1], args[2])
	hash := sha256.Sum256([]byte(script))
	page := strings.NewReplacer("script-src ", "connect-src data:; script-src 'sha256-"+base64.StdEncoding.EncodeToString(hash[:])+"' ",
		"</body>", `<script type="module">`+script+"</script></body>").Replace(ts.ReadFile(args[0]))
	ts.Check(os.WriteFile(ts.MkAbs("pointed.html"), []byte(page), 0o666))
	browse(ts, false, []string{"pointed.html", "--dump-dom", "--virtual-time-budget=60000"})
	tip := regexp.MustCompile(`<output id="tip"[^>]*>([^<]*)`).FindStringSubmatch(ts.ReadFile("stdout"))
	fmt.Fprintln(ts.Stdout(), tip[1])
}
