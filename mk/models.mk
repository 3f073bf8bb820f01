PACKAGES ?= bin/packages

.PHONY: check-packs
check-packs: ## Check the packs against the real libraries, which Maven fetches into JARS and npm into PACKAGES
	SPOOR_JARS="$(abspath $(JARS))" $(GO) test ./queries -count=1 -run TestJavaPacksAgainstJars
	SPOOR_JARS="$(abspath $(JARS))" SPOOR_PACKAGES="$(abspath $(PACKAGES))" $(GO) test ./tools/internal/packcheck -count=1 -timeout 30m

.PHONY: check-sanitizers
check-sanitizers: ## Run the built-in sanitizers and encoders on probe strings, and compare the results with their shapes
	SPOOR_JARS="$(abspath $(JARS))" SPOOR_PACKAGES="$(abspath $(PACKAGES))" $(GO) test ./tools/internal/packcheck -count=1 -v -run TestSanitizers
