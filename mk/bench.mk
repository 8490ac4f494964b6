# Measures the engine against its targets: see tests/bench/main.mjs.

BENCH_TOOLS := $(BUILD)/tests/bench/yardstick $(BUILD)/tests/bench/ipd-timed

.PHONY: bench
bench: $(BUILD)/ipd $(BENCH_TOOLS) ## measure speed and memory, or ONLY=some sections
	BUILD=$(BUILD) node tests/bench/main.mjs $(ONLY)

# These flags are part of the unit. The loop takes 7% longer if it straddles two cache lines.
$(BUILD)/tests/bench/yardstick: tests/bench/yardstick.c | packages
	mkdir -p $(@D)
	$(CC) -O2 -fno-tree-vectorize -falign-loops=64 $< -o $@

$(BUILD)/tests/bench/ipd-timed: LDFLAGS += -Wl,--wrap=parallel_for,--wrap=simulation_step
$(BUILD)/tests/bench/ipd-timed: $(BUILD)/obj/tests/bench/parallel_time.o $(SERVER_OBJECTS) \
		$(BUILD)/obj/asset_table.o $(BUILD)/libipd.a
	$(LINK)
