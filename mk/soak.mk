# The service's long trials. `make test-threads`, in test.mk, is another.

.PHONY: test-kills bench-load

NEEDS_test-kills := test
test-kills: $(BUILD)/ipd $(NODE_MODULES) ## kill the service and its workers 200 times; SEED=N
	KILLS=200 IPD=$(abspath $<) node --test-reporter=spec tests/api/kills.test.mjs

NEEDS_bench-load := test
bench-load: $(BUILD)/ipd $(NODE_MODULES) ## measure the service with 10,000 jobs and 200 streams
	IPD=$(abspath $<) node tests/soak/load.mjs
