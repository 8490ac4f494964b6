# `make` builds build/ipd, and `make help` lists the other targets.
# The rules are in mk/, a file to a subject.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:

BUILD ?= build
LISTEN ?= 127.0.0.1:8080
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += --jobs=$(JOBS)
endif

# A recipe prints one short line, $(call SAY,verb,what). V=1 shows its commands too.
SAY = $(if $(findstring s,$(firstword $(MAKEFLAGS))),:,printf '  %-8s %s\n' '$(1)' '$(2)')
$(V).SILENT:

# $(call SELECT,paths) keeps those that start with a word of ONLY, with or without tests/.
SELECT = $(if $(ONLY),$(filter $(foreach start,$(ONLY),$(start)% tests/$(start)%),$(1)),$(1))

# Each of these uses names from those before it.
FIRST := mk/packages.mk mk/compile.mk $(wildcard mk/web.mk) mk/assets.mk
include $(FIRST) $(filter-out $(FIRST),$(sort $(wildcard mk/*.mk)))

.PHONY: run clean help

run: $(BUILD)/ipd ## start the service on 127.0.0.1:8080, with its data in ./data
	exec $(BUILD)/ipd serve --listen $(LISTEN) --data data --demo

clean: ## remove all that was built, and keep ./data
	rm -rf $(BUILD) node_modules

help: ## list the targets
	sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile mk/*.mk | sort | expand -t 18
