GO      ?= go
PREFIX  ?= $(HOME)/.local
SPOOR   ?= bin/spoor
GOLANGCI_LINT ?= golangci-lint

.DEFAULT_GOAL := build
.PHONY: help build scan test race fuzz lint install dist clean

help: ## List the targets
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sed -E 's/:.*## /\t/' | sort | expand -t 18

build: ## Build bin/spoor
	$(GO) build -o $(SPOOR) ./cmd/spoor

scan: build ## Scan the example application, or DIR=path; FLAGS= adds flags
	$(SPOOR) scan --fail-on none $(FLAGS) "$(or $(DIR),examples/bookshop)"

test: ## Run the tests
	$(GO) test ./...

race: ## Run the tests under the race detector
	$(GO) test -race ./...

fuzz: ## Fuzz each frontend and the TOML reader, each for FUZZTIME=10m
	set -e; for package in frontends/java frontends/javascript frontends/mini queries; do \
	$(GO) test ./$$package -run '^$$' -fuzz '^Fuzz(Lower|Load)$$' -fuzztime $(or $(FUZZTIME),10m) -fuzzminimizetime 2s; done

lint: ## Run go vet and golangci-lint
	$(GO) vet ./...
	$(GOLANGCI_LINT) run

install: build ## Install spoor in PREFIX/bin (default ~/.local/bin)
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(SPOOR) "$(DESTDIR)$(PREFIX)/bin/spoor"

# The parsers are C, so an archive is for the platform that builds it.
dist: build ## Write a release archive and its checksum to dist/
	set -e; \
	name="spoor_$$($(SPOOR) version | cut -d' ' -f2)_$$($(GO) env GOOS)_$$($(GO) env GOARCH)"; \
	rm -rf dist; mkdir -p "dist/$$name/completions"; \
	$(GO) build -trimpath -ldflags='-s -w' -o "dist/$$name/spoor" ./cmd/spoor; \
	for shell in bash zsh fish; do $(SPOOR) completion $$shell > "dist/$$name/completions/spoor.$$shell"; done; \
	cp -R $(wildcard README.md LICENSE docs) "dist/$$name/"; \
	cd dist; tar -czf "$$name.tar.gz" "$$name"; rm -r "$$name"; \
	$$(command -v sha256sum || echo shasum -a 256) "$$name.tar.gz" > SHA256SUMS

clean: ## Remove what the build wrote
	rm -rf bin dist

include $(wildcard mk/*.mk)
