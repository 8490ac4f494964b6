# Runs the tests, as they are and under the sanitizers.

# $(call RUN_TESTS,programs) is a whole recipe.
RUN_TESTS = IPD=$(abspath $(BUILD)/ipd) node tests/runner/main.mjs $(1)

# In reverse order the long suites, web and validation, start first. Slurm's has its own target.
SCRIPT_TESTS := $(call SELECT,$(filter-out tests/slurm/%,$(shell ls -r tests/*/*.test.mjs 2>/dev/null)))
C_TESTS := $(patsubst %.c,$(BUILD)/%,$(call SELECT,$(wildcard tests/engine/test_*.c)))

.PHONY: test test-sanitize test-threads

NEEDS_test := test $(if $(filter tests/tooling/%,$(SCRIPT_TESTS)),deb) \
	$(if $(filter tests/web/%,$(SCRIPT_TESTS)),browser)
test: $(C_TESTS) $(if $(SCRIPT_TESTS),$(BUILD)/ipd $(NODE_MODULES)) | packages ## run the tests, or ONLY=some
	$(call RUN_TESTS,$(SCRIPT_TESTS) $(C_TESTS))

# Linked as shared libraries, gcc's two runtimes do not both honour log_path.
ADDRESS_FLAGS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
NEEDS_test-sanitize := test
test-sanitize: $(NODE_MODULES) ## run the unit, CLI and API tests under ASan and UBSan
	IPD_SANITIZER=address UBSAN_OPTIONS=print_stacktrace=1 $(MAKE) test BUILD=$(BUILD)/sanitize \
		CFLAGS='-O1 -g1 $(ADDRESS_FLAGS)' TUNED_FLAGS= LDFLAGS='-static-libasan -static-libubsan' \
		ONLY='$(or $(ONLY),engine cli api)'

# ThreadSanitizer cannot see libgomp's barriers, so the engine is held to one thread.
NEEDS_test-threads := test
test-threads: $(NODE_MODULES) ## run the API tests with the server under ThreadSanitizer
	IPD_SANITIZER=thread OMP_THREAD_LIMIT=1 $(MAKE) test BUILD=$(BUILD)/threads \
		SERVER_FLAGS=-fsanitize=thread LDFLAGS=-fsanitize=thread ONLY='$(or $(ONLY),api)'
