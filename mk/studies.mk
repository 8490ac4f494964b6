# Studies' extrapolation is tested as a unit, and the Slurm runner on a real cluster of one node.

$(BUILD)/obj/tests/engine/test_richardson.o: C_FLAGS += -Iserver
$(BUILD)/tests/engine/test_richardson: $(BUILD)/obj/server/studies/richardson.o

.PHONY: test-slurm

NEEDS_test-slurm := slurm
test-slurm: $(BUILD)/ipd $(NODE_MODULES) | packages ## run jobs through a real Slurm, started on loopback
	$(call RUN_TESTS,$(wildcard tests/slurm/*.test.mjs))
