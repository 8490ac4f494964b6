# Studies' extrapolation is tested as a unit, and the Slurm runner on a real cluster of one node.

$(BUILD)/obj/tests/engine/test_richardson.o: C_FLAGS += -Iserver
$(BUILD)/tests/engine/test_richardson: $(BUILD)/obj/server/studies/richardson.o
