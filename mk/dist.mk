ZIG       ?= zig
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

# The parsers are C, and zig has a C compiler and library for every platform.
zig_amd64   = x86_64
zig_arm64   = aarch64
zig_linux   = linux-musl
zig_darwin  = macos.12.0
zig_windows = windows-gnu
link_linux  = -linkmode=external -extldflags=-static
link_darwin = -extldflags "-L$(CURDIR)/mk/macos -F$(CURDIR)/mk/macos"

goos   = $(patsubst %/,%,$(dir $(1)))
goarch = $(notdir $(1))
cross  = CGO_ENABLED=1 GOOS=$(goos) GOARCH=$(goarch) CC="$(ZIG) cc -target $(zig_$(goarch))-$(zig_$(goos))" \
	$(GO) $(2) -trimpath -ldflags='-s -w $(link_$(goos))' -o bin/$(1)/ ./cmd/spoor

.PHONY: dist test-qemu test-wine need-zig $(PLATFORMS:%=bin/%)

need-zig:
	@command -v $(ZIG) >/dev/null || { echo "dist: zig is needed to compile the parsers; install it, or name it with ZIG=" >&2; exit 1; }

$(PLATFORMS:%=bin/%): bin/%: need-zig
	$(call cross,$*,build)

dist: build $(PLATFORMS:%=bin/%) ## Write release archives and their checksums to dist/; PLATFORMS=os/arch picks some
	set -e; rm -rf dist; \
	for platform in $(PLATFORMS); do \
	  name="spoor_$$($(SPOOR) version | cut -d' ' -f2)_$${platform%/*}_$${platform#*/}"; \
	  mkdir -p "dist/$$name/completions"; \
	  for shell in bash zsh fish; do $(SPOOR) completion $$shell > "dist/$$name/completions/spoor.$$shell"; done; \
	  $(SPOOR) completion powershell > "dist/$$name/completions/spoor.ps1"; \
	  cp -R bin/$$platform/spoor$$(case $$platform in (windows/*) echo .exe;; esac) $(wildcard README.md LICENSE docs) "dist/$$name/"; \
	  case $$platform in \
	    windows/*) (cd dist; zip -qrX "$$name.zip" "$$name");; \
	    *) tar -C dist -czf "dist/$$name.tar.gz" "$$name";; \
	  esac; \
	  rm -r "dist/$$name"; \
	done; \
	cd dist; $$(command -v sha256sum || echo shasum -a 256) spoor_* > SHA256SUMS

test-qemu: bin/linux/arm64 ## Run the command-line scripts on the Linux ARM64 binary, under qemu-aarch64
	SPOOR_COMMAND="qemu-aarch64 $(CURDIR)/bin/linux/arm64/spoor" $(GO) test ./cmd/spoor -count 1 -run Scripts

test-wine: need-zig ## Run the command-line scripts as a Windows program, under Wine; WINEPATH= may add git.exe
	$(call cross,windows/amd64,test -c)
	cd cmd/spoor && WINEDEBUG=-all wine ../../bin/windows/amd64/spoor.test.exe -test.run Scripts -test.v
