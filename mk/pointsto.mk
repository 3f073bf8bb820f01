.PHONY: pointsto-figures

POINTSTO_DIRS ?= $(if $(SUITES),$(wildcard $(addprefix $(SUITES)/,jspwiki jdk17/java.net.http jdk17/jdk.jfr)))

pointsto-figures: build ## Compare the context flavours on SUITES=dir: PointerBench, then the Java in POINTSTO_DIRS
	$(GO) run ./tools/pointsbench -spoor "$(SPOOR)" -aliases "$(if $(SUITES),$(wildcard $(SUITES)/PointerBench))" $(POINTSTO_DIRS)
