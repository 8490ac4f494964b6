# Runs libFuzzer on each tests/fuzz/NAME.c, in a build of its own.
#
# A target starts from the folders in SEEDS_NAME, or else from the examples. What it learns is kept
# in build/fuzz/corpus/NAME, and an input that fails is saved beside that folder.

FUZZ_SECONDS ?= 600
FUZZ_SOURCES := $(wildcard tests/fuzz/*.c)
FUZZERS := $(FUZZ_SOURCES:%.c=$(BUILD)/%)
FUZZ_RUNS := $(patsubst tests/fuzz/%.c,fuzz-run-%,\
	$(if $(ONLY),$(ONLY:%=tests/fuzz/%.c),$(FUZZ_SOURCES)))

.PHONY: fuzz $(FUZZ_RUNS)

NEEDS_fuzz := fuzz
fuzz: | packages ## fuzz each reader for FUZZ_SECONDS, or ONLY=one
	$(MAKE) $(FUZZ_RUNS) BUILD=$(BUILD)/fuzz CC=clang TUNED_FLAGS= \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(ADDRESS_FLAGS)'

$(FUZZERS): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/libipd.a
	$(call LINK,-fsanitize=fuzzer)

$(FUZZ_RUNS): fuzz-run-%: $(BUILD)/tests/fuzz/%
	$(call SAY,fuzz,$* for $(FUZZ_SECONDS) s)
	mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=60 -artifact_prefix=$(BUILD)/corpus/$*- \
		$(BUILD)/corpus/$* $(or $(SEEDS_$*),schema/examples) >$(BUILD)/$*.log 2>&1 \
		|| { tail -n 80 $(BUILD)/$*.log; exit 1; }
	echo "$*: $$(tail -n 1 $(BUILD)/$*.log), with no fault"
