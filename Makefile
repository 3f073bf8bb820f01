GO      ?= go
PREFIX  ?= $(HOME)/.local
SPOOR   ?= bin/spoor
GOLANGCI_LINT ?= golangci-lint

# Only some shells expand the tilde of DIR=~/x, and none does between quotes.
home = $(if $(filter ~ ~/%,$(firstword $(1))),$(HOME)$(subst @~,,@$(1)),$(1))

.DEFAULT_GOAL := build
.PHONY: help build scan test race fuzz lint install clean

help: ## List the targets
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sed -E 's/:.*## /\t/' | sort | expand -t 18

build: ## Build bin/spoor
	$(GO) build -o $(SPOOR) ./cmd/spoor

scan: build ## Scan the example application, or DIR=path; FLAGS= adds flags
	$(SPOOR) scan --fail-on none $(FLAGS) "$(call home,$(or $(DIR),examples/bookshop))"

test: ## Run the tests
	$(GO) test ./...

race: ## Run the tests under the race detector
	$(GO) test -race ./...

fuzz: ## Fuzz each frontend and the TOML reader, each for FUZZTIME=10m
	set -e; for package in frontends/java frontends/javascript frontends/internal/template frontends/mini queries; do \
	$(GO) test ./$$package -run '^$$' -fuzz '^Fuzz(Lower|Load)$$' -fuzztime $(or $(FUZZTIME),10m) -fuzzminimizetime 2s; done

lint: ## Run go vet and golangci-lint
	$(GO) vet ./...
	$(GOLANGCI_LINT) run

install: build ## Install spoor in PREFIX/bin (default ~/.local/bin)
	install -d "$(DESTDIR)$(call home,$(PREFIX))/bin"
	install -m 755 $(SPOOR) "$(DESTDIR)$(call home,$(PREFIX))/bin/spoor"

clean: ## Remove what the build wrote
	rm -rf bin dist

include $(wildcard mk/*.mk)
