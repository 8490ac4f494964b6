# Formats and lints every language in the project. `make -k lint` goes on past the first failure.

SOURCES = $(call SELECT,$(sort $(shell find engine server tests scripts deploy validation -name '$(1)' 2>/dev/null)))
C_SOURCES := $(call SOURCES,*.c)
C_HEADERS := $(call SOURCES,*.h)
PYTHON_SOURCES := $(call SOURCES,*.py)
SHELL_SOURCES := $(call SOURCES,*.sh) .ci/run $(wildcard deploy/debian/p*)
BIOME := node_modules/.bin/biome
BLACK := black --quiet --line-length 100

LINTS := lint-layers lint-shell lint-python lint-js lint-types lint-c-format lint-c
.PHONY: format lint $(LINTS)
$(foreach goal,format lint $(LINTS),$(eval NEEDS_$(goal) := lint))

format: $(NODE_MODULES) ## format every file, or ONLY=some C and Python
	$(if $(C_SOURCES),clang-format -i $(C_SOURCES) $(C_HEADERS))
	$(if $(PYTHON_SOURCES),$(BLACK) $(PYTHON_SOURCES))
	$(BIOME) check --write --linter-enabled=false

lint: $(LINTS) ## check format, lint, types and the layers
$(LINTS): | packages

lint-layers:
	$(call SAY,lint,layers)
	scripts/check-layers.sh

lint-shell:
	$(call SAY,lint,shell)
	shellcheck $(SHELL_SOURCES)

lint-python:
ifneq ($(PYTHON_SOURCES),)
	$(call SAY,lint,Python)
	$(BLACK) --check --diff $(PYTHON_SOURCES)
	flake8 --max-line-length 100 --extend-ignore E203 $(PYTHON_SOURCES)
	mypy --strict --ignore-missing-imports --follow-imports skip --no-error-summary \
		--cache-dir $(BUILD)/lint/mypy $(PYTHON_SOURCES)
endif

lint-js: $(NODE_MODULES)
	$(call SAY,lint,JavaScript and TypeScript)
	$(BIOME) ci --error-on-warnings --colors=off

lint-types: $(NODE_MODULES)
	$(call SAY,lint,types)
	node_modules/.bin/tsc --project web --strict --noEmit

lint-c-format:
	$(call SAY,lint,format of C)
	clang-format --dry-run -Werror $(C_SOURCES) $(C_HEADERS) </dev/null

# A stamp for each file that has passed, so that a second run checks only what has changed.
lint-c: $(C_SOURCES:%.c=$(BUILD)/lint/%.passed)
$(BUILD)/lint/%_tuned.passed: C_FLAGS += $(ISA_FLAGS_$(lastword $(ISAS)))
$(BUILD)/lint/%.passed: %.c $(C_HEADERS) .clang-tidy | packages
	$(call SAY,lint,$<)
	mkdir -p $(@D)
	clang-tidy --quiet $< -- $(C_FLAGS) -Iserver -fno-caret-diagnostics
	touch $@
