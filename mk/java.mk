JARS ?= bin/jars

.PHONY: javalib
javalib: ## Rewrite the table of Java library signatures (needs a JDK and Maven)
	go run ./tools/javalib -jars $(JARS)
