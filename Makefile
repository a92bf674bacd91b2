# Given Go and make, each target installs the system packages that it lacks: see scripts/packages.

SCENE ?= examples/clear.yaml
FUZZTIME ?= 30s
GRAPHS ?= 1000
PROGRAMS ?= 1000
LINT_VERSION := v2.15.0
LINT := bin/lint-$(LINT_VERSION)/golangci-lint

# The steps of a target depend on their order, and Go already uses every core.
.NOTPARALLEL:
.PHONY: help run build test lint portable generate gallery proof fuzz bench dist wine clean debian13

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-9s %s\n", $$1, $$2 }' Makefile

run: packages-run build ## open SCENE (examples/clear.yaml) in a window; ARGS=--watch passes flags
	bin/vkrun run "$(SCENE)" $(ARGS)

build: packages-build ## build bin/vkrun, with the window; TAGS=wayland passes build tags
	CGO_ENABLED=1 go build -tags "$(TAGS)" -o bin/vkrun ./cmd/vkrun

# The cache of results is off: it cannot see the drivers, the tools, or what a test builds in a subprocess.
test: packages-test debian13 lint portable ## lint, build for each system, and run every test
	go test -count 1 -timeout 30m ./...

lint: packages-build $(LINT) ## gofmt, go vet and golangci-lint, on code and tests
	@unformatted=$$("$$(go env GOROOT)/bin/gofmt" -l .) || exit; \
	if [ -n "$$unformatted" ]; then echo "run gofmt -w on:" $$unformatted >&2; exit 1; fi
	go vet ./...
	$(LINT) run --allow-parallel-runners ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

portable: ## build and vet without cgo for Linux, macOS and Windows
	@for target in linux/amd64 darwin/arm64 windows/amd64; do \
		echo "CGO_ENABLED=0 go build and go vet for $$target"; \
		export CGO_ENABLED=0 GOOS=$${target%/*} GOARCH=$${target#*/}; \
		go build -trimpath ./... && go vet -trimpath ./... || exit; \
	done

# The registry and the compiler are Debian 13's on every system, so the result is the same on each.
generate: packages-generate ## write the Vulkan binding, the SPIR-V tables and the built-in shaders again
	tools=$$(scripts/debian13 tools) && PATH="$$tools:$$PATH" go generate ./...

gallery: packages-test debian13 build ## render the pictures in the docs again
	scripts/gallery bin/vkrun

proof: packages-test debian13 ## run each property on GRAPHS random scenes or PROGRAMS of generated shaders, on each driver and layer
	go test ./tests/proof -count 1 -v -timeout 0 -rapid.checks=$(GRAPHS) -programs=$(PROGRAMS)

fuzz: packages-test ## try every single slip in the test scenes, and run every fuzz test for FUZZTIME (30s) each
	go test ./graph -count 1 -run TestEverySingleSlip -slip-stride 1
	scripts/fuzz $(FUZZTIME)

bench: packages-bench debian13 ## measure against hand-written C and glslc; ARGS="-only frame -pairs 3" narrows it
	go run ./bench $(ARGS)

dist: packages-dist ## build the archives and SHA256SUMS in dist/; VERSION names them
	scripts/dist dist

wine: packages-wine ## build the Windows archive with the window, and test it under Wine
	go test ./tests/wine -count 1 -v -timeout 1h -tags wine

clean: ## remove bin/ and dist/
	rm -rf bin dist

debian13:
	@scripts/debian13 prepare

packages-%:
	@scripts/packages $* $(filter wayland,$(TAGS))
