# Bundles the dashboard into static files, which the program embeds.

WEB_BUILT := $(BUILD)/web/index.html

$(WEB_BUILT): $(shell find web) $(NODE_MODULES)
	$(call SAY,bundle,web)
	node web/build.mjs $(@D)

.PHONY: bench-web pictures
NEEDS_bench-web := browser
NEEDS_pictures := browser

bench-web: $(BUILD)/ipd ## measure the dashboard with a long history, many points and many rows
	IPD=$< node tests/web/bench.mjs

pictures: $(BUILD)/ipd ## run the examples, or ONLY=some, and take the gallery's pictures of them
	IPD=$< node tests/web/pictures.mjs $(ONLY)
