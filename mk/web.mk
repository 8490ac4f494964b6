# Bundles the dashboard into static files, which the program embeds.

WEB_BUILT := $(BUILD)/web/index.html

$(WEB_BUILT): $(shell find web) $(NODE_MODULES)
	$(call SAY,bundle,web)
	node web/build.mjs $(@D)
