.PHONY: check-packs
check-packs: ## Check the Java packs against the real jars, which Maven fetches into JARS
	SPOOR_JARS="$(abspath $(JARS))" $(GO) test ./queries -count=1 -run TestJavaPacksAgainstJars
