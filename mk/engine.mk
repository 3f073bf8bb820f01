.PHONY: bench-engine fuzz-engine

bench-engine: build ## Time the Datalog engine beside an installed souffle, on the Java sources in DIR=path
	$(GO) run ./tools/enginebench -spoor "$(SPOOR)" $(FLAGS) $(if $(DIR),"$(DIR)")

fuzz-engine: ## Fuzz the readers of Datalog programs and fact files, each for FUZZTIME=10m
	$(GO) test ./engine -run '^$$' -fuzz FuzzProgram -fuzztime $(or $(FUZZTIME),10m)
	$(GO) test ./engine -run '^$$' -fuzz FuzzFacts -fuzztime $(or $(FUZZTIME),10m)
