.PHONY: bench

DIRS ?= $(if $(SUITES),$(wildcard $(addprefix $(SUITES)/,BenchmarkJava/src/main/java WebGoat jspwiki juice-shop NodeBB)))
RUNS ?= 3

bench: build ## Measure speed on SUITES=dir or DIRS="dir ..."; SEMGREP_RULES=dir adds Semgrep
	$(GO) run ./tools/bench -spoor "$(SPOOR)" -runs $(RUNS) -flags "$(FLAGS)" -semgrep-rules "$(SEMGREP_RULES)" $(DIRS)
