# Installs what the goals need and this machine lacks.
#
# Every goal needs the group `build` of scripts/packages.txt, and NEEDS_<goal> names any others. A
# rule that runs a tool has `| packages`, so there is one call to apt, before all other work.

.PHONY: packages
packages:
	scripts/install-packages.sh build $(sort $(foreach goal,$(MAKECMDGOALS),$(NEEDS_$(goal))))

NODE_MODULES := node_modules/.package-lock.json
$(NODE_MODULES): package-lock.json | packages
	$(call SAY,npm,node_modules)
	npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >/dev/null
	touch $@
