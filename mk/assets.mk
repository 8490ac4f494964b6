# Compiles the dashboard, schemas, examples and migrations into the program: see server/assets.h.

# Folders are listed too, since a folder's time is what shows that a file was removed.
ASSET_FOLDERS := $(shell find schema migrations -type d 2>/dev/null)
ASSET_FILES := $(filter-out $(ASSET_FOLDERS),$(wildcard $(ASSET_FOLDERS:%=%/*)))

$(BUILD)/asset_table.c: scripts/embed.sh $(WEB_BUILT) $(ASSET_FILES) $(ASSET_FOLDERS)
	$(call SAY,embed,$@)
	mkdir -p $(@D)
	scripts/embed.sh $(BUILD)/web $(ASSET_FILES) >$@

$(BUILD)/obj/asset_table.o: $(BUILD)/asset_table.c server/assets.h $(BUILD)/flags
	mkdir -p $(@D)
	$(CC) $(C_FLAGS) -Iserver -c $< -o $@

$(BUILD)/ipd: $(BUILD)/obj/asset_table.o
