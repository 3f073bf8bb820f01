.PHONY: mini-parser
mini-parser: ## Regenerate the mini-language's parser (needs tree-sitter 0.24 and node)
	work=$$(mktemp -d) && cp frontends/mini/grammar.js "$$work" && \
	(cd "$$work" && tree-sitter generate --abi 14) && \
	mkdir -p frontends/mini/tree_sitter && \
	cp "$$work/src/parser.c" frontends/mini/ && \
	cp "$$work/src/tree_sitter/parser.h" frontends/mini/tree_sitter/ && \
	rm -r "$$work"
