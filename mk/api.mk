# RELEASE is the commit whose exported names are a promise.
RELEASE ?= dc55906
APIDIFF ?= apidiff

# apidiff leaves out internal packages. Commands cannot be imported, so their files are
# removed from the copy of the release. It exits with 0 whatever it finds.
.PHONY: api
api: ## Check with apidiff that no importable package has changed incompatibly since RELEASE
	@set -e; \
	git cat-file -e '$(RELEASE)^{commit}' 2>/dev/null || { \
	  echo "api: the release commit $(RELEASE) is not in this clone; if the clone is shallow, run git fetch --unshallow" >&2; exit 1; }; \
	work="$$(mktemp -d)"; trap 'rm -rf "$$work"' EXIT; mkdir "$$work/release"; \
	module="$$($(GO) list -m)"; \
	git archive -o "$$work/release.tar" '$(RELEASE)'; tar -xf "$$work/release.tar" -C "$$work/release"; \
	(cd "$$work/release"; \
	  $(GO) list -f '{{if eq .Name "main"}}{{.Dir}}{{end}}' ./... > "$$work/commands"; \
	  while read -r dir; do rm "$$dir"/*.go; done < "$$work/commands"; \
	  $(APIDIFF) -m -w "$$work/old" "$$module"); \
	$(APIDIFF) -m -w "$$work/new" "$$module"; \
	$(APIDIFF) -m -incompatible "$$work/old" "$$work/new" > "$$work/changes" 2> "$$work/log" || { cat "$$work/log" >&2; exit 1; }; \
	if [ -s "$$work/changes" ]; then \
	  echo "api: these changes break code written for $(RELEASE); keep the old names in the package's deprecated.go" >&2; \
	  cat "$$work/changes" >&2; exit 1; \
	fi; \
	echo "api: compatible with $(RELEASE)"
