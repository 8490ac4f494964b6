# `make` builds build/ipd. The rules are in mk/, a file to a subject.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:

include mk/compile.mk
include $(filter-out mk/compile.mk,$(wildcard mk/*.mk))
