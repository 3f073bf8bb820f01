.PHONY: eval

eval: build ## Score Spoor on the suites in SUITES=dir; ONLY=name,... picks some, FLAGS= adds flags
	$(GO) run ./tools/eval -spoor "$(SPOOR)" -suites "$(call home,$(SUITES))" -only "$(ONLY)" $(FLAGS)
