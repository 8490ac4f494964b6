# Runs the paper's sweeps and draws the figures of docs/validation.md: see validation/main.py.

.PHONY: paper
NEEDS_paper := paper
paper: $(BUILD)/ipd ## run the paper's sweeps and draw their figures, or ONLY=some
	/usr/bin/python3 validation/main.py --ipd $< --data $(BUILD)/paper --out docs/images $(ONLY)
