# Measures the engine against its targets: see tests/bench/main.mjs.

BENCH_TOOLS := $(BUILD)/tests/bench/yardstick $(BUILD)/tests/bench/parallel_time.so

.PHONY: bench
bench: $(BUILD)/ipd $(BENCH_TOOLS) ## measure speed and memory, or ONLY=some sections
	BUILD=$(BUILD) node tests/bench/main.mjs $(ONLY)

# These flags are part of the unit. The loop takes 7% longer if it straddles two cache lines.
$(BUILD)/tests/bench/yardstick: tests/bench/yardstick.c | packages
	mkdir -p $(@D)
	$(CC) -O2 -fno-tree-vectorize -falign-loops=64 $< -o $@

$(BUILD)/tests/bench/parallel_time.so: tests/bench/parallel_time.c | packages
	mkdir -p $(@D)
	$(CC) $(C_FLAGS) -shared -fPIC $< -o $@
