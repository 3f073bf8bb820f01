.PHONY: bench

# The tuning applications of more than 20,000 lines.
APPLICATIONS = RuoYi roller JeecgBoot dolphinscheduler halo jenkins openmrs-core jspwiki hertzbeat OpenRefine Openfire traccar alf.io shopizer \
  anything-llm outline Flowise documenso umami uptime-kuma marktext NodeBB chat-ui audiobookshelf linkwarden hedgedoc wiki karakeep dokploy
DIRS ?= $(if $(SUITES),$(wildcard $(addprefix $(SUITES)/,$(APPLICATIONS))))
RUNS ?= 3

bench: build ## Measure speed on SUITES=dir or DIRS="dir ..."; SEMGREP_RULES=dir adds Semgrep
	$(GO) run ./tools/bench -spoor "$(SPOOR)" -runs $(RUNS) -flags "$(FLAGS)" -semgrep-rules "$(SEMGREP_RULES)" $(DIRS)
